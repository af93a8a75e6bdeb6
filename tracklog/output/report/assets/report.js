// Ties the map, the charts and the table of trips together.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { track, units } = data;
const view = byId("map") && createMap(data);
const profiles = ["speed", "height"].filter(byId);
let from = 0, to = track.x.length - 1, picked = null, cursor = 0, charts = {};

const along = (i) => track.distance[i] - track.distance[from];

function drawCharts() {
  const part = (values) => values.slice(from, to + 1);
  for (const name of data.passes && !picked ? [] : profiles) {
    const speed = name === "speed";
    charts[name] = drawChart(byId(name), {
      x: part(track.distance).map((d) => d - track.distance[from]),
      series: [part(track[name])],
      breaks: part(track.link).map((link) => link === BREAK),
      colours: [data.lineColours[speed ? 0 : 2]],
      xUnit: units.far,
      area: true,
      fromZero: speed,
      limits: speed && track.limit && part(track.limit),
    });
  }
  if (!byId("lead")) return;
  const common = { colours: data.lineColours, fromZero: true };
  drawChart(byId("lead"), { ...data.methods.lead, ...common, xUnit: units.far });
  drawChart(byId("ppm"), { ...data.methods.ppm, ...common, dots: true, xTicks: [..."NESWN"].map((n, i) => [90 * i, n]) });
}

function point(i) {
  if (i === null) return;
  cursor = i;
  view.point(i);
  for (const chart of Object.values(charts)) chart.mark(along(i));
  const known = (value, text) => (value === null ? [] : [text(value)]);
  byId("readout").classList.add("live");
  byId("readout").textContent = [
    ...known(track.time[i], (t) => new Date(1000 * t).toISOString().slice(0, 19).replace("T", " ")),
    `${figure(along(i), 2)} ${units.far}`,
    ...known(track.speed[i], (v) => `${figure(v, 0)} ${units.speed}`),
    ...known(track.height[i], (h) => `${figure(h, 0)} ${units.near} high`),
  ].join(" · ");
}

function indexAt(distance) {
  let low = from, high = to;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (along(middle) < distance) low = middle;
    else high = middle;
  }
  return distance - along(low) < along(high) - distance ? low : high;
}

function pick(trip) {
  picked = trip !== picked && track.trip.includes(trip) ? trip : null;
  from = picked ? track.trip.indexOf(picked) : 0;
  to = picked ? track.trip.lastIndexOf(picked) : track.x.length - 1;
  cursor = from;
  for (const row of document.querySelectorAll("[data-trip]")) row.classList.toggle("picked", +row.dataset.trip === picked);
  Object.assign(byId("show-all"), { hidden: !picked, textContent: `Trip ${picked} · show all` });
  byId("readout").classList.remove("live");
  byId("readout").textContent = hint;
  byId("journey").classList.toggle("period", !picked && !!data.passes);
  view.show(from, to);
  drawCharts();
}

const hint = byId("readout")?.textContent;
if (view) {
  pick(null);
  view.map.on("mousemove click", (event) => point(view.nearest(event.latlng, from, to)));
  for (const name of profiles) {
    for (const type of ["pointermove", "pointerdown"]) {
      byId(name).addEventListener(type, (event) => point(indexAt(charts[name].valueAt(event.clientX))));
    }
    byId(name).addEventListener("keydown", (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key] * Math.ceil((to - from) / 200);
      if (move) point(Math.min(Math.max(cursor + move, from), to));
    });
  }
  byId("show-all").addEventListener("click", () => pick(null));
  for (const row of document.querySelectorAll("[data-trip]")) {
    row.addEventListener("keydown", (event) => event.key === "Enter" && row.click());
    row.addEventListener("click", () => {
      pick(+row.dataset.trip);
      byId("journey").scrollIntoView({ block: "nearest" });
    });
  }
}

// Phones fire resize while scrolling, so only a change of width counts.
let width = document.body.clientWidth;
function relayout() {
  if (view) view.fit();
  drawCharts();
}
addEventListener("resize", () => width !== (width = document.body.clientWidth) && relayout());
matchMedia("print").addEventListener("change", relayout);
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((d) => (d.open = true)));
