// What both pages share: one window at a time. Users' text reaches it through textContent only, never as markup.

const LISTED = 40;

const byId = id => document.getElementById(id);
const count = number => number.toLocaleString("en");
const data = JSON.parse(byId("data").textContent);
const shapes = L.layerGroup();
const trails = L.layerGroup();
let view = null;
let positions = [];
let keys = [];
let shownIndex = 0;
let moved = false;

const chosenKey = () => keys[byId("key").selectedIndex - 1];
const isShown = key => chosenKey() === undefined || key === chosenKey();
const colour = summary => colourOf(identityOf(summary.key, summary.cluster, summary));
const goTo = place => {
  moved = true;
  view.map.setView(place, Math.max(view.map.getZoom(), data.gps ? 15 : 3));
};

function positionsIn(frame) {
  const centroids = frame.clusters.map(({ centroid }) => (data.gps ? [centroid.lat, centroid.lon] : centroid));
  return frame.points.length ? frame.points.map(([position]) => position) : centroids;
}

function showNote(textContent) {
  Object.assign(byId("sampled"), { hidden: !textContent, textContent });
}

function withDetails(shape, lines) {
  return shape.on("mouseout", () => (byId("details").hidden = true)).on("mouseover mousemove", ({ containerPoint }) => {
    const box = Object.assign(byId("details"), { hidden: false, textContent: lines().filter(Boolean).join("\n") });
    const room = view.map.getSize();
    box.style.left = `${Math.min(containerPoint.x + 14, room.x - box.offsetWidth - 4)}px`;
    box.style.top = `${Math.min(containerPoint.y + 14, room.y - box.offsetHeight - 4)}px`;
  });
}

function describe(summary) {
  return [
    nameOf(summary),
    `${count(summary.size)} points, ${count(summary.core_size)} core` + (summary.distinct_ids ? `, ${count(summary.distinct_ids)} ids` : ""),
    summary.zone && `in ${summary.zone}`,
    `radius ${count(Number(summary.radius.toPrecision(3)))}${data.gps ? " m" : ""}`,
    summary.track && `cluster ${summary.cluster}, ${summary.event}` + (summary.event === "continued" || !summary.from?.length ? "" : ` from ${summary.from.join(", ")}`),
  ];
}

function drawPoints(points, summaries) {
  const byCluster = new Map(summaries.map(summary => [identityOf(summary.key, summary.cluster), summary]));
  const radius = points.length > 5000 ? 2 : points.length > 1500 ? 2.75 : 3.75;
  // Noise first, so that it lies beneath.
  for (const [position, cluster, role, id, key, time] of [...points].sort((a, b) => (a[1] >= 0) - (b[1] >= 0))) {
    const summary = byCluster.get(identityOf(key, cluster));
    const style = cluster < 0
      ? { fillColor: NOISE_COLOUR, fillOpacity: 0.75, radius: radius * 0.7 }
      : { fillColor: colourOf(identityOf(key, cluster, summary)), fillOpacity: role === "core" ? 0.95 : 0.5, radius };
    withDetails(L.circleMarker(view.place(position), { stroke: false, ...style }), () => [
      id, time, position.join(", "), cluster < 0 ? "noise" : `${role} point of cluster ${cluster}`, ...(summary ? describe(summary) : [key]),
    ]).on("click", () => summary && choose(summary)).addTo(shapes);
  }
}

function listItem(summary, remark, onclick) {
  const part = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const [item, button, dot] = ["li", "button", "i"].map(tag => part(tag, ""));
  dot.style.background = colour(summary);
  button.append(dot, part("span", nameOf(summary)), part("em", remark), part("b", count(summary.size)));
  item.append(Object.assign(button, { onclick }));
  return item;
}

function listLargest(summaries) {
  byId("largest-title").hidden = !summaries.length;
  byId("largest").replaceChildren(...summaries.slice(0, LISTED).map(summary =>
    listItem(summary, summary.event === "continued" ? "" : summary.event ?? "", () => {
      goTo(view.centreOf(summary));
      choose(summary);
    })));
}

