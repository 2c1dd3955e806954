// What the other scripts share, and the page-wide behaviour: tooltips, logging out, the tour's keys.
window.footfall = {
  element(tag, properties = {}, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  },

  request(address, options = {}) {
    const token = document.cookie.match(/(?:^|; )_csrf_token=([^;]*)/);
    const headers = { ...options.headers, ...(token && { "X-CSRFToken": token[1] }) };
    return fetch(address, { ...options, headers });
  },

  set(id, properties) {
    window.dash_clientside.set_props(id, properties);
  },

  // Dash may run a callback just before the element that it concerns is on the page.
  whenPresent(id, use, tries = 60) {
    const node = document.getElementById(id);
    if (node) use(node);
    else if (tries) requestAnimationFrame(() => footfall.whenPresent(id, use, tries - 1));
  },
};
window.dash_clientside = { ...window.dash_clientside, footfall: {} };

(() => {
  const plainFetch = window.fetch;
  window.fetch = async (...request) => {
    const reply = await plainFetch(...request);
    if (reply.status !== 401) return reply;
    // Leaving would end a recording, whose own panel asks for a login. Meanwhile Dash is told that nothing has changed.
    if (footfall.recording?.()) return reply.url.includes("/_dash-update-component") ? new Response(null, { status: 204 }) : reply;
    location.assign(`/login?next=${encodeURIComponent(location.pathname + location.search)}`);
    return reply;
  };

  let tip;
  const explain = (event) => {
    tip?.remove();
    const term = event.target.closest?.("[data-tip]");
    if (!term) return;
    tip = footfall.element("div", { className: "tip", role: "tooltip" }, term.dataset.tip);
    document.body.append(tip);
    const box = term.getBoundingClientRect();
    const below = box.bottom + tip.offsetHeight + 12 < innerHeight;
    tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${below ? box.bottom + 6 : box.top - tip.offsetHeight - 6}px`;
  };
  for (const name of ["mouseover", "focusin"]) document.addEventListener(name, explain);
  document.addEventListener("wheel", () => tip?.remove(), { passive: true });

  document.addEventListener("click", async (event) => {
    for (const menu of document.querySelectorAll("details.menu[open]")) {
      if (!menu.firstChild.contains(event.target)) menu.open = false;
    }
    if (event.target.closest("a[href]")) for (const toast of document.querySelectorAll(".toast")) toast.hidden = true;
    if (event.target.id === "log-out") {
      await footfall.request("/logout", { method: "POST" });
      sessionStorage.clear();
      location.assign("/login");
    }
  });

  // Typing in a form that is marked "needs-saving" is not lost to a stray click on a link.
  const unsaved = () => document.querySelector(".needs-saving[data-unsaved]");
  document.addEventListener("input", (event) => event.target.closest(".needs-saving")?.toggleAttribute("data-unsaved", true));
  document.addEventListener("click", (event) => {
    if (event.target.closest(".needs-saving button.button")) unsaved()?.removeAttribute("data-unsaved");
    if (event.target.closest("a[href^='/']:not([href^='/download'])") && unsaved() && !confirm("Leave without saving your changes?")) {
      event.preventDefault();
      event.stopPropagation();
    }
  }, true);

  const tourKeys = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back", Escape: "leave" };
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") tip?.remove();
    if (!event.target.matches("input, select") && !event.altKey) document.getElementById(`tour-${tourKeys[event.key]}`)?.click();
  });
})();

// Dash's dropdown gives keyboard focus to an input that is hidden from screen readers and has no name.
new MutationObserver(() => {
  for (const target of document.querySelectorAll(".dash-dropdown-focus-target[aria-hidden]")) {
    const { id } = target.nextElementSibling;
    target.removeAttribute("aria-hidden");
    target.setAttribute("aria-roledescription", "drop-down list");
    target.setAttribute("aria-labelledby", `${id}-label ${id}-value`);
  }
}).observe(document.body, { childList: true, subtree: true });
