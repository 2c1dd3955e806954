// A board may hold hundreds of buttons, so one listener reports their clicks instead of a callback input each.
(() => {
  let pressed = null;

  document.addEventListener("click", (event) => {
    const button = event.target.closest?.("[data-store][data-sends]");
    if (!button) return;
    pressed = button.dataset.sends;
    dash_clientside.set_props(button.dataset.store, { data: { ...JSON.parse(pressed), at: Date.now() } });
  });

  // A move is worked out on the server. Submitting before its answer has come would leave it out.
  document.addEventListener("click", (event) => {
    const submit = event.target.closest?.("button.primary");
    if (!submit || !document.querySelector("#reading-preview[data-dash-is-loading=true]")) return;
    event.stopPropagation();
    setTimeout(() => submit.click(), 100);
  }, true);

  // The board is drawn again after a click; someone on the keyboard keeps their place in it.
  new MutationObserver(() => {
    if (!pressed || document.activeElement !== document.body) return;
    const again = [...document.querySelectorAll("[data-sends]")].find((one) => one.dataset.sends === pressed);
    again?.focus({ preventScroll: true });
  }).observe(document.documentElement, { childList: true, subtree: true });
  document.addEventListener("pointerdown", () => (pressed = null));
})();
