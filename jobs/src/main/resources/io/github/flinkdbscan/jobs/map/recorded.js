// The page of a finished run, which holds all its windows.

const FRAME_MILLIS = 700;
let player = null;

function showWindow(frame) {
  layOutTime(data.windows.indexOf(frame));
  draw();
}

function togglePlay() {
  const step = () => showWindow(data.windows[(shownIndex + 1) % data.windows.length]);
  player = player ? clearInterval(player) : setInterval(step, FRAME_MILLIS);
  byId("play").textContent = player ? "Pause" : "Play";
  byId("play").setAttribute("aria-label", byId("play").textContent);
}

function sayWhatIsSampled() {
  const shown = data.windows.reduce((sum, frame) => sum + frame.points.length, 0);
  const notes = [
    shown < data.totalPoints && `${count(shown)} of ${count(data.totalPoints)} points`,
    data.windows.length < data.totalWindows && `${count(data.windows.length)} of ${count(data.totalWindows)} windows`,
    data.windows.some(frame => frame.clusters.length < frame.clusterCount) && "the hulls and tracks of the largest clusters",
  ].filter(Boolean);
  showNote(notes.length ? `Sampled: this page shows ${notes.join(", and ")}. Each window's totals are exact.` : "");
}

byId("rule").textContent = `eps ${data.eps}${data.gps ? " m" : ""}, min points ${count(data.minPoints)}, ${count(data.totalWindows)} window${data.totalWindows > 1 ? "s" : ""}`;
byId("timeline").hidden = data.windows.length < 2;
byId("play").onclick = togglePlay;
byId("slider").oninput = () => showWindow(data.windows[byId("slider").value]);
sayWhatIsSampled();
offerKeys(data.windows);
openView(...data.windows);
showWindow(data.windows[0]);
