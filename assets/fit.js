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
