// Ties the map, the charts and the table of trips together. `data` comes from script_data.py.

const KEY_PRESSES_ACROSS_A_CHART = 200;

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { track, units } = data;
const view = byId("map") && createMap(data); // there is no map if all is hidden
const hint = byId("readout")?.textContent;
const profileNames = ["speed", "height"].filter(byId);
const profiles = {};

let pickedTrip = null;
let from = 0; // the first and the last point that is shown
let to = track.x.length - 1;
let cursor = 0; // the point that is marked
let onlyDriving = false; // whether the charts leave out other means, and go by the distance driven

function distanceAt(i) {
  const distances = onlyDriving ? track.driven : track.distance;
  return distances[i] - distances[from];
}

function drawProfile(name) {
  const shown = (values) => values.slice(from, to + 1);
  const isSpeed = name === "speed";
  const isLeftOut = (i) => onlyDriving && !isDriven(track, i);
  profiles[name] = drawChart(byId(name), {
    x: shown(track.distance).map((_, i) => distanceAt(from + i)),
    series: [shown(track[name]).map((value, i) => (isLeftOut(from + i) ? null : value))],
    breaks: shown(track.link).map((link, i) => link === BREAK || isLeftOut(from + i)),
    colours: [data.lineColours[isSpeed ? 0 : 2]],
    xUnit: units.far,
    area: true,
    fromZero: isSpeed,
    limits: isSpeed && track.limit ? shown(track.limit) : null,
  });
}

function drawCharts() {
  const showsPeriod = data.passes && !pickedTrip;
  if (!showsPeriod) profileNames.forEach(drawProfile);
  if (!byId("lead")) return;
  const common = { colours: data.lineColours, fromZero: true };
  const compass = [[0, "N"], [90, "E"], [180, "S"], [270, "W"], [360, "N"]];
  drawChart(byId("lead"), { ...data.methods.lead, ...common, xUnit: units.far });
  drawChart(byId("ppm"), { ...data.methods.ppm, ...common, dots: true, xTicks: compass });
}

function describePoint(i) {
  const parts = [];
  if (track.time[i] !== null) {
    parts.push(new Date(1000 * track.time[i]).toISOString().slice(0, 19).replace("T", " "));
  }
  const means = data.otherMeans.find(({ code }) => code === track.mode[i]);
  if (!means || !onlyDriving) parts.push(`${numberText(distanceAt(i), 2)} ${units.far}`);
  if (means) parts.push(means.label);
  if (track.speed[i] !== null) parts.push(`${numberText(track.speed[i], 0)} ${units.speed}`);
  if (track.height[i] !== null) parts.push(`${numberText(track.height[i], 0)} ${units.near} high`);
  return parts.join(" · ");
}

function markPoint(i) {
  if (i === null) return;
  cursor = i;
  view.mark(i);
  for (const profile of Object.values(profiles)) profile.mark(distanceAt(i));
  byId("readout").classList.add("live");
  byId("readout").textContent = describePoint(i);
}

// The shown point that is nearest to a distance, by bisection.
function pointAt(distance) {
  let low = from;
  let high = to;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (distanceAt(middle) < distance) low = middle;
    else high = middle;
  }
  return distance - distanceAt(low) < distanceAt(high) - distance ? low : high;
}

// Shows one trip. Picking it again, or null, shows all.
function pickTrip(trip) {
  pickedTrip = trip !== pickedTrip && track.trip.includes(trip) ? trip : null;
  from = pickedTrip ? track.trip.indexOf(pickedTrip) : 0;
  to = pickedTrip ? track.trip.lastIndexOf(pickedTrip) : track.x.length - 1;
  cursor = from;
  onlyDriving = Boolean(track.mode) && hasDriving(track, from, to);
  byId("journey").classList.toggle("not-driven", !hasDriving(track, from, to));
  for (const row of document.querySelectorAll("[data-trip]")) {
    row.classList.toggle("picked", Number(row.dataset.trip) === pickedTrip);
  }
  byId("show-all").hidden = !pickedTrip;
  byId("show-all").textContent = `Trip ${pickedTrip} · show all`;
  byId("readout").classList.remove("live");
  byId("readout").textContent = hint;
  byId("journey").classList.toggle("period", Boolean(data.passes && !pickedTrip));
  view.show(from, to);
  drawCharts();
}

function listenToProfile(name) {
  for (const type of ["pointermove", "pointerdown"]) {
    byId(name).addEventListener(type, (event) => markPoint(pointAt(profiles[name].valueAt(event.clientX))));
  }
  byId(name).addEventListener("keydown", (event) => {
    const stride = Math.ceil((to - from) / KEY_PRESSES_ACROSS_A_CHART);
    if (event.key === "ArrowLeft") markPoint(Math.max(cursor - stride, from));
    if (event.key === "ArrowRight") markPoint(Math.min(cursor + stride, to));
  });
}

function listenToTripRow(row) {
  row.addEventListener("click", () => {
    pickTrip(Number(row.dataset.trip));
    byId("journey").scrollIntoView({ block: "nearest" });
  });
  row.addEventListener("keydown", (event) => {
    if (event.key === "Enter") row.click();
  });
}

function layOutAgain() {
  if (view) view.fit();
  drawCharts();
}

if (view) {
  pickTrip(null);
  view.map.on("mousemove click", (event) => markPoint(view.nearest(event.latlng, from, to)));
  profileNames.forEach(listenToProfile);
  document.querySelectorAll("[data-trip]").forEach(listenToTripRow);
  byId("show-all").addEventListener("click", () => pickTrip(null));
}

// Phones fire resize while scrolling, so only a change of width counts.
let pageWidth = document.body.clientWidth;
addEventListener("resize", () => {
  if (document.body.clientWidth === pageWidth) return;
  pageWidth = document.body.clientWidth;
  layOutAgain();
});
matchMedia("print").addEventListener("change", layOutAgain);
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
