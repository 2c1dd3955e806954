// Turns zooming, panning and dragging on a graph into the page's state, with no trip to the server.
(() => {
  const range = (relayout) => relayout?.["xaxis.range[0]"] !== undefined && [0, 1].map((end) => relayout[`xaxis.range[${end}]`]);

  Object.assign(dash_clientside.footfall, {
    zoom(relayout, state, selection) {
      if (!range(relayout) && !relayout?.["xaxis.autorange"]) return dash_clientside.no_update;
      const window = range(relayout) ? range(relayout).map((time) => Math.max(Number(time.toFixed(3)), 0)) : null;
      return { id: state.id, window, activity: selection?.id === state.id ? selection.activity : null };
    },

    // The address is replaced, not added to, so that Back leaves the tab and does not undo each zoom.
    address(address) {
      if (address?.split("?")[0] === location.pathname) history.replaceState(history.state, "", address);
    },

    pan(relayout, atCursor, selection) {
      const window = dash_clientside.callback_context.triggered_id === "counting-at-cursor" ? atCursor : range(relayout);
      return window ? { window, from: selection ?? null } : dash_clientside.no_update;
    },

    // Thresholds are drawn in pairs, Γ first, so a shape's number tells which was moved.
    drag(relayout, highOnly) {
      const moves = Object.entries(relayout ?? {}).filter(([name]) => /^shapes\[\d+]\.y[01]$/.test(name));
      const typed = [dash_clientside.no_update, dash_clientside.no_update];
      if (moves.length) {
        const level = moves.reduce((sum, [, value]) => sum + value, 0) / moves.length;
        typed[highOnly ? 0 : moves[0][0].match(/\d+/)[0] % 2] = String(Number(level.toPrecision(3)));
      }
      return typed;
    },
  });
})();
