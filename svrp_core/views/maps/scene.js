/* Draws a scene on a Leaflet map. Users' text only ever goes into textContent.
 *
 * stops:  [{id, at, text, colour, radius, number?, faint?, unserved?}]
 * depots: [{at, text}]
 * routes: [{text, colour, faint, legs: [{points, extra, leaves, arrives}]}]
 * legend: [[colour, text]];  note: text;  timed: whether legs have times;  clock: whether those
 *         are times of day;  dark;  tiles
 *
 * folium passes this file through Jinja, so an opening brace is never followed by another,
 * a percent sign or a hash.
 */
function drawScene(map, scene) {
  const MOST_NUMBERS = 200; // in view; more would cover each other
  const LEAST_ARROW_LEG = 36; // pixels
  const REPLAY_MS = 15000;
  const marks = L.layerGroup().addTo(map);
  const shown = (item) => !item.faint;

  function element(tag, text = "", style = null) {
    const node = Object.assign(document.createElement(tag), { textContent: text });
    Object.assign(node.style, style);
    return node;
  }

  function mark(at, className, size, html, options = null) {
    const icon = L.divIcon({ className, html, iconSize: [size, size] });
    return L.marker(at, { icon, interactive: false, keyboard: false, ...options });
  }

  function panel(position, className, children) {
    const control = L.control({ position });
    const box = L.DomUtil.create("div", className);
    box.append(...children);
    L.DomEvent.disableClickPropagation(box);
    control.onAdd = () => box;
    control.addTo(map);
    return box;
  }

  function inkOn(colour) {
    const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#111" : "#fff";
  }

  function drawRoute(route) {
    for (const extra of [false, true]) {
      const lines = route.legs.filter((leg) => leg.extra === extra).map((leg) => leg.points);
      if (!lines.length) continue;
      L.polyline(lines, {
        className: extra ? "return-trip" : "route",
        color: route.colour,
        weight: extra || scene.routes.length <= 20 ? 3 : 2,
        opacity: route.faint ? 0.15 : 0.85,
        dashArray: extra ? "3 7" : null,
      })
        .bindTooltip(element("div", route.text + (extra ? "\nTrip to refill" : "")), { sticky: true })
        .addTo(map);
    }
  }

  function drawStop(stop) {
    return L.circleMarker(stop.at, {
      className: "stop",
      radius: stop.radius,
      color: scene.dark ? "#1c222b" : "#fff",
      weight: 1,
      fillColor: stop.colour,
      fillOpacity: stop.faint ? 0.25 : 1,
      opacity: stop.faint ? 0 : 1,
    })
      .bindTooltip(() => element("div", stop.text))
      .on("click", () => parent.postMessage({ clickedStop: stop.id }, "*"))
      .addTo(map);
  }

  /* The point at `share` of a line's length, and the line's direction there. */
  function along(points, share) {
    const pixels = points.map((point) => map.project(point));
    const lengths = pixels.slice(1).map((pixel, at) => pixel.distanceTo(pixels[at]));
    const length = lengths.reduce((sum, part) => sum + part, 0);
    let left = share * length;
    let at = 0;
    while (at < lengths.length - 1 && left > lengths[at]) left -= lengths[at++];
    const step = pixels[at + 1].subtract(pixels[at]);
    const pixel = pixels[at].add(step.multiplyBy(left / (lengths[at] || 1)));
    return { at: map.unproject(pixel), angle: Math.atan2(step.y, step.x), length };
  }

  /* Numbers and arrows are drawn for what is in view, once there is room for them. */
  function drawMarks(circles) {
    marks.clearLayers();
    const view = map.getBounds();
    const numbered = scene.stops.filter((s) => s.number && shown(s) && view.contains(s.at));
    const choices = [numbered, numbered.filter((stop) => stop.unserved)];
    const roomy = new Set(choices.find((stops) => stops.length <= MOST_NUMBERS));
    scene.stops.forEach((stop, at) => circles[at].setRadius(roomy.has(stop) ? 8 : stop.radius));
    for (const stop of roomy) {
      const number = element("div", stop.number, { color: inkOn(stop.colour), background: stop.colour });
      mark(stop.at, "stop-number", 18, number, { zIndexOffset: 300 }).addTo(marks);
    }
    for (const route of scene.routes.filter(shown)) {
      for (const leg of route.legs.filter((leg) => !leg.extra)) {
        const middle = along(leg.points, 0.5);
        if (middle.length < LEAST_ARROW_LEG || !view.contains(middle.at)) continue;
        const style = { background: route.colour, transform: "rotate(" + middle.angle + "rad)" };
        mark(middle.at, "arrow", 10, element("div", "", style)).addTo(marks);
      }
    }
  }

  function clock(minutes) {
    const whole = Math.round(minutes);
    if (!scene.clock) return "minute " + whole;
    const days = Math.floor(whole / 1440);
    return new Date(whole * 60000).toISOString().slice(11, 16) + (days ? "+" + days : "");
  }

  function positionAt(legs, time) {
    const leg = legs.findLast((leg) => leg.leaves <= time) ?? legs[0];
    const share = (time - leg.leaves) / (leg.arrives - leg.leaves || 1);
    return along(leg.points, Math.min(Math.max(share, 0), 1)).at;
  }

  function addPlayer(routes) {
    const first = Math.min(...routes.map((route) => route.legs[0].leaves));
    const last = Math.max(...routes.map((route) => route.legs.at(-1).arrives));
    const vans = routes.map((route) => {
      const body = element("div", "", { background: route.colour });
      return mark(route.legs[0].points[0], "van", 20, body, { zIndexOffset: 500 }).addTo(map);
    });
    const [button, label] = [element("button", "Play"), element("output")];
    const range = { type: "range", step: "any", min: first, max: last, value: first };
    const slider = Object.assign(element("input"), range, { ariaLabel: "Time of day" });
    let timer = null;
    const show = () => {
      label.textContent = clock(slider.valueAsNumber);
      vans.forEach((van, at) => van.setLatLng(positionAt(routes[at].legs, slider.valueAsNumber)));
    };
    const atEnd = () => slider.valueAsNumber >= last - 1e-6;
    const step = () => {
      slider.valueAsNumber += ((last - first) * 40) / REPLAY_MS;
      show();
      if (atEnd()) toggle();
    };
    const toggle = () => {
      if (!timer && atEnd()) slider.valueAsNumber = first;
      timer = timer ? clearInterval(timer) : setInterval(step, 40);
      button.textContent = timer ? "Pause" : "Play";
    };
    button.onclick = toggle;
    slider.oninput = show;
    show();
    panel("bottomright", "panel player", [button, slider, label]);
  }

  function addLegend() {
    const entries = scene.legend.map(([colour, text]) => {
      const entry = element("span", text);
      if (colour) entry.prepend(element("i", "", { background: colour }));
      return entry;
    });
    if (scene.note) panel("bottomright", "panel note", [scene.note]);
    return entries.length ? panel("topright", "panel legend", entries) : null;
  }

  function fit() {
    const maxZoom = map.options.crs === L.CRS.Simple ? 4 : 16;
    const paddingBottomRight = [20 + (legend?.offsetWidth ?? 0), scene.timed || scene.note ? 64 : 24];
    map.fitBounds(extent, { paddingTopLeft: [20, 20], paddingBottomRight, maxZoom, animate: false });
  }

  /* The page draws the map anew after each edit, and that must not undo the user's zoom. */
  function keepView() {
    const key = extent.toBBoxString();
    const kept = parent.leewayView;
    if (kept?.key === key) map.setView(kept.centre, kept.zoom, { animate: false });
    map.getContainer().addEventListener("pointerenter", () => map.on("moveend", remember), { once: true });
    function remember() {
      parent.leewayView = { key, centre: [map.getCenter().lat, map.getCenter().lng], zoom: map.getZoom() };
    }
  }

  map.getContainer().classList.toggle("dark", scene.dark);
  map.attributionControl.setPrefix(false);
  const extent = L.latLngBounds([...scene.stops.filter(shown), ...scene.depots].map((place) => place.at));
  const legend = addLegend();
  fit();
  if (window.frameElement) keepView(); // it is null in a frame that may not see its page
  if (map.options.crs !== L.CRS.Simple) L.control.scale({ imperial: false }).addTo(map);
  if (scene.tiles) {
    L.tileLayer(scene.tiles.url, { attribution: scene.tiles.credit, maxZoom: 19 }).addTo(map);
  }
  scene.routes.forEach(drawRoute);
  const circles = scene.stops.map(drawStop);
  for (const depot of scene.depots) {
    mark(depot.at, "depot", 16, "", { interactive: true, zIndexOffset: 400 })
      .bindTooltip(element("div", depot.text))
      .addTo(map);
  }
  const driven = scene.routes.filter((route) => shown(route) && route.legs.length);
  if (scene.timed && driven.length) addPlayer(driven);
  drawMarks(circles);
  map.on("moveend", () => drawMarks(circles));
  // A map that starts in a hidden or unsized frame has been fitted to nothing.
  map.on("resize", (event) => Math.min(event.oldSize.x, event.oldSize.y) < 200 && fit());
}
