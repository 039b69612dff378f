// Zones, alerts, and the members of the crowd that the reader has chosen.

const ALERT_COLOUR = "#d92d20";
const zones = L.layerGroup();
// The chosen crowd: its identity, and the window or alert that it was chosen in.
let chosenCrowd = null;
let listedAlerts = "";

const clockOf = time => time.replace(/.*T|(:00)?Z/g, "");
const summaryOf = (frame, identity) => frame.clusters.find(summary => identityOf(summary.key, summary.cluster, summary) === identity);

function isRaised(alert, frame) {
  const now = Date.parse(frame.end);
  return Date.parse(alert.raised) <= now && !(Date.parse(alert.cleared) <= now);
}

function drawZones() {
  const style = { color: "#7a5af8", weight: 1.5, dashArray: "5 4", fillOpacity: 0.04 };
  const drawn = (data.gps ? data.zones ?? [] : []).map(zone => withDetails(L.polygon(zone.rings.map(view.ring), style), () => [zone.name]));
  const size = box => (box.getEast() - box.getWest()) * (box.getNorth() - box.getSouth());
  // The smallest last, so that the pointer finds it.
  drawn.sort((a, b) => size(b.getBounds()) - size(a.getBounds())).forEach(shape => shape.addTo(zones));
  byId("zones-option").hidden = !zones.getLayers().length;
  byId("show-zones").oninput = () => {
    byId("show-zones").checked ? zones.addTo(view.map) : zones.remove();
    draw();
  };
  zones.addTo(view.map);
}

// A crowd that has merged into another track is marked where it was raised.
function markAlerts(frame) {
  for (const alert of (data.alerts ?? []).filter(alert => isShown(alert.key) && isRaised(alert, frame))) {
    const place = view.centreOf(summaryOf(frame, identityOf(alert.key, null, alert)) ?? alert);
    L.circleMarker(place, { color: ALERT_COLOUR, weight: 2.5, radius: 17, fill: false, interactive: false }).addTo(shapes);
  }
}

function listAlerts(frame) {
  const alerts = (data.alerts ?? []).filter(alert => isShown(alert.key))
    .map(alert => ({ ...alert, now: isRaised(alert, frame), over: Date.parse(alert.cleared) <= Date.parse(frame.end) }))
    .sort((a, b) => b.now - a.now || Date.parse(b.raised) - Date.parse(a.raised));
  if (listedAlerts === JSON.stringify(alerts)) return;
  listedAlerts = JSON.stringify(alerts);
  byId("alerts-title").hidden = byId("alerts").hidden = !alerts.length;
  byId("alerts-title").textContent = `Alerts: ${count(alerts.filter(alert => alert.now).length)} raised` +
    (data.forgottenAlerts ? `; ${count(data.forgottenAlerts)} older ones not kept` : "");
  byId("alerts").replaceChildren(...alerts.slice(0, 5 * LISTED).map(alert => {
    const remark = alert.now ? `since ${clockOf(alert.since)}` : alert.over ? `cleared ${clockOf(alert.cleared)}` : `from ${clockOf(alert.raised)}`;
    const item = listItem(alert, remark, () => chooseAlert(alert));
    item.className = alert.now ? "raised" : "quiet";
    if (alert.zone) item.querySelector("span").prepend(`${alert.zone}: `);
    return item;
  }));
}

async function chooseAlert(alert) {
  const identity = identityOf(alert.key, null, alert);
  chosenCrowd = { identity, alert };
  if (!alert.now) await showWindow(data.windows.find(frame => Date.parse(frame.end) >= Date.parse(alert.raised)) ?? data.windows.at(-1));
  goTo(view.centreOf(summaryOf(data.windows[shownIndex], identity) ?? alert));
  showChosenCrowd(data.windows[shownIndex]);
}

function choose(summary) {
  chosenCrowd = { identity: identityOf(summary.key, summary.cluster, summary), start: summary.track ? null : data.windows[shownIndex].start };
  showChosenCrowd(data.windows[shownIndex]);
}

// Without --members, the ids are those of the points that are drawn.
function showChosenCrowd(frame) {
  const inFrame = chosenCrowd && (!chosenCrowd.start || chosenCrowd.start === frame.start) && summaryOf(frame, chosenCrowd.identity);
  const crowd = inFrame || chosenCrowd?.alert;
  byId("crowd").hidden = !crowd;
  if (!crowd) return;
  const drawn = inFrame ? frame.points.filter(([, cluster, , id, key]) => cluster === crowd.cluster && key === crowd.key && id !== null) : [];
  const members = crowd.members ?? [...new Set(drawn.map(point => point[3]))].sort();
  const more = (crowd.distinct_ids ?? 0) - members.length;
  byId("crowd-name").textContent = [nameOf(crowd), crowd.zone, !inFrame && "when it was raised"].filter(Boolean).join(", ");
  byId("members").textContent = members.length ? members.join(", ") + (more > 0 ? ` and ${count(more)} more` : "") : "No ids are known.";
}

function drawCrowds(frame) {
  markAlerts(frame);
  listAlerts(frame);
  showChosenCrowd(frame);
}

byId("crowd-close").onclick = () => {
  chosenCrowd = null;
  byId("crowd").hidden = true;
};
