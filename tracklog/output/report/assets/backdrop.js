// What lies around the track on the map. Leaflet takes strings as HTML, so names are always handed
// to it as nodes.

const STREET_NAMES_FROM_ZOOM = 12.5;
const PIXELS_PER_PLACE_NAME = 12000; // of the map's area, so that names do not crowd it

function textNode(text, className = "") {
  return Object.assign(document.createElement("span"), { textContent: text, className });
}

// Lines of latitude and longitude, for a map that has no streets.
function addGraticule(map) {
  const lines = L.polyline([], { color: "#d9e0e0", weight: 1, interactive: false }).addTo(map);
  map.on("moveend", () => {
    const view = map.getBounds().pad(0.5);
    const { lat: south, lng: west } = view.getSouthWest();
    const { lat: north, lng: east } = view.getNorthEast();
    const step = roundStep(Math.max(east - west, 1e-4), 24);
    lines.setLatLngs([
      ...ticks(south, north, step).map((lat) => [[lat, west], [lat, east]]),
      ...ticks(west, east, step).map((lon) => [[south, lon], [north, lon]]),
    ]);
  });
}

// A layer's vertices come as steps from the one before, in y and x by turns.
function linesOfLayer({ steps, sizes }, stepsPerDegree) {
  let next = 0;
  let y = 0;
  let x = 0;
  function nextVertex() {
    y += steps[next++];
    x += steps[next++];
    return [y / stepsPerDegree, x / stepsPerDegree];
  }
  return sizes.map((length) => Array.from({ length }, nextVertex));
}

// Coasts, borders, water and streets. They lie below the tiles and the track.
function addBackdrop(map, { layers, stepsPerDegree, sea, credit }) {
  if (!map.getPane("backdrop")) map.createPane("backdrop").style.zIndex = 150;
  const common = { renderer: L.canvas({ pane: "backdrop" }), interactive: false };
  const filled = (color) => ({ ...common, color, stroke: false, fillOpacity: 1 });
  if (sea) L.rectangle(sea.corners, filled(sea.colour)).addTo(map);
  for (const layer of layers) {
    const lines = linesOfLayer(layer, stepsPerDegree);
    if (layer.width) {
      const dashArray = layer.dashed ? "5 4" : null;
      L.polyline(lines, { ...common, color: layer.colour, weight: layer.width, dashArray }).addTo(map);
    } else {
      L.polygon(lines, filled(layer.colour)).addTo(map);
    }
  }
  if (credit) {
    map.attributionControl.addAttribution(`<a href="${credit.link}" rel="noreferrer">${credit.text}</a>`);
  }
}

function nameMarker(position, html, iconOptions) {
  const icon = L.divIcon({ className: "", html, ...iconOptions });
  return L.marker(position, { icon, interactive: false, keyboard: false, zIndexOffset: -1000 });
}

// `taken` holds the boxes of the names so far, in pixels. Their widths are guessed from their letters.
function namePlaces(map, layer, places, taken) {
  const size = map.getSize();
  for (const [lat, lon, name, className] of places) {
    const at = map.latLngToContainerPoint([lat, lon]);
    const box = L.bounds(at.subtract([12, 16]), at.add([7 * name.length + 22, 16]));
    const inView = at.x > 0 && at.y > 8 && box.max.x < size.x + 12 && at.y < size.y - 16;
    if (!name || !inView || taken.some((other) => other.intersects(box))) continue;
    nameMarker([lat, lon], textNode(name, className), { iconSize: null, iconAnchor: [3, 11] }).addTo(layer);
    taken.push(box);
    if (taken.length > (size.x * size.y) / PIXELS_PER_PLACE_NAME) break;
  }
}

function nameStreets(map, layer, streets, taken) {
  const view = L.bounds([0, 0], map.getSize());
  const named = new Set();
  for (const [lat, lon, name, degrees] of streets) {
    const at = map.latLngToContainerPoint([lat, lon]);
    const slant = (degrees * Math.PI) / 180;
    const direction = L.point(Math.abs(Math.cos(slant)), Math.abs(Math.sin(slant)));
    const half = direction.multiplyBy(3 * name.length).add([12, 12]);
    const box = L.bounds(at.subtract(half), at.add(half));
    if (named.has(name) || !view.contains(box) || taken.some((other) => other.intersects(box))) continue;
    const html = textNode(name, "street");
    html.style.transform = `translate(-50%, -50%) rotate(${-degrees}deg) translateY(-10px)`;
    nameMarker([lat, lon], html, { iconSize: [0, 0] }).addTo(layer);
    taken.push(box);
    named.add(name);
  }
}

// After each move, names as many places and streets as have room, the earlier in their list first.
function addNames(map, places, streets) {
  const layer = L.layerGroup().addTo(map);
  map.on("moveend", () => {
    layer.clearLayers();
    const taken = [];
    namePlaces(map, layer, places, taken);
    if (map.getZoom() >= STREET_NAMES_FROM_ZOOM) nameStreets(map, layer, streets, taken);
  });
}

// Nothing is fetched until the reader ticks the box.
function offerTiles(map, { url, credit, needsReferer }) {
  if (needsReferer && !location.protocol.startsWith("http")) {
    document.getElementById("no-tiles").hidden = false;
    return;
  }
  const tiles = L.tileLayer(url, { attribution: credit, maxZoom: 19, opacity: 0.75, referrerPolicy: "origin" });
  const box = Object.assign(document.createElement("input"), { type: "checkbox", id: "streets", autocomplete: "off" });
  const caption = textNode("Street map");
  const label = L.DomUtil.create("label", "leaflet-bar streets");
  label.append(box, caption);
  label.title = `Loads tiles from ${url.split("/")[2]}, which then sees the area you look at`;
  box.addEventListener("change", () => (box.checked ? tiles.addTo(map) : tiles.remove()));
  tiles.on("tileerror", () => (caption.textContent = "Street map (not available)"));
  tiles.on("tileload", () => (caption.textContent = "Street map"));
  L.DomEvent.disableClickPropagation(label);
  const control = L.control({ position: "topright" });
  control.onAdd = () => label;
  control.addTo(map);
}
