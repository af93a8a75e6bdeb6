// The map. Leaflet takes strings as HTML, so names are always handed to it as nodes.

const [BREAK, SOLID, DASHED] = [0, 1, 2];

function textNode(text, className = "") {
  return Object.assign(document.createElement("span"), { textContent: text, className });
}

function pin(position, kind, size, letter = "", options = {}) {
  const icon = L.divIcon({ className: `pin ${kind}`, html: letter, iconSize: [size, size] });
  return L.marker(position, { icon, keyboard: false, ...options });
}

function addGraticule(map) {
  const lines = L.polyline([], { color: "#d9e0e0", weight: 1, interactive: false }).addTo(map);
  map.on("moveend", () => {
    const view = map.getBounds().pad(0.5);
    const [south, north, west, east] = [view.getSouth(), view.getNorth(), view.getWest(), view.getEast()];
    const step = roundStep(Math.max(east - west, 1e-4), 24);
    lines.setLatLngs([
      ...ticks(south, north, step).map((lat) => [[lat, west], [lat, east]]),
      ...ticks(west, east, step).map((lon) => [[south, lon], [north, lon]]),
    ]);
  });
}

// Coasts, borders, water and streets. They lie below the tiles and the track.
function addBackdrop(map, { layers, sea, credit }) {
  map.createPane("backdrop").style.zIndex = 150;
  const plain = { renderer: L.canvas({ pane: "backdrop" }), interactive: false };
  const filled = (color) => ({ ...plain, color, stroke: false, fillOpacity: 1 });
  if (sea?.length) L.rectangle([[sea[1], sea[3]], [sea[2], sea[4]]], filled(sea[0])).addTo(map);
  for (const { steps, sizes, colour, width, dashed } of layers) {
    let i = 0, y = 0, x = 0;
    const lines = sizes.map((length) => Array.from({ length }, () => [(y += steps[i++]) / 1e5, (x += steps[i++]) / 1e5]));
    const stroked = { ...plain, color: colour, weight: width, dashArray: dashed ? "5 4" : null };
    (width ? L.polyline(lines, stroked) : L.polygon(lines, filled(colour))).addTo(map);
  }
  if (credit) map.attributionControl.addAttribution(`<a href="${credit[1]}" rel="noreferrer">${credit[0]}</a>`);
}

// Names as many places as have room, the earlier in the list the sooner.
function addNames(map, places, streets) {
  const layer = L.layerGroup().addTo(map);
  map.on("moveend", () => {
    layer.clearLayers();
    const size = map.getSize(), taken = [];
    for (const [lat, lon, name, style] of places) {
      const at = map.latLngToContainerPoint([lat, lon]);
      const box = L.bounds(at.subtract([12, 16]), at.add([7 * name.length + 22, 16]));
      const inView = at.x > 0 && at.y > 8 && box.max.x < size.x + 12 && at.y < size.y - 16;
      if (!name || !inView || taken.some((other) => other.intersects(box))) continue;
      const icon = L.divIcon({ className: "", html: textNode(name, style), iconSize: null, iconAnchor: [3, 11] });
      L.marker([lat, lon], { icon, interactive: false, keyboard: false, zIndexOffset: -1000 }).addTo(layer);
      if (taken.push(box) > (size.x * size.y) / 12000) break;
    }
    const named = new Set();
    for (const [lat, lon, name, angle] of map.getZoom() >= 12.5 ? streets : []) {
      const at = map.latLngToContainerPoint([lat, lon]), turn = (angle * Math.PI) / 180;
      const half = L.point(Math.abs(Math.cos(turn)), Math.abs(Math.sin(turn))).multiplyBy(3 * name.length).add([12, 12]);
      const box = L.bounds(at.subtract(half), at.add(half));
      if (named.has(name) || !L.bounds([0, 0], size).contains(box) || taken.some((other) => other.intersects(box))) continue;
      const html = textNode(name, "street");
      html.style.transform = `translate(-50%, -50%) rotate(${-angle}deg) translateY(-10px)`;
      L.marker([lat, lon], { icon: L.divIcon({ className: "", html, iconSize: [0, 0] }), interactive: false, keyboard: false, zIndexOffset: -1000 }).addTo(layer);
      taken.push(box);
      named.add(name);
    }
  });
}

// Nothing is fetched until the reader ticks the box.
function addStreets(map, { url, credit, needsReferer }) {
  if (needsReferer && !location.protocol.startsWith("http")) {
    document.getElementById("no-tiles").hidden = false;
    return;
  }
  const tiles = L.tileLayer(url, { attribution: credit, maxZoom: 19, opacity: 0.75, referrerPolicy: "origin" });
  const label = L.DomUtil.create("label", "leaflet-bar streets");
  const box = Object.assign(label.appendChild(document.createElement("input")), { type: "checkbox", id: "streets", autocomplete: "off" });
  const caption = label.appendChild(textNode("Street map"));
  label.title = `Loads tiles from ${url.split("/")[2]}, which then sees the area you look at`;
  box.addEventListener("change", () => (box.checked ? tiles.addTo(map) : tiles.remove()));
  tiles.on("tileerror", () => (caption.textContent = "Street map (not available)"));
  tiles.on("tileload", () => (caption.textContent = "Street map"));
  L.DomEvent.disableClickPropagation(label);
  Object.assign(L.control({ position: "topright" }), { onAdd: () => label }).addTo(map);
}

