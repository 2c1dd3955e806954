// A button with data-copy puts that text on the clipboard. Without HTTPS, only the older command can.
document.addEventListener("click", async ({ target: button }) => {
  const text = button.dataset?.copy;
  if (!text) return;
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  const box = footfall.element("textarea", { value: text });
  if (!copied) {
    document.body.append(box);
    box.select();
  }
  button.dataset.said = copied || document.execCommand("copy") ? "Copied" : "Not allowed";
  box.remove();
  button.focus();
  setTimeout(() => delete button.dataset.said, 2000);
});
