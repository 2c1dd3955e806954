// Draws each live frame, sounds the weight-bearing cue, and asks for the next frame.
(() => {
  const { element } = footfall;
  const PAUSE_MS = 90; // between frames: about as often as batches arrive
  const IDLE_PAUSE_MS = 600; // between frames while nothing arrives
  const LOST_MS = 2500; // a frame takes a fraction of this, so the server is taken to be away
  const CUE_MS = 900; // the tile stays red for about one stride
  const CUE_WITHIN_S = 2; // a beep any later would be taken for another step's
  const RELIEVED_SHARE = 0.5; // of the limit: a load that stays above this is still the same loading
  const PEAK_SHOWN_S = 2.5; // longer than a slow stride, so the tile does not blink
  const BEEP_HZ = 880; // carries over voices, even from a laptop's speaker
  const BEEP_S = 0.18; // over before the next step
  const BEEP_GAIN = 0.25; // of full volume: heard, and not startling
  const GRAVITY_N_PER_KG = 9.80665;
  const STATES = {
    live: "Connected",
    quiet: "No data is arriving. Waiting for the device…",
    silent: "The device went silent. What it sent is saved as a session, and it may still come back.",
    stopped: "Stopped. Saving the session…",
    saved: "Saved.",
    ended: "The stream has ended, and left no session.",
    lost: "The server cannot be reached. Trying again…",
  };
  let timer = null;
  let sound = null;
  let muted = false;

  function beep() {
    if (muted) return;
    sound ??= new AudioContext();
    const [tone, volume] = [new OscillatorNode(sound, { frequency: BEEP_HZ }), new GainNode(sound, { gain: BEEP_GAIN })];
    tone.connect(volume).connect(sound.destination);
    tone.start();
    tone.stop(sound.currentTime + BEEP_S);
  }

  document.addEventListener("click", (event) => {
    if (event.target.id !== "live-mute") return;
    muted = !muted;
    event.target.textContent = muted ? "Unmute" : "Mute";
  });

  function showState(state) {
    const line = document.getElementById("live-state");
    if (line && line.className !== state) Object.assign(line, { className: state, textContent: STATES[state] });
  }

  function askAfter(delay) {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = null;
      if (!document.getElementById("live-state")) return;
      // A server that refuses this tab's samples, as after a logout, sends no frames either. It is not away, and the
      // recorder's panel says what to do.
      const isRefused = Boolean(footfall.recording()?.refusal);
      if (delay === LOST_MS && !isRefused) showState("lost");
      footfall.set("live-due", { data: { at: Date.now(), recording: footfall.recording()?.session } });
      askAfter(LOST_MS);
    }, delay);
  }

  // If a page's very first request fails, no frame comes to ask for the next.
  setInterval(() => !timer && document.getElementById("live-state") && askAfter(LOST_MS), LOST_MS);

  // Follows one foot's load through its new samples. A loading begins above the limit, and ends when it has eased off.
  function follow(loading, loads, limitKg, onOver) {
    for (const [time, newtons] of loads.filter(([time]) => time > loading.seen)) {
      const kg = newtons / GRAVITY_N_PER_KG;
      if (kg > limitKg && !loading.isOver) onOver(time);
      loading.isOver = kg > (loading.isOver ? RELIEVED_SHARE * limitKg : limitKg);
      loading.seen = time;
    }
  }

  // Returns the tile's value and detail. `watch` remembers, for this page, which loadings have sounded.
  function cue(frame, watch, limitKg, foot) {
    if (frame.load_unit !== "N") return ["–", "needs sensors calibrated in force"];
    const feet = Object.entries(frame.feet).filter(([side]) => foot === "both" || side === foot || side === "unknown");
    if (!feet.length) return ["–", "that foot is not sending"];
    if (watch.of !== `${limitKg} ${foot}`) Object.assign(watch, { of: `${limitKg} ${foot}`, count: 0, loadings: {} });
    for (const [side, { loads = [] }] of limitKg ? feet : []) {
      const loading = (watch.loadings[side] ??= { seen: frame.time_s - CUE_WITHIN_S });
      if (loading.seen > frame.time_s + CUE_WITHIN_S) loading.seen = -Infinity; // the device's clock began again
      const warn = () => Object.assign(watch, { until: Date.now() + CUE_MS, side });
      follow(loading, loads, limitKg, (time) => {
        watch.count += 1;
        warn();
        if (time > frame.time_s - CUE_WITHIN_S) beep();
      });
      if (frame.state === "live" && loads.at(-1)?.[1] / GRAVITY_N_PER_KG > limitKg) warn();
    }
    if (Date.now() < watch.until) return ["Over the limit", `${footfall.SIDES[watch.side][0]} · ${watch.count} so far`];
    const recent = feet.flatMap(([, { loads = [] }]) => loads).filter(([time]) => time > frame.time_s - PEAK_SHOWN_S);
    const peak = recent.length ? `${Math.round(Math.max(...recent.map(([, newtons]) => newtons)) / GRAVITY_N_PER_KG)} kg` : "–";
    return [peak, limitKg ? `limit ${Math.round(limitKg)} kg · ${watch.count} over so far` : "set a limit below for a cue"];
  }

  function tile(title, value, detail, kind = "") {
    const parts = [["muted", title], ["figure", value], ["muted", detail]];
    return element("div", { className: `tile ${kind}` }, ...parts.map(([className, words]) => element("div", { className }, words)));
  }

  function draw(root, frame, limitKg, foot, fault) {
    root.watch ??= { count: 0, until: 0 };
    const feet = {};
    for (const [side, { geometry, values, cop }] of Object.entries(frame.feet)) {
      const shares = frame.state === "live" && values ? values.map((value) => value / (frame.top || 1)) : null;
      feet[side] = { geometry, shares, trail: shares && cop?.[0] != null ? [cop] : [] };
    }
    const canvas = root.firstChild ?? root.appendChild(element("canvas", { role: "img", ariaLabel: "Pressure under the feet now" }));
    footfall.drawInsoles(canvas, feet, frame.top, frame.unit);
    const load = fault ? ["–", fault] : cue(frame, root.watch, limitKg, foot);
    root.dataset.time = frame.time_s;
    document.getElementById("live-tiles").replaceChildren(
      tile("Steps", frame.steps.toLocaleString("en"), frame.estimated ? "estimated from one insole" : "both feet"),
      tile("Cadence", frame.cadence_spm ? Math.round(frame.cadence_spm) : "–", "steps a minute"),
      tile("Time", `${Math.floor(frame.time_s / 60)}:${String(Math.floor(frame.time_s % 60)).padStart(2, "0")}`, frame.simulated ? "of simulated data" : "since the first sample"),
      tile("Peak load", ...load, Date.now() < root.watch.until ? "over" : ""),
    );
  }

  dash_clientside.footfall.live = (frame, limit, unit, mass, foot, bounds) => {
    const typed = (text) => parseFloat(String(text ?? "").replace(",", "."));
    const outside = (text, { low, high, rule }) => (typed(text) < low || typed(text) > high) && rule;
    const lacksMass = typed(limit) && !typed(mass) && "A limit in % needs the body mass.";
    const fault = outside(limit, bounds.weight_limit) || (unit !== "kg" && (outside(mass, bounds.body_mass_kg) || lacksMass));
    const limitKg = unit === "kg" ? typed(limit) : (typed(limit) * typed(mass)) / 100;
    if (!frame) return askAfter(LOST_MS);
    const recorder = footfall.recording();
    if (recorder?.session === frame.stream && ["stopped", "saved", "ended"].includes(frame.state)) recorder?.hearOfStop();
    footfall.whenPresent("live-insoles", (root) => {
      showState(frame.state);
      const reading = document.getElementById("live-reading");
      if (reading && reading.textContent !== (frame.reading ?? "")) reading.textContent = frame.reading ?? "";
      if (frame.feet) draw(root, frame, limitKg, foot, fault);
      askAfter(frame.state === "live" ? PAUSE_MS : IDLE_PAUSE_MS);
    });
  };
})();
