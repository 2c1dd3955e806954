// One recording from an insole: bytes to lines, and lines to the server in numbered batches, held through an outage.
(() => {
  const [BATCH_MS, BACKLOG_MS, LONGEST_WAIT_MS, TIMEOUT_MS, RECONNECT_MS] = [100, 40, 3000, 15000, 1000];
  const [BATCH_LINES, BATCH_CHARACTERS, BATCH_S] = [1000, 100_000, 5];
  const [LINE_CHARACTERS, HELD_CHARACTERS, LINE_OVERHEAD] = [65_536, 100_000_000, 60];
  const [STEADY_LINES, BANNER_LINES, SHOWN_LINES] = [10, 5000, 6];
  const weight = (lines) => lines.reduce((sum, line) => sum + line.text.length + LINE_OVERHEAD, 0);

  footfall.Recorder = class {
    activity = "";
    connected = false;
    ended = null; // "saved", "stopped" on the server, or "abandoned"
    heard = false;
    overflowed = false;
    recent = [];
    refusal = "";
    session = null;
    stopping = false;
    waiting = ""; // why the server has not taken the current batch

    #afterFeed = false;
    #alarm;
    #began = performance.now();
    #cut = false;
    #decoder = new TextDecoder();
    #held = 0;
    #key = crypto.randomUUID();
    #link;
    #part = 0;
    #queue = [];
    #rest = "";
    #spoilt = false;
    #steady = 0;

    constructor(name, link) {
      this.name = name;
      this.use(link, true);
      this.#send();
    }

    get seconds() {
      return (performance.now() - this.#began) / 1000;
    }

    // Nothing is sent until lines with numbers come, so a wrong speed or port leaves nothing on the server.
    get isSteady() {
      return this.#steady >= STEADY_LINES;
    }

    async use(link, isOpen = false) {
      this.#link?.close();
      this.#link = link;
      for (; this.#link === link; isOpen = false) {
        if (isOpen || (await link.open().then(() => true, () => false))) {
          this.connected = this.#link === link;
          await link.read(this).catch(() => null);
          this.connected = false;
          this.cut();
        }
        await new Promise((resume) => setTimeout(resume, RECONNECT_MS));
      }
    }

    // A packet may end within a line, and within a character.
    bytes(chunk) {
      if (!this.#link) return;
      const pieces = (this.#rest + this.#decoder.decode(chunk, { stream: true }).replaceAll("\0", "")).split(/([\r\n])/);
      [this.#rest, this.heard] = [pieces.pop(), true];
      for (let at = 0; at < pieces.length; at += 2) this.#endLine(pieces[at], pieces[at + 1]);
      if (this.#rest.length > LINE_CHARACTERS) this.spoil();
      if (performance.now() >= this.#alarm?.at) this.#alarm.ring(); // a hidden tab's timers are slow
    }

    // The line under way is damaged.
    spoil() {
      [this.#rest, this.#spoilt, this.heard] = ["", true, true];
    }

    // An unknown stretch is missing, so what comes next begins a new part.
    cut() {
      [this.#rest, this.#spoilt, this.#afterFeed, this.#cut, this.#decoder] = ["", false, false, true, new TextDecoder()];
    }

    stop() {
      this.#link?.close();
      [this.#link, this.stopping] = [null, true];
      if (!this.isSteady) this.ended ??= "abandoned";
    }

    end(how) {
      this.ended ??= how;
      this.stop();
      this.retry();
    }

    retry() {
      this.refusal = "";
      this.#alarm?.ring();
    }

    // An empty line may part the frames of a grid. It takes two line feeds, since devices add returns as they please.
    #endLine(text, mark) {
      const isEmpty = !text.trim() && !this.#spoilt;
      if (isEmpty && mark === "\n" && this.#afterFeed) this.#add("");
      else if (!isEmpty && !this.#spoilt && text.length <= LINE_CHARACTERS) this.#add(text);
      [this.#afterFeed, this.#spoilt] = [mark === "\n" || (isEmpty && this.#afterFeed), false];
    }

    #add(text) {
      const line = { at: Math.round(this.seconds * 1e4) / 1e4, cut: this.#cut, activity: this.activity, text };
      this.#queue.push(line);
      [this.#cut, this.#held] = [false, this.#held + weight([line])];
      if (!this.isSteady && text) {
        this.recent = [...this.recent, text.slice(0, 160)].slice(-SHOWN_LINES);
        this.#steady += /\d/.test(text) && !/[\ufffd\x01-\x08\x0e-\x1f]/.test(text) ? 1 : this.#steady && -1;
      }
      if (this.#held > HELD_CHARACTERS || (!this.isSteady && this.#queue.length > BANNER_LINES)) {
        this.#held -= weight(this.#queue.splice(0, Math.floor(this.#queue.length / 10)));
        [this.#queue[0].cut, this.overflowed] = [true, this.isSteady];
      }
    }

    #batch() {
      let [count, characters] = [0, 0];
      for (const line of this.#queue) {
        if (count === BATCH_LINES || characters > BATCH_CHARACTERS || line.at > this.#queue[0].at + BATCH_S) break;
        [count, characters] = [count + 1, characters + line.text.length];
      }
      const lines = this.#queue.splice(0, count);
      this.#held -= weight(lines);
      return lines.map(({ at, cut, activity, text }) => [at, (this.#part += cut), activity, text]);
    }

    #pause(ms) {
      return new Promise((ring) => {
        this.#alarm = { at: performance.now() + ms, ring };
        setTimeout(ring, ms);
      });
    }

    async #send() {
      for (let seq = 0; !this.ended; ) {
        const began = performance.now();
        if (this.isSteady && this.#queue.length) await this.#post({ seq: seq++, name: this.name, lines: this.#batch() });
        else if (this.stopping && (await this.#post({ seq, lines: [], last: true }))) this.end("saved");
        const isBehind = this.#queue[0]?.at < this.seconds - 1;
        await this.#pause(Math.max((isBehind ? BACKLOG_MS : BATCH_MS) - (performance.now() - began), 0));
      }
    }

    // The very same batch is sent until it is acknowledged. A refusal waits for the user, and loses nothing.
    async #post(batch) {
      const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(batch) };
      for (let wait = 200; !this.ended; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
        if (!this.refusal) {
          const signal = AbortSignal.timeout(TIMEOUT_MS);
          const reply = await footfall.request(`/connect/${this.#key}/lines`, { ...options, signal }).catch(() => null);
          const answer = (await reply?.json().catch(() => null)) ?? {};
          if (reply?.ok && answer.session) {
            [this.session, this.waiting] = [answer.session, ""];
            return true;
          }
          if (reply?.status === 409) this.end("stopped");
          else if (reply?.status === 401) this.refusal = "You are logged out. Log in again in another tab.";
          else if (!reply || reply.ok || reply.status >= 500 || reply.status === 429) this.waiting = answer.error ?? "The server cannot be reached.";
          else this.refusal = answer.error ?? `The server refused the samples (HTTP ${reply.status}).`;
        }
        await this.#pause(wait);
      }
      return false;
    }
  };
})();
