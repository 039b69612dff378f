// The two ways to lay positions on Leaflet: on the Earth, and as a scatter plot of two axes.

function rangeOf(values) {
  const sorted = Float64Array.from(values).sort();
  // A few strays, such as fixes at (0, 0), would otherwise shrink the rest to a dot.
  const [low, high] = [0.01, 0.99].map(share => sorted[Math.round(share * (sorted.length - 1))]);
  const near = sorted.filter(value => value >= low - (high - low) && value <= high + (high - low));
  return [near[0], near[near.length - 1]];
}

function earthView(container, positions, tiles) {
  const map = L.map(container, { preferCanvas: true, zoomSnap: 0.1, maxZoom: 21 });
  map.attributionControl.setPrefix("Leaflet");
  L.control.scale({ imperial: false, maxWidth: 140 }).addTo(map);
  // Longitudes are taken on the side of the data, so that a cluster on the antimeridian stays together.
  const mean = wave => positions().reduce((sum, [, lon]) => sum + wave(lon * Math.PI / 180), 0);
  const middle = Math.atan2(mean(Math.sin), mean(Math.cos)) * 180 / Math.PI;
  const turn = (lon, towards) => 360 * Math.round((towards - lon) / 360);
  const place = ([lat, lon]) => [lat, lon + turn(lon, middle)];
  const streets = L.tileLayer(tiles.url, { maxNativeZoom: 19, maxZoom: 21, attribution: tiles.credit });
  return {
    map,
    place,
    fit() {
      const [lats, lons] = [0, 1].map(axis => rangeOf(positions().map(position => place(position)[axis])));
      map.fitBounds([[lats[0], lons[0]], [lats[1], lons[1]]], { padding: [24, 24], maxZoom: 18, animate: false });
    },
    centreOf: summary => place([summary.centroid.lat, summary.centroid.lon]),
    outlines({ hull }) {
      const parts = { Polygon: [hull.coordinates], MultiPolygon: hull.coordinates, LineString: [[hull.coordinates]] };
      return (parts[hull.type] ?? []).map(([ring]) => {
        const shift = turn(ring.reduce((sum, [lon]) => sum + lon, 0) / ring.length, middle);
        return ring.map(([lon, lat]) => [lat, lon + shift]);
      });
    },
    // Each edge of a zone goes the shorter way round, unless it is the side of a world-wide box.
    ring(corners) {
      let shift = turn(corners[0][0], middle);
      return corners.map(([lon, lat], i) => {
        const last = corners[Math.max(0, i - 1)][0];
        shift += Math.abs(lon - last) === 360 ? 0 : turn(lon, last);
        return [lat, lon + shift];
      });
    },
    showStreets: on => (on ? streets.addTo(map) : streets.remove()),
  };
}

function scatterView(container, positions, names, chosenAxes) {
  const [WIDTH, HEIGHT] = [160, 100];
  const map = L.map(container, { crs: L.CRS.Simple, preferCanvas: true, zoomSnap: 0.1, minZoom: 0, maxZoom: 14, attributionControl: false });
  const grid = L.layerGroup().addTo(map);
  let ranges = [];
  const share = (value, axis) => (ranges[axis][1] > ranges[axis][0] ? (value - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]) : 0.5);
  const place = position => {
    const [across, up] = chosenAxes();
    return [HEIGHT * (names.length > 1 ? share(position[up], up) : 0.5), WIDTH * share(position[across], across)];
  };

  function ticks([low, high]) {
    const rough = (high - low) / 6;
    const step = [1, 2, 5, 10].map(times => times * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
    if (!(step > 0)) return [low];
    return Array.from({ length: 8 }, (_, i) => Number(((Math.ceil(low / step) + i) * step).toPrecision(12))).filter(value => value <= high);
  }

  function label(text, at, shift) {
    const html = Object.assign(document.createElement("div"), { textContent: text });
    html.style.cssText = `position: absolute; transform: translate(${shift})`;
    L.marker(at, { icon: L.divIcon({ className: "axis-label", html, iconSize: [0, 0] }), interactive: false, keyboard: false }).addTo(grid);
  }

  return {
    map,
    place,
    fit() {
      const [across, up] = chosenAxes();
      ranges = names.map((_, axis) => rangeOf(positions().map(position => position[axis])));
      const line = ends => L.polyline(ends, { color: "#e2e6ec", weight: 1, interactive: false }).addTo(grid).bringToBack();
      map.fitBounds([[0, 0], [HEIGHT, WIDTH]], { padding: [64, 56], animate: false });
      grid.clearLayers();
      for (const value of ticks(ranges[across])) {
        line([0, HEIGHT].map(y => [y, WIDTH * share(value, across)]));
        label(value, [0, WIDTH * share(value, across)], "-50%, 6px");
      }
      label(names[across], [0, WIDTH / 2], "-50%, 24px");
      for (const value of names.length > 1 ? ticks(ranges[up]) : []) {
        line([0, WIDTH].map(x => [HEIGHT * share(value, up), x]));
        label(value, [HEIGHT * share(value, up), 0], "calc(-100% - 8px), -50%");
      }
      if (names.length > 1) label(names[up], [HEIGHT, 0], "0, -24px");
    },
    centreOf: summary => place(summary.centroid),
    outlines: () => [],
  };
}