function draw() {
  const frame = data.windows[shownIndex];
  const summaries = frame.clusters.filter(summary => isShown(summary.key)).sort((a, b) => b.size - a.size || a.cluster - b.cluster);
  shapes.clearLayers();
  byId("details").hidden = true;
  listLargest(summaries);
  for (const summary of byId("show-hulls").checked ? summaries : []) {
    for (const outline of view.outlines(summary)) {
      // The wide, round stroke pads the hull, so that a small one shows around its points.
      const pad = { color: colour(summary), weight: 16, opacity: 0.16, fillOpacity: 0.16, lineJoin: "round" };
      withDetails(L.polygon(outline, pad), () => describe(summary)).on("click", () => choose(summary)).addTo(shapes);
    }
  }
  drawPoints(frame.points.filter(([, cluster, , , key]) => isShown(key) && (cluster >= 0 || byId("show-noise").checked)), summaries);
  drawCrowds(frame);
  byId("points").textContent = count(frame.size);
  byId("clusters").textContent = count(frame.clusterCount);
  byId("noise").textContent = count(frame.noise);
  if (frame.start) {
    const days = [...new Set([frame.start, frame.end].map(time => time.slice(0, 10)))];
    byId("clock").textContent = `${clockOf(frame.start)} – ${clockOf(frame.end)}`;
    byId("day").textContent = `${days.join(" – ")} UTC`;
  }
}

function layOutTime(index) {
  shownIndex = index;
  Object.assign(byId("slider"), { max: data.windows.length - 1, value: index });
  drawChart(byId("chart"), byId("legend"), data.windows, index);
}

// The chosen key stays on offer while a window lacks it.
function offerKeys(frames) {
  const chosen = chosenKey();
  const found = frames.flatMap(frame => [...frame.points.map(point => point[4]), ...frame.clusters.map(summary => summary.key)]);
  const offered = [...new Set([...found, chosen])].filter(key => typeof key === "string").sort();
  if (JSON.stringify(offered) === JSON.stringify(keys)) return;
  keys = offered;
  byId("key-option").hidden = !keys.length;
  byId("key").length = 0;
  ["all", ...keys].forEach(key => byId("key").add(new Option(key)));
  byId("key").selectedIndex = keys.indexOf(chosen) + 1;
}

// Until the reader has moved the view, it follows points that have left it.
function keepInView(frame) {
  const own = positionsIn(frame);
  const bounds = view.map.getBounds();
  if (!moved && 20 * own.filter(position => !bounds.contains(view.place(position))).length > own.length) {
    positions = own;
    view.fit();
  }
}

function rememberStreets() {
  const streets = byId("streets");
  streets.onchange = () => view.showStreets(streets.checked);
  try {
    streets.checked = localStorage.getItem("flink-dbscan.streets") === "true";
    streets.oninput = () => localStorage.setItem("flink-dbscan.streets", streets.checked);
  } catch {
    // A browser may keep a file from storing anything.
  }
  streets.onchange();
}

function openView(...frames) {
  const axisNames = data.axes.map(name => (/^\d+$/.test(name) ? `column ${name}` : name));
  positions = frames.flatMap(positionsIn);
  document.body.className = data.gps ? "gps" : "sensor";
  view = data.gps
    ? earthView(byId("map"), () => positions, data.tiles)
    : scatterView(byId("map"), () => positions, axisNames, () => [byId("across").selectedIndex, byId("up").selectedIndex]);
  ["across", "up"].forEach((id, axis) => {
    axisNames.forEach(name => byId(id).add(new Option(name)));
    byId(id).selectedIndex = Math.min(axis, axisNames.length - 1);
    byId(id).onchange = () => {
      trails.clearLayers();
      view.fit();
      draw();
    };
  });
  ["key", "show-noise", "show-hulls"].forEach(id => (byId(id).oninput = draw));
  view.fit();
  drawZones();
  [shapes, trails].forEach(layer => layer.addTo(view.map));
  if (data.gps) rememberStreets();
  view.map.on("resize", () => moved || view.fit());
  ["pointerdown", "wheel", "keydown"].forEach(type => byId("map").addEventListener(type, () => (moved = true), true));
}

document.title = byId("title").textContent = data.title;
