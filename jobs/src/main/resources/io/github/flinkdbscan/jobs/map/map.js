// The page: one window at a time. Users' text reaches it through textContent only, never as markup.

const FRAME_MILLIS = 700;
const LISTED = 40;

const byId = id => document.getElementById(id);
const count = number => number.toLocaleString("en");
const data = JSON.parse(byId("data").textContent);
const everyPoint = data.windows.flatMap(frame => frame.points);
const positions = everyPoint.map(([position]) => position);
const keys = [...new Set(everyPoint.map(point => point[4]))].filter(key => key !== null).sort();
const axisNames = data.axes.map(name => (/^\d+$/.test(name) ? `column ${name}` : name));

document.body.className = data.gps ? "gps" : "sensor";
byId("timeline").hidden = data.windows.length < 2;
const view = data.gps
  ? earthView(byId("map"), positions)
  : scatterView(byId("map"), positions, axisNames, () => [byId("across").selectedIndex, byId("up").selectedIndex]);
const shapes = L.layerGroup().addTo(view.map);
const moveCursor = drawChart(byId("chart"), byId("legend"), data.windows);
let player = null;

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
    `radius ${count(Number(summary.radius.toPrecision(3)))}${data.gps ? " m" : ""}`,
    summary.track && `cluster ${summary.cluster}, ${summary.event}` + (summary.event === "continued" || !summary.from.length ? "" : ` from ${summary.from.join(", ")}`),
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
    ]).addTo(shapes);
  }
}

function listLargest(summaries, colour) {
  const part = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  byId("largest").replaceChildren(...summaries.slice(0, LISTED).map(summary => {
    const [item, button, dot] = ["li", "button", "i"].map(tag => part(tag, ""));
    dot.style.background = colour(summary);
    button.append(dot, part("span", nameOf(summary)), part("em", summary.event === "continued" ? "" : summary.event ?? ""), part("b", count(summary.size)));
    button.onclick = () => view.map.setView(view.centreOf(summary), Math.max(view.map.getZoom(), data.gps ? 15 : 3));
    item.append(button);
    return item;
  }));
}

function draw() {
  const index = Number(byId("slider").value);
  const frame = data.windows[index];
  const isShown = key => byId("key").selectedIndex <= 0 || key === keys[byId("key").selectedIndex - 1];
  const summaries = frame.clusters.filter(summary => isShown(summary.key)).sort((a, b) => b.size - a.size || a.cluster - b.cluster);
  const colour = summary => colourOf(identityOf(summary.key, summary.cluster, summary));
  shapes.clearLayers();
  byId("details").hidden = true;
  listLargest(summaries, colour);
  for (const summary of byId("show-hulls").checked ? summaries : []) {
    for (const outline of view.outlines(summary)) {
      // The wide, round stroke pads the hull, so that a small one shows around its points.
      const pad = { color: colour(summary), weight: 16, opacity: 0.16, fillOpacity: 0.16, lineJoin: "round" };
      withDetails(L.polygon(outline, pad), () => describe(summary)).addTo(shapes);
    }
  }
  drawPoints(frame.points.filter(([, cluster, , , key]) => isShown(key) && (cluster >= 0 || byId("show-noise").checked)), summaries);
  byId("points").textContent = count(frame.size);
  byId("clusters").textContent = count(frame.clusterCount);
  byId("noise").textContent = count(frame.noise);
  if (frame.start) {
    const clock = time => time.replace(/.*T|(:00)?Z/g, "");
    const days = [...new Set([frame.start, frame.end].map(time => time.slice(0, 10)))];
    byId("clock").textContent = `${clock(frame.start)} – ${clock(frame.end)}`;
    byId("day").textContent = `${days.join(" – ")} UTC`;
  }
  moveCursor(index);
}

function togglePlay() {
  const step = () => {
    byId("slider").value = (Number(byId("slider").value) + 1) % data.windows.length;
    draw();
  };
  player = player ? clearInterval(player) : setInterval(step, FRAME_MILLIS);
  byId("play").textContent = player ? "Pause" : "Play";
  byId("play").setAttribute("aria-label", byId("play").textContent);
}

function sayWhatIsSampled() {
  const notes = [
    everyPoint.length < data.totalPoints && `${count(everyPoint.length)} of ${count(data.totalPoints)} points`,
    data.windows.length < data.totalWindows && `${count(data.windows.length)} of ${count(data.totalWindows)} windows`,
    data.windows.some(frame => frame.clusters.length < frame.clusterCount) && "the hulls and tracks of the largest clusters",
  ].filter(Boolean);
  Object.assign(byId("sampled"), { hidden: !notes.length, textContent: `Sampled: this page shows ${notes.join(", and ")}. Each window's totals are exact.` });
}

document.title = byId("title").textContent = data.title;
byId("rule").textContent = `eps ${data.eps}${data.gps ? " m" : ""}, min points ${count(data.minPoints)}, ${count(data.totalWindows)} window${data.totalWindows > 1 ? "s" : ""}`;
byId("key-option").hidden = !keys.length;
["all", ...keys].forEach(key => byId("key").add(new Option(key)));
["across", "up"].forEach((id, axis) => {
  axisNames.forEach(name => byId(id).add(new Option(name)));
  byId(id).selectedIndex = Math.min(axis, axisNames.length - 1);
  byId(id).onchange = () => {
    view.fit();
    draw();
  };
});
["slider", "key", "show-noise", "show-hulls"].forEach(id => (byId(id).oninput = draw));
byId("slider").max = data.windows.length - 1;
byId("streets").onchange = ({ target }) => view.showStreets(target.checked);
byId("play").onclick = togglePlay;
sayWhatIsSampled();
view.fit();
// The view follows the window's size until the reader has moved it.
view.map.on("resize", view.fit);
["pointerdown", "wheel", "keydown"].forEach(type => byId("map").addEventListener(type, () => view.map.off("resize", view.fit), true));
draw();
