// Dash's slider gives its knob no name, so the knob takes that of the label in its group.
new MutationObserver(() => {
  for (const knob of document.querySelectorAll("[role=group] [role=slider]:not([aria-labelledby])")) {
    const label = knob.closest("[role=group]").querySelector("label[id]");
    if (label) knob.setAttribute("aria-labelledby", label.id);
  }
}).observe(document.body, { childList: true, subtree: true });
