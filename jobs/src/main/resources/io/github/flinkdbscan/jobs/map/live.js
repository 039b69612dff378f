// The page under `watch`: asks the server what is new, and holds the points of only the window that it shows.

const POLL_MILLIS = 250;
let following = true;
let shownStart = null;
let listedEvents = "";
let asking = Promise.resolve();

async function get(path, query = {}) {
  const answer = await fetch(`${path}?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(10000) });
  return answer.ok ? answer.json() : null;
}

function span(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"], [1, "s"]].find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return `${count(Math.round(seconds / size))} ${unit}`;
}

function showHealth(good, text) {
  Object.assign(byId("health"), { className: good ? "good" : "bad", textContent: text });
}

function follow(on) {
  following = on;
  byId("play").textContent = on ? "Pause" : "Go live";
  byId("play").setAttribute("aria-label", byId("play").textContent);
}

function showWindow({ start }) {
  follow(false);
  shownStart = start;
  return refresh();
}

async function showTrail(event) {
  await showWindow(event);
  choose(event);
  const trail = await get("trail", { track: event.track, ...(event.key === null ? {} : { key: event.key }) });
  if (!trail?.length) return;
  const places = trail.map(centroid => view.centreOf({ centroid }));
  const color = colourOf(identityOf(event.key, null, event));
  trails.clearLayers().addLayer(L.polyline(places, { color, weight: 3, dashArray: "2 6", interactive: false }));
  places.forEach(place => trails.addLayer(L.circleMarker(place, { color, radius: 4, weight: 2, fillColor: "#fff", fillOpacity: 1, interactive: false })));
  goTo(places.at(-1));
}

function listEvents(events) {
  const chosen = events.filter(event => isShown(event.key));
  if (listedEvents === JSON.stringify(chosen)) return;
  listedEvents = JSON.stringify(chosen);
  byId("events-title").hidden = byId("events").hidden = !events.length;
  byId("events").replaceChildren(...chosen.map(event =>
    listItem(event, `${event.event}, ${span(event.age)}`, () => showTrail(event))));
}

async function update() {
  const state = await get("state");
  const newest = state.windows.at(-1);
  const skipped = state.skipped ? `; ${count(state.skipped)} foreign record${state.skipped > 1 ? "s" : ""} skipped` : "";
  const lag = newest ? `the newest window ended ${span(state.now - Date.parse(newest.end))} ago` : "waiting for the first window";
  showHealth(state.reachable, `${state.reachable ? "Broker reachable" : "Broker not reachable"}; ${lag}${skipped}`);
  if (!newest) return;
  if (view && JSON.stringify(state.axes) !== JSON.stringify(data.axes)) location.reload();

  const wanted = (!following && state.windows.find(frame => frame.start === shownStart)) || (following ? newest : state.windows[0]);
  const held = data.windows.find(frame => frame.points && frame.start === wanted.start && frame.version === wanted.version);
  const frame = held ?? (await get("window", { start: wanted.start }));
  if (!frame) return;
  shownStart = frame.start;
  const sameAlerts = JSON.stringify(state.alerts) === JSON.stringify(data.alerts);
  Object.assign(data, { alerts: state.alerts, forgottenAlerts: state.forgottenAlerts });
  Object.assign(data, { gps: state.gps, axes: state.axes, windows: state.windows.map(other => (other === wanted ? frame : other)) });
  if (!view) openView(frame);
  layOutTime(data.windows.indexOf(frame));
  listEvents(state.events);
  if (held && sameAlerts) return;
  offerKeys([frame]);
  keepInView(frame);
  draw();
  showNote([
    frame.points.length < frame.size && `Sampled: ${count(frame.points.length)} of ${count(frame.size)} points are drawn.`,
    frame.clusters.length > 0 && frame.clusters.length < frame.clusterCount && "Only the largest clusters have hulls.",
    frame.partial && "This window began before the records that were read, so its totals may be short.",
  ].filter(Boolean).join(" "));
}

// One at a time, so that a slow answer can't overtake a later one.
function refresh() {
  asking = asking.then(update).catch(() => showHealth(false, "The watch command is not answering"));
  return asking;
}

async function poll() {
  await refresh();
  setTimeout(poll, POLL_MILLIS);
}

byId("health").hidden = false;
byId("play").onclick = () => {
  follow(!following);
  trails.clearLayers();
};
byId("slider").oninput = () => showWindow(data.windows[byId("slider").value]);
follow(true);
poll();