// The steps from..to that `wanted` accepts, joined into as few lines as may be.
function linesOf(track, from, to, wanted) {
  const lines = [];
  for (let i = from + 1, last = -1; i <= to; i++) {
    if (!wanted(i)) continue;
    if (last !== i - 1) lines.push([[track.y[i - 1], track.x[i - 1]]]);
    lines.at(-1).push([track.y[i], track.x[i]]);
    last = i;
  }
  return lines;
}

function createMap(data) {
  const { track } = data, count = track.x.length;
  const map = L.map("map", { preferCanvas: true, zoomSnap: 0.25, maxZoom: 19, scrollWheelZoom: false });
  map.attributionControl.setPrefix(false);
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  L.control.scale({ metric: data.units.far !== "mi", imperial: data.units.far === "mi" }).addTo(map);
  addBackdrop(map, data.backdrop);
  if (!data.backdrop.credit) addGraticule(map);
  if (!data.polar) addStreets(map, data.tiles);
  addNames(map, [...data.waypoints.map((w) => [...w, "named"]), ...data.towns.map((t) => [...t, "town"])], data.backdrop.labels);
  for (const [spots, kind] of [[data.stops, "stop"], [data.waypoints, "waypoint"]]) {
    for (const [lat, lon, text] of spots) pin([lat, lon], kind, 12).bindTooltip(textNode(text || kind)).addTo(map);
  }
  const drawn = L.layerGroup().addTo(map), at = (i) => [track.y[i], track.x[i]];
  const cursor = pin(at(0), "cursor", 16, "", { interactive: false, zIndexOffset: 2000 });
  const speed = (i) => ((track.speed[i - 1] ?? track.speed[i]) + track.speed[i]) / 2;
  const band = (i) => Math.min(Math.max(Math.ceil(speed(i) / data.bandStep) - 1, 0), data.colours.length - 1);
  const solid = (i) => track.link[i] === SOLID;
  let bounds;

  const fit = () => {
    map.invalidateSize({ animate: false });
    map.fitBounds(bounds, { padding: [36, 36], maxZoom: 17, animate: false });
  };
  return {
    map,
    fit,
    point: (i) => cursor.setLatLng(at(i)).addTo(map),
    show(from, to) {
      const line = (wanted, look, first = from, last = to) =>
        L.polyline(linesOf(track, first, last, wanted), { interactive: false, ...look }).addTo(drawn);
      drawn.clearLayers();
      cursor.remove();
      const [ys, xs] = [track.y, track.x].map((values) => extent(values.slice(from, to + 1)));
      bounds = [[ys[0], xs[0]], [ys[1], xs[1]]];
      fit();
      if (data.passes && to - from === count - 1) {
        data.passes.classes.forEach(([, , color, weight], c) => line((i) => track.link[i] !== BREAK && data.passes.of[i] === c, { color, weight: 1.2 * weight }));
        return;
      }
      if (to - from < count - 1) line((i) => track.link[i] !== BREAK, { color: "#b4bec7", weight: 3 }, 0, count - 1);
      if (track.above) line((i) => track.above[i], { color: "#d55e00", weight: 15, opacity: 0.4 });
      line(solid, { color: "#1c2733", weight: 6.5 });
      line((i) => solid(i) && track.speed[i] === null, { color: data.colours.length ? "#b4bec7" : data.lineColours[0], weight: 4.5 });
      data.colours.forEach((color, b) => line((i) => solid(i) && track.speed[i] !== null && band(i) === b, { color, weight: 4.5 }));
      line((i) => track.link[i] === DASHED, { color: "#1c2733", weight: 2.5, dashArray: "5 6", lineCap: "butt" });
      pin(at(to), "end", 20, "B", { zIndexOffset: 900 }).addTo(drawn);
      pin(at(from), "start", 20, "A", { zIndexOffset: 1000 }).addTo(drawn);
    },
    // The point from..to nearest to a position, if it is within a finger's width.
    nearest(position, from, to) {
      const squeeze = Math.cos((position.lat * Math.PI) / 180);
      let best = from, least = Infinity;
      for (let i = from; i <= to; i++) {
        const apart = (track.y[i] - position.lat) ** 2 + ((track.x[i] - position.lng) * squeeze) ** 2;
        if (apart < least) [best, least] = [i, apart];
      }
      return map.latLngToLayerPoint(at(best)).distanceTo(map.latLngToLayerPoint(position)) < 60 ? best : null;
    },
  };
}
