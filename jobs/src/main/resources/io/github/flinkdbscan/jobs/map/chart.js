// Clusters and noise over time, each on its own scale from zero. Returns a function that moves the cursor.

function drawChart(svg, legend, windows) {
  const across = index => 1000 * index / Math.max(1, windows.length - 1);
  const add = (tag, className) => {
    const shape = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
    shape.setAttribute("class", className);
    return shape;
  };
  for (const [name, field] of [["noise", "noise"], ["clusters", "clusterCount"]]) {
    const most = Math.max(...windows.map(frame => frame[field]));
    const height = frame => 58 - 54 * frame[field] / Math.max(1, most);
    add("polyline", name).setAttribute("points", windows.map((frame, i) => `${across(i)},${height(frame)}`).join(" "));
    legend.querySelector(`.${name}`).textContent = `${name}, 0 to ${most.toLocaleString("en")}`;
  }
  const cursor = add("path", "cursor");
  return index => cursor.setAttribute("d", `M${across(index)} 0V60`);
}
