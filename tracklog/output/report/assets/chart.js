// Small SVG charts. All text goes in as text nodes, never as markup.

const PIXELS_PER_Y_TICK = 30;
const PIXELS_PER_X_TICK = 85;

function addSvg(parent, name, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

// The lowest and the highest of the values that are not null.
function extent(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value === null) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 0];
}

// The least of 1, 2 or 5 times a power of ten that covers `span` in `count` steps.
function roundStep(span, count) {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * [1, 2, 5, 10].find((factor) => power * factor * count >= span * 0.999);
}

// The multiples of `step` from `low` to `high`.
function ticks(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const last = Math.floor(high / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
}

function numberText(value, decimals = 3) {
  return (value + 0).toLocaleString("en", { maximumFractionDigits: decimals }); // -0 + 0 is 0
}

// The ranges of a chart's axes, and where in `host` a value lies.
function chartFrame(host, { x, series, xTicks, fromZero }) {
  const [width, height] = [host.clientWidth, host.clientHeight];
  const edge = { left: 44, right: width - 10, top: 8, bottom: height - 20 };

  let [x0, x1] = xTicks ? [xTicks[0][0], xTicks.at(-1)[0]] : extent(x);
  x1 = Math.max(x1, x0 + 0.001);
  let [y0, y1] = extent([...series.flatMap(extent), fromZero ? 0 : null]);
  y1 = Math.max(y1, y0 + (fromZero ? 0.01 : 10)); // a level road does not look like hills
  const yStep = roundStep(y1 - y0, height / PIXELS_PER_Y_TICK);
  y0 = Math.floor(y0 / yStep) * yStep;
  y1 = Math.ceil(y1 / yStep) * yStep;

  const pixelsPerX = (edge.right - edge.left) / (x1 - x0);
  const pixelsPerY = (edge.bottom - edge.top) / (y1 - y0);
  return {
    width, height, ...edge, x0, x1, y0, y1, yStep,
    pixelX: (value) => edge.left + (value - x0) * pixelsPerX,
    pixelY: (value) => edge.bottom - (value - y0) * pixelsPerY,
    valueAtPixel: (pixel) => x0 + (pixel - edge.left) / pixelsPerX,
  };
}

function drawAxes(svg, frame, { xTicks, xUnit }) {
  for (const value of ticks(frame.y0, frame.y1, frame.yStep)) {
    const y = frame.pixelY(value);
    addSvg(svg, "line", { class: "grid", x1: frame.left, x2: frame.right, y1: y, y2: y });
    addSvg(svg, "text", { x: frame.left - 6, y: y + 4, "text-anchor": "end" }, numberText(value));
  }
  const xStep = roundStep(frame.x1 - frame.x0, frame.width / PIXELS_PER_X_TICK);
  const withUnit = (value) => [value, `${numberText(value)} ${xUnit}`];
  for (const [value, label] of xTicks ?? ticks(frame.x0, frame.x1, xStep).map(withUnit)) {
    const x = frame.pixelX(value);
    const anchor = x > frame.right - 20 ? "end" : "middle";
    addSvg(svg, "text", { x, y: frame.height - 4, "text-anchor": anchor }, label);
  }
}

function drawSeries(svg, frame, values, colour, { x, breaks, area, dots }) {
  let lines = [[]];
  values.forEach((value, i) => {
    if (dots || breaks?.[i]) lines.push([]);
    if (value === null) return;
    lines.at(-1).push([frame.pixelX(x[i]).toFixed(1), frame.pixelY(value).toFixed(1)]);
  });
  lines = lines.filter((line) => line.length);

  let width = dots ? 4 : 2;
  if (area) {
    const under = (line) => `M${line[0][0]},${frame.bottom}L${line.join("L")}V${frame.bottom}Z`;
    addSvg(svg, "path", { d: lines.map(under).join(""), fill: colour, opacity: 0.14 });
    width = 1.4;
  }
  addSvg(svg, "path", {
    d: lines.map((line) => `M${line.join("L")}h0`).join(""), // h0 makes a lone point a dot
    fill: "none",
    stroke: colour,
    "stroke-width": width,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  });
}

// A limit holds for the step that leads to its point.
function drawLimits(svg, frame, { x, limits }) {
  let path = "";
  let penIsDown = false;
  for (let i = 1; i < limits.length; i++) {
    const shows = limits[i] !== null && limits[i] <= frame.y1;
    if (shows) {
      const start = `${frame.pixelX(x[i - 1])},${frame.pixelY(limits[i])}`;
      path += `${penIsDown ? "L" : "M"}${start}H${frame.pixelX(x[i])}`;
    }
    penIsDown = shows;
  }
  addSvg(svg, "path", { class: "limit", d: path });
}

// Fills the element `host` with a chart, which has these fields:
//   x, series, colours   each of `series` has a value or null for each x, and a colour
//   xUnit or xTicks      the unit for round ticks, or pairs of a value and its label
//   breaks               for each x, whether the line is broken before it
//   area, dots           fill the area under the line, or draw dots in place of it
//   fromZero             the y axis includes zero
//   limits               for each x, a value to draw as steps
function drawChart(host, chart) {
  host.replaceChildren();
  const frame = chartFrame(host, chart);
  const viewBox = `0 0 ${frame.width} ${frame.height}`;
  const svg = addSvg(host, "svg", { viewBox, preserveAspectRatio: "none" });
  drawAxes(svg, frame, chart);
  chart.series.forEach((values, i) => drawSeries(svg, frame, values, chart.colours[i], chart));
  if (chart.limits) drawLimits(svg, frame, chart);
  const marker = addSvg(svg, "line", { class: "marker", y1: frame.top, y2: frame.bottom, visibility: "hidden" });
  return {
    valueAt: (clientX) => frame.valueAtPixel(clientX - host.getBoundingClientRect().left),
    mark(value) {
      marker.setAttribute("x1", frame.pixelX(value));
      marker.setAttribute("x2", frame.pixelX(value));
      marker.setAttribute("visibility", "visible");
    },
  };
}
