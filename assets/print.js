// Tells print.css how wide the figures were drawn.
addEventListener("beforeprint", () => {
  const PAPER_PX = 700; // A4 or Letter, within the margins
  const width = document.querySelector("main").clientWidth;
  const columns = document.querySelector(".columns:not(.pair, .thirds, .third)");
  const set = (name, value) => document.documentElement.style.setProperty(name, value);
  set("--screen-width", `${width}px`);
  set("--print-scale", Math.min(PAPER_PX / width, 1));
  for (const view of document.querySelectorAll(".views > *")) {
    view.style.setProperty("--screen-figure-height", `${view.querySelector(".dash-graph").clientHeight}px`);
  }
  if (columns) set("--screen-columns", getComputedStyle(columns).gridTemplateColumns);
});
