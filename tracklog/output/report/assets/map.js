// The track on the map. Step i leads to point i, and `from` and `to` are points.

const [BREAK, SOLID, DASHED] = [0, 1, 2]; // as in thinning.py
const DRIVE = 0; // as in modes.py
const INK = "#1c2733";
const GREY = "#b4bec7";
const VERMILION = "#d55e00";
const FINGER_PIXELS = 60;

function pin(position, kind, size, letter = "", options = {}) {
  const icon = L.divIcon({ className: `pin ${kind}`, html: letter, iconSize: [size, size] });
  return L.marker(position, { icon, keyboard: false, ...options });
}

const positionOf = (track, i) => [track.y[i], track.x[i]];

// The track has modes only if it holds both driving and something else.
const isDriven = (track, i) => !track.mode || track.mode[i] === DRIVE;

// Whether the steps from..to are shown as driving, with any other means left out of the charts.
function hasDriving(track, from, to) {
  return !track.mode || track.mode.slice(from + 1, to + 1).includes(DRIVE);
}

// Draws the steps from..to that `wanted` accepts, joined into as few lines as may be.
function drawSteps(layer, track, from, to, wanted, look) {
  const lines = [];
  let lastDrawn = -1;
  for (let i = from + 1; i <= to; i++) {
    if (!wanted(i)) continue;
    if (lastDrawn !== i - 1) lines.push([positionOf(track, i - 1)]);
    lines.at(-1).push(positionOf(track, i));
    lastDrawn = i;
  }
  L.polyline(lines, { interactive: false, ...look }).addTo(layer);
}

// Each means but driving has its own colour and dashes.
function drawOtherMeans(layer, { track, otherMeans }, from, to) {
  const weight = 2.5;
  for (const { code, colour, dashes } of otherMeans) {
    const wanted = (i) => track.link[i] !== BREAK && track.mode[i] === code;
    const dashArray = dashes.map((length) => length * weight).join(" ");
    drawSteps(layer, track, from, to, wanted, { color: colour, weight, dashArray, lineCap: "butt" });
  }
}

// The whole of a period, by how often each road was driven.
function drawPasses(layer, { track, passes }) {
  passes.classes.forEach(({ colour, width }, number) => {
    const wanted = (i) => track.link[i] !== BREAK && isDriven(track, i) && passes.of[i] === number;
    drawSteps(layer, track, 0, track.x.length - 1, wanted, { color: colour, weight: 1.2 * width });
  });
}

// A journey or one trip, by speed.
function drawJourney(layer, { track, bandWidth, bandColours, lineColours }, from, to) {
  const draw = (wanted, look) => drawSteps(layer, track, from, to, (i) => isDriven(track, i) && wanted(i), look);
  const recorded = (i) => track.link[i] === SOLID;
  const timed = (i) => track.speed[i] !== null;
  function bandOf(i) {
    const speed = ((track.speed[i - 1] ?? track.speed[i]) + track.speed[i]) / 2;
    return Math.min(Math.max(Math.ceil(speed / bandWidth) - 1, 0), bandColours.length - 1);
  }

  if (track.above) draw((i) => track.above[i], { color: VERMILION, weight: 15, opacity: 0.4 });
  draw(recorded, { color: INK, weight: 6.5 });
  draw((i) => recorded(i) && !timed(i), { color: bandColours.length ? GREY : lineColours[0], weight: 4.5 });
  bandColours.forEach((color, band) => {
    draw((i) => recorded(i) && timed(i) && bandOf(i) === band, { color, weight: 4.5 });
  });
  draw((i) => track.link[i] === DASHED, { color: INK, weight: 2.5, dashArray: "5 6", lineCap: "butt" });
  pin(positionOf(track, to), "end", 20, "B", { zIndexOffset: 900 }).addTo(layer);
  pin(positionOf(track, from), "start", 20, "A", { zIndexOffset: 1000 }).addTo(layer);
}

// The map with everything but the track.
function baseMap(data) {
  const map = L.map("map", { preferCanvas: true, zoomSnap: 0.25, maxZoom: 19, scrollWheelZoom: false });
  map.attributionControl.setPrefix(false);
  // The wheel scrolls the page until the map is clicked.
  map.on("focus", () => map.scrollWheelZoom.enable());
  map.on("blur", () => map.scrollWheelZoom.disable());
  const imperial = data.units.far === "mi";
  L.control.scale({ metric: !imperial, imperial }).addTo(map);

  if (data.wideBackdrop) addBackdrop(map, data.wideBackdrop);
  addBackdrop(map, data.backdrop);
  if (!data.backdrop.credit) addGraticule(map);
  if (!data.polar) offerTiles(map, data.tiles);
  const waypoints = data.waypoints.map((waypoint) => [...waypoint, "named"]);
  const towns = data.towns.map((town) => [...town, "town"]);
  addNames(map, [...waypoints, ...towns], data.backdrop.labels);
  for (const [spots, kind] of [[data.stops, "stop"], [data.waypoints, "waypoint"]]) {
    for (const [lat, lon, text] of spots) {
      pin([lat, lon], kind, 12).bindTooltip(textNode(text || kind)).addTo(map);
    }
  }
  return map;
}

function createMap(data) {
  const { track } = data;
  const lastPoint = track.x.length - 1;
  const map = baseMap(data);
  const layer = L.layerGroup().addTo(map);
  const cursor = pin(positionOf(track, 0), "cursor", 16, "", { interactive: false, zIndexOffset: 2000 });
  let bounds;

  function fit() {
    map.invalidateSize({ animate: false });
    map.fitBounds(bounds, { padding: [36, 36], maxZoom: 17, animate: false });
  }

  function show(from, to) {
    layer.clearLayers();
    cursor.remove();
    const isWhole = from === 0 && to === lastPoint;
    // The whole opens on its driving, and a trip that was picked on all of itself.
    const startsDrivenStep = (i) => track.link[i + 1] !== BREAK && isDriven(track, i + 1);
    const isInView = (i) => !isWhole || isDriven(track, i) || startsDrivenStep(i);
    const inView = (values) => values.slice(from, to + 1).filter((_, i) => isInView(from + i));
    const [south, north] = extent(inView(track.y));
    const [west, east] = extent(inView(track.x));
    bounds = [[south, west], [north, east]];
    fit();
    if (!isWhole) {
      const isAnotherTrip = (i) => track.link[i] !== BREAK && (i <= from || i > to);
      drawSteps(layer, track, 0, lastPoint, isAnotherTrip, { color: GREY, weight: 3 });
    }
    drawOtherMeans(layer, data, from, to);
    if (isWhole && data.passes) drawPasses(layer, data);
    else drawJourney(layer, data, from, to);
  }

  // The point from..to that is nearest to a position, or null if none is within a finger's width.
  function nearest(position, from, to) {
    const xScale = Math.cos((position.lat * Math.PI) / 180);
    let best = from;
    let least = Infinity;
    for (let i = from; i <= to; i++) {
      const squared = (track.y[i] - position.lat) ** 2 + ((track.x[i] - position.lng) * xScale) ** 2;
      if (squared < least) {
        best = i;
        least = squared;
      }
    }
    const pixels = map.latLngToLayerPoint(positionOf(track, best)).distanceTo(map.latLngToLayerPoint(position));
    return pixels < FINGER_PIXELS ? best : null;
  }

  const mark = (i) => cursor.setLatLng(positionOf(track, i)).addTo(map);
  return { map, fit, show, nearest, mark };
}
