// Plays a clip of pressures in the browser. The server is asked again only when the playhead leaves the clip.
(() => {
  const { element } = footfall;
  const MISSING = 255;
  const [LEFT, RIGHT] = [56, 16]; // the strip's margins; pressure.css gives the slider the same

  class Player {
    constructor(root) {
      Object.assign(this, { root, time: 0, playing: false, waiting: false });
      this.insoles = element("canvas", { className: "insoles", role: "img", ariaLabel: "Pressure under the feet" });
      this.strip = element("canvas", { className: "strip", role: "img", ariaLabel: "Average pressure, with the playhead" });
      this.button = element("button", { className: "button primary", onclick: () => this.play(!this.playing) }, "Play");
      this.scrubber = element("input", { type: "range", step: 0.01, ariaLabel: "Position in seconds" });
      this.scrubber.oninput = () => this.seek(Number(this.scrubber.value));
      this.strip.onclick = ({ offsetX }) => {
        const [first, last] = this.clip.span_s;
        this.seek(first + ((offsetX - LEFT) / (this.strip.clientWidth - LEFT - RIGHT)) * (last - first));
      };
      const speeds = [0.1, 0.25, 0.5, 1, 2].map((speed) => new Option(`${speed}× speed`, speed, false, speed === 0.5));
      this.speed = element("select", { className: "button", ariaLabel: "Playback speed" }, ...speeds);
      this.clock = element("output", { ariaLive: "off" });
      const controls = element("div", { className: "controls" }, this.button, this.clock, this.speed);
      root.replaceChildren(this.insoles, this.strip, this.scrubber, controls);
      new ResizeObserver(() => this.clip && this.draw()).observe(this.insoles);
    }

    get length() {
      return (this.clip.frames - 1) / this.clip.rate_hz;
    }

    load(clip) {
      Object.assign(this, { clip, waiting: false, feet: {} });
      for (const [side, foot] of Object.entries(clip.feet)) {
        const levels = Uint8Array.from(atob(foot.levels), (letter) => letter.charCodeAt(0));
        const frames = Array.from({ length: clip.frames }, (_, frame) => levels.subarray(frame * foot.count, (frame + 1) * foot.count));
        this.feet[side] = { ...foot, frames };
      }
      [this.scrubber.min, this.scrubber.max] = clip.span_s;
      if (clip.showing) this.speed.value = 0.25;
      this.seek(clip.fresh ? clip.start_s + Math.min(0.9, this.length / 2) : this.time);
      if (clip.showing && !matchMedia("(prefers-reduced-motion: reduce)").matches) this.play(true);
    }

    seek(time) {
      const { span_s: [first, last], start_s: start, rate_hz: rate, showing } = this.clip;
      this.time = Math.max(first, Math.min(time, last));
      if (!this.waiting && !showing && (this.time < start - 1e-6 || this.time > start + this.length + 1 / rate)) {
        this.waiting = true;
        footfall.set("player-wanted", { data: this.time - (this.playing ? 0 : this.length / 4) + Math.random() * -1e-3 });
      }
      this.draw();
    }

    play(playing) {
      this.playing = playing;
      this.button.textContent = playing ? "Pause" : "Play";
      cancelAnimationFrame(this.request);
      let before = performance.now();
      const tick = (now) => {
        if (!this.root.isConnected) return;
        const next = this.time + (this.waiting ? 0 : (Math.min(Math.max(now - before, 0), 200) / 1000) * this.speed.value);
        this.seek(next > this.clip.span_s[1] ? this.clip.span_s[0] : next);
        before = now;
        this.request = requestAnimationFrame(tick);
      };
      if (playing) this.request = requestAnimationFrame(tick);
    }

    draw() {
      const { start_s: start, rate_hz: rate, frames, top, unit } = this.clip;
      const frame = Math.max(0, Math.min(frames - 1, Math.round((this.time - start) * rate)));
      const now = {};
      for (const [side, foot] of Object.entries(this.feet)) {
        const trail = [];
        for (let at = frame; at >= 0 && at > frame - rate && foot.cop_x?.[at] != null; at--) trail.unshift([foot.cop_x[at], foot.cop_y[at]]);
        const levels = foot.frames[frame];
        const shares = levels[0] === MISSING ? null : Array.from(levels, (level) => level / (MISSING - 1));
        now[side] = { geometry: foot.geometry, shares, trail, pitch: foot.pitch?.[frame], roll: foot.roll?.[frame] };
      }
      footfall.drawInsoles(this.insoles, now, top, unit);
      this.drawStrip();
      this.scrubber.value = this.time;
      this.clock.textContent = `${this.time.toFixed(2)} s`;
    }

    // The strip spans what the slider does, so that the cursor stands over the slider's knob.
    drawStrip() {
      const { pen, width, height } = footfall.surface(this.strip);
      const { span_s: [first, last], strip = {}, unit } = this.clip;
      const highest = Math.max(1e-9, ...Object.values(strip).flatMap((line) => line.value));
      const x = (time) => LEFT + Math.max(0, Math.min(1, (time - first) / (last - first || 1))) * (width - LEFT - RIGHT);
      for (const [side, { time_s: times, value }] of Object.entries(strip)) {
        pen.beginPath();
        value.forEach((one, at) => {
          if (one !== null) pen[value[at - 1] == null ? "moveTo" : "lineTo"](x(times[at]), height - 4 - (one / highest) * (height - 28));
        });
        Object.assign(pen, { strokeStyle: footfall.SIDES[side][1], lineWidth: 1.1 });
        pen.stroke();
      }
      footfall.trace(pen, [[x(this.time), 18], [x(this.time), height]]);
      Object.assign(pen, { strokeStyle: "#1c2b33", lineWidth: 2 });
      pen.stroke();
      footfall.write(pen, Number(highest.toPrecision(2)), LEFT - 8, 32, { align: "right" });
      footfall.write(pen, unit, LEFT - 8, height / 2 + 14, { align: "right" });
      footfall.write(pen, 0, LEFT - 8, height - 2, { align: "right" });
      for (const [share, align] of [[0, "left"], [0.5, "center"], [1, "right"]]) {
        const time = first + share * (last - first);
        footfall.write(pen, `${time.toFixed(1)} s`, x(time), 12, { align });
      }
    }
  }

  dash_clientside.footfall.play = (clip) => {
    if (clip) footfall.whenPresent("player", (root) => (root.player ??= new Player(root)).load(clip));
    return dash_clientside.no_update;
  };
})();
