// The keyboard: Enter submits a form, and focus stays on the tabs when one is chosen.
(() => {
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches(".field input:not([aria-roledescription])")) return;
    const submit = "button.primary, button.submits";
    const button = event.target.closest(".controls")?.querySelector(submit) ?? event.target.closest(".needs-saving")?.querySelector("button.primary");
    if (button) setTimeout(() => button.click(), 60); // after the box has passed its text on
  });

  let [leftTabs, shownFor] = [];
  document.addEventListener("click", (event) => (leftTabs = event.target.closest(".tabs")), true);
  new MutationObserver(() => {
    const tabs = document.querySelector(".tabs");
    if (!tabs || tabs === shownFor) return;
    const current = tabs.querySelector(".current");
    if (!current) return;
    shownFor = tabs;
    current.setAttribute("aria-current", "page");
    tabs.scrollLeft = current.offsetLeft - tabs.offsetLeft - (tabs.clientWidth - current.offsetWidth) / 2;
    if (leftTabs && leftTabs !== tabs) current.focus({ preventScroll: true });
    leftTabs = null;
  }).observe(document.body, { childList: true, subtree: true });
})();
