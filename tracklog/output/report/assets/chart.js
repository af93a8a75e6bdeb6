// Small SVG charts. All text goes in as text nodes, never as markup.

function element(name, attributes, parent, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? [low, high] : [0, 0];
}

function roundStep(span, count) {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * [1, 2, 5, 10].find((m) => power * m * count >= span * 0.999);
}

function ticks(low, high, step) {
  const first = Math.ceil(low / step - 1e-9), count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

const figure = (value, digits = 3) => (value + 0).toLocaleString("en", { maximumFractionDigits: digits });

// Draws `series` against `x` in `host`, and returns how to map between x values and pixels.
function drawChart(host, { x, series, colours, xUnit, xTicks, breaks, area, dots, fromZero, limits }) {
  host.replaceChildren();
  const width = host.clientWidth, height = host.clientHeight;
  const svg = element("svg", { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none" }, host);
  const [left, right, top, bottom] = [44, width - 10, 8, height - 20];
  let [x0, x1] = xTicks ? [xTicks[0][0], xTicks.at(-1)[0]] : extent(x);
  let [y0, y1] = extent([...series.flatMap(extent), fromZero ? 0 : null]);
  x1 = Math.max(x1, x0 + 0.001);
  y1 = Math.max(y1, y0 + (fromZero ? 0.01 : 10));
  const step = roundStep(y1 - y0, height / 30);
  [y0, y1] = [Math.floor(y0 / step) * step, Math.ceil(y1 / step) * step];
  const px = (value) => left + ((value - x0) / (x1 - x0)) * (right - left);
  const py = (value) => bottom - ((value - y0) / (y1 - y0)) * (bottom - top);
  const level = (value, style) =>
    element("line", { class: style, x1: left, x2: right, y1: py(value), y2: py(value) }, svg);

  for (const value of ticks(y0, y1, step)) {
    level(value, "grid");
    element("text", { x: left - 6, y: py(value) + 4, "text-anchor": "end" }, svg, figure(value));
  }
  const marks = xTicks || ticks(x0, x1, roundStep(x1 - x0, width / 85)).map((v) => [v, `${figure(v)} ${xUnit}`]);
  for (const [value, label] of marks) {
    const anchor = px(value) > right - 20 ? "end" : "middle";
    element("text", { x: px(value), y: height - 4, "text-anchor": anchor }, svg, label);
  }
  series.forEach((values, s) => {
    const lines = [[]];
    values.forEach((value, i) => {
      if (dots || breaks?.[i]) lines.push([]);
      if (value !== null) lines.at(-1).push([px(x[i]).toFixed(1), py(value).toFixed(1)]);
    });
    const drawn = lines.filter((line) => line.length);
    if (area) {
      const d = drawn.map((l) => `M${l[0][0]},${bottom}L${l.join("L")}V${bottom}Z`).join("");
      element("path", { d, fill: colours[s], opacity: 0.14 }, svg);
    }
    const look = { fill: "none", stroke: colours[s], "stroke-width": dots ? 4 : area ? 1.4 : 2 };
    const d = drawn.map((line) => `M${line.join("L")}h0`).join("");
    element("path", { d, ...look, "stroke-linejoin": "round", "stroke-linecap": "round" }, svg);
  });
  if (limits) {
    const known = (i) => limits[i] != null && limits[i] <= y1;
    const piece = (limit, i) => (i && known(i) ? `${i > 1 && known(i - 1) ? "L" : "M"}${px(x[i - 1])},${py(limit)}H${px(x[i])}` : "");
    element("path", { class: "limit", d: limits.map(piece).join("") }, svg);
  }
  const marker = element("line", { class: "marker", y1: top, y2: bottom, visibility: "hidden" }, svg);
  return {
    valueAt: (clientX) => x0 + ((clientX - host.getBoundingClientRect().left - left) / (right - left)) * (x1 - x0),
    mark(value) {
      for (const name of ["x1", "x2"]) marker.setAttribute(name, px(value));
      marker.setAttribute("visibility", "visible");
    },
  };
}
