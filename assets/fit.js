// Tells session.css where the four views begin, so that they end with the screen however long the answer is.
// It is measured when a session opens and when the window changes; a zoom or an opened fold resizes no figure.
(() => {
  function measure() {
    const views = document.querySelector(".views");
    if (!views || document.querySelector(".summary:empty, .in-full[open]")) return;
    views.style.setProperty("--above", `${Math.ceil(views.getBoundingClientRect().top + scrollY)}px`);
  }

  new MutationObserver(() => document.querySelector(".views:not([style])") && measure()).observe(document.body, { childList: true, subtree: true });
  addEventListener("resize", measure);
})();

// A doubt that session.css cuts short says so, and opens at a tap or when the keyboard reaches it.
(() => {
  const DOUBT = ".summary > .doubt > p";

  function mark() {
    const doubt = document.querySelector(`${DOUBT}:not(.cut)`);
    if (!doubt || doubt.scrollHeight <= doubt.clientHeight + 1) return;
    doubt.classList.add("cut");
    doubt.tabIndex = 0;
  }

  new MutationObserver(mark).observe(document.body, { childList: true, subtree: true });
  addEventListener("resize", mark);
  for (const name of ["click", "focusin"]) document.addEventListener(name, ({ target }) => target.closest?.(DOUBT)?.classList.add("whole"));
})();

// Only the browser knows how wide a figure is, so it hides the activities' names that have no room. Earlier ones win.
(() => {
  const GAP_PX = 6;
  const WIDEST_BOUTS = 1.6; // a name that is wider than this no longer says which bout it means
  let frame;

  function thin(plot) {
    const kept = [];
    plot.layout?.annotations?.forEach((annotation, index) => {
      const boutS = Number(annotation.name?.match(/^bout (.+)/)?.[1]);
      const name = boutS && plot.querySelector(`.annotation[data-index="${index}"]`);
      if (!name) return;
      const [box, { xaxis }] = [name.getBoundingClientRect(), plot._fullLayout];
      const isClear = kept.every((other) => box.left > other.right + GAP_PX || box.right < other.left - GAP_PX);
      const fits = isClear && box.width <= WIDEST_BOUTS * (xaxis.l2p(boutS) - xaxis.l2p(0));
      name.style.visibility = fits ? "" : "hidden";
      if (fits) kept.push(box);
    });
  }

  new MutationObserver(() => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => document.querySelectorAll(".js-plotly-plot").forEach(thin));
  }).observe(document.body, { childList: true, subtree: true });
})();
