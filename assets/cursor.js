// One cursor through the pressure trace, the differential and the feet, moved by pointer or by the arrow keys.
// It needs no trip to the server: each figure brings the centre of pressure over its own stretch, in `layout.meta`.
(() => {
  const [TRACE, DIFFERENTIAL, STRIP, FEET] = ["pressure-graph", "counting-graph", "counting-overview", "cop-graph"];
  const REST_MS = 350; // a pointer that stays so long was not just passing
  const NEAR_PATH_MM = 25; // further from every path, the pointer means no moment
  const KEY_SHARE = 1 / 250; // of the differential's stretch: about fifteen presses to a stance
  const WITH_SHIFT = 10;
  let [timeS, resting] = [null];

  const plotOf = (id) => [document.querySelector(`#${id} .js-plotly-plot`)].find((plot) => plot?._fullLayout?.xaxis?.visible);
  const rangeOf = (plot) => plot._fullLayout.xaxis.range;
  const shows = (plot, time) => plot && time !== null && time >= rangeOf(plot)[0] && time <= rangeOf(plot)[1];
  const pixel = (axis, value) => axis._offset + axis.l2p(value);
  const trackOf = (plot) => plot?.layout.meta?.track;

  // An overlay on a plot. Without a place, it is hidden.
  function place(plot, name, pixels) {
    const node = plot.querySelector(`:scope > [class="${name}"]`) ?? plot.appendChild(footfall.element("div", { className: name }));
    node.hidden = !pixels;
    for (const [edge, size] of Object.entries(pixels || {})) node.style[edge] = `${size}px`;
    return node;
  }

  function drawLine(plot) {
    const { xaxis, _size: area } = plot._fullLayout;
    const line = place(plot, "cursor", shows(plot, timeS) && { left: pixel(xaxis, timeS), top: area.t, height: area.h });
    line.dataset.time = `${timeS?.toFixed(2)} s`;
  }

  // The differential's track is the finer. A foot in the air has no dot.
  function drawDots(feet) {
    const track = [DIFFERENTIAL, TRACE].map(plotOf).filter((plot) => shows(plot, timeS)).map(trackOf).find(Boolean);
    const at = track && Math.round((timeS - track.start_s) / track.every_s);
    const { xaxis, yaxis } = feet._fullLayout;
    for (const [side, offset] of Object.entries(feet.layout.meta.offsets_mm)) {
      const [x, y] = ["x_mm", "y_mm"].map((name) => track?.feet[side]?.[name][at] ?? null);
      place(feet, `cursor-dot ${side}`, x !== null && { left: pixel(xaxis, x + offset), top: pixel(yaxis, y) });
    }
  }

  function draw(time) {
    timeS = time;
    [TRACE, DIFFERENTIAL, STRIP].map(plotOf).filter(Boolean).forEach(drawLine);
    [plotOf(FEET)].filter(Boolean).forEach(drawDots);
  }

  // The differential shows a readable stretch of the trace, and turns to where the cursor comes to rest.
  function bringIntoView() {
    const differential = plotOf(DIFFERENTIAL);
    if (timeS === null || !differential || shows(differential, timeS)) return;
    const half = (rangeOf(differential)[1] - rangeOf(differential)[0]) / 2;
    footfall.set("counting-at-cursor", { data: [timeS - half, timeS + half] });
  }

  function move(time, { follow } = {}) {
    clearTimeout(resting);
    if (follow) resting = setTimeout(bringIntoView, REST_MS);
    if (time !== timeS) draw(time);
  }

  function pointedAt(plot, { clientX, clientY }) {
    const [box, { xaxis, yaxis }] = [plot.getBoundingClientRect(), plot._fullLayout];
    return [xaxis.p2l(clientX - box.left - xaxis._offset), yaxis.p2l(clientY - box.top - yaxis._offset)];
  }

  // The moment, among those that the differential shows, when the load was nearest to a point on the feet.
  function momentAt([x, y], offsets) {
    const track = trackOf(plotOf(DIFFERENTIAL));
    let [nearestMm, moment] = [NEAR_PATH_MM, null];
    for (const [side, path] of Object.entries(track?.feet ?? {})) {
      path.x_mm.forEach((across, at) => {
        const apartMm = across === null ? Infinity : Math.hypot(across + offsets[side] - x, path.y_mm[at] - y);
        if (apartMm < nearestMm) [nearestMm, moment] = [apartMm, track.start_s + at * track.every_s];
      });
    }
    return moment;
  }

  function point(event) {
    const id = event.target.closest?.(`#${TRACE}, #${DIFFERENTIAL}, #${STRIP}, #${FEET}`)?.id;
    const plot = id && plotOf(id);
    if (!plot) return move(null);
    const at = pointedAt(plot, event);
    if (id === FEET) move(momentAt(at, plot.layout.meta.offsets_mm));
    else move(shows(plot, at[0]) ? at[0] : null, { follow: id === TRACE && !(event.buttons && event.pointerType === "mouse") });
  }

  function press(event) {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const [trace, differential] = [TRACE, DIFFERENTIAL].map(plotOf);
    if (!way || event.altKey || !event.target.matches(".cursor-keys") || !trace || !differential) return;
    event.preventDefault();
    const [[first, last], [start, end]] = [trace, differential].map(rangeOf);
    const next = timeS === null ? start : timeS + way * (end - start) * KEY_SHARE * (event.shiftKey ? WITH_SHIFT : 1);
    move(Math.min(Math.max(next, first), last), { follow: true });
  }

  for (const name of ["pointermove", "pointerdown"]) document.addEventListener(name, point, { passive: true });
  document.addEventListener("keydown", press);

  // A figure that is drawn anew, or at another size, has the cursor in another place.
  const watched = new WeakSet();
  function redrawAfterPlots() {
    for (const plot of [TRACE, DIFFERENTIAL, FEET].map(plotOf).filter((one) => one && !watched.has(one))) {
      watched.add(plot);
      plot.on("plotly_afterplot", () => draw(timeS));
    }
  }
  for (const name of ["pointerover", "focusin"]) document.addEventListener(name, redrawAfterPlots, { passive: true });
})();
