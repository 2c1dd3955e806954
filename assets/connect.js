// The Connect page, and the panel of a recording, which goes on while the user moves between Footfall's pages.
(() => {
  const { element } = footfall;
  const TICK_MS = 250; // the panel follows the recorder without a lag that shows
  const PATIENCE_S = 4; // a board that restarts on being connected is printing by then
  const HIGHEST_BAUD = 2 ** 32 - 1; // Web Serial takes the speed as an unsigned 32-bit number
  const WAKE_AGAIN_MS = 10_000; // sooner than a screen dims, without pestering a browser that is saving its battery
  const LINUX_ADVICE = "On Linux, turn it on at chrome://flags/#enable-web-bluetooth and restart the browser.";
  const byId = (id) => document.getElementById(id);
  let current = null;
  let busy = false;

  function lacking(way) {
    if (!isSecureContext) return "A browser connects only from a page on HTTPS, or from the server’s own computer.";
    if (navigator[way]) return "";
    if (way === "serial") return "This browser has no Web Serial.";
    const isChromiumOnLinux = navigator.userAgentData?.platform === "Linux";
    return `This browser has no Web Bluetooth.${isChromiumOnLinux ? ` ${LINUX_ADVICE}` : ""}`;
  }

  dash_clientside.footfall.connect = (ways) => {
    const lacks = ways.map(lacking);
    const areDisabled = [...lacks, lacking("bluetooth")].map(Boolean);
    return [...areDisabled, ...lacks.map((words) => words && `${words} The commands below are another way in.`)];
  };

  // Closing the browser's list is a NotFoundError, and so is having no Bluetooth at all.
  async function choose(way, settings) {
    try {
      return await footfall.links[way](settings);
    } catch (error) {
      if (error.name !== "NotFoundError") throw new Error("The browser’s settings do not let this page connect to devices.");
      if (way === "bluetooth" && (await navigator.bluetooth.getAvailability?.()) === false) throw new Error("Bluetooth is not available on this device.");
      return null;
    }
  }

  async function start(way, everyDevice = false) {
    const say = (words, className) => byId("connect-status")?.replaceChildren(...(words ? [element("p", { className }, words)] : []));
    const settings = { baudRate: Number(byId("connect-baud").value), everyDevice };
    const [name, activities] = [byId("connect-name").value.trim(), JSON.parse(byId("recorder-slot").dataset.activities)];
    busy = true;
    try {
      const isSpeed = Number.isInteger(settings.baudRate) && settings.baudRate > 0 && settings.baudRate <= HIGHEST_BAUD;
      if (way === "serial" && !isSpeed) throw new Error("The speed is a whole number, such as 115200.");
      const link = await choose(way, settings);
      if (!link) return say("");
      say("Connecting…", "note");
      await link.open();
      say("");
      current = new Panel(new footfall.Recorder(name || link.name || "", link), activities, () => choose(way, settings));
    } catch (error) {
      say(error.message, "alert");
    } finally {
      busy = false;
    }
  }

  function trouble(recorder) {
    if (recorder.refusal) return `${recorder.refusal} Samples are kept while this tab is open.`;
    if (recorder.waiting) return `${recorder.waiting} ${recorder.overflowed ? "The oldest samples are being lost." : "Samples are kept and will be sent; leave this tab open."}`;
    if (recorder.stopping) return "";
    if (recorder.gaveUp) return `${recorder.linkFault} Then choose it again.`;
    if (!recorder.connected) return `${recorder.linkFault || "The insole has dropped out."} Reconnecting… The time between will be a gap.`;
    if (recorder.isSteady || recorder.seconds < PATIENCE_S) return "";
    return recorder.heard ? "These are not lines of numbers. If they look garbled, cancel and try another speed." : "Nothing has come yet. Check that the device is printing.";
  }

  // The browser lets go of the lock whenever the page is hidden, and may do so at any other time.
  class ScreenLock {
    #askAt = 0;
    #isWanted = true;
    #sentinel = null;

    async keep() {
      if (document.hidden) this.#askAt = 0;
      if (document.hidden || this.#sentinel?.released === false || performance.now() < this.#askAt) return;
      this.#askAt = performance.now() + WAKE_AGAIN_MS;
      const granted = await navigator.wakeLock?.request("screen").catch(() => null);
      if (this.#isWanted && this.#sentinel?.released !== false) this.#sentinel = granted;
      else granted?.release();
    }

    release() {
      this.#isWanted = false;
      this.#sentinel?.release();
    }
  }

  class Panel {
    screenLock = new ScreenLock();
    #shown = false;

    constructor(recorder, activities, chooseAgain) {
      const button = (words, onclick, kind = "") => element("button", { className: `button ${kind}`, onclick }, words);
      const mark = (key) => {
        recorder.activity = recorder.activity === key ? "" : key;
        this.draw();
      };
      const again = async () => {
        const link = await chooseAgain().catch((error) => void footfall.announce("failed", [error.message]));
        if (link && !recorder.connected && !recorder.stopping) recorder.use(link);
      };
      this.recorder = recorder;
      this.marks = Object.entries(activities).map(([key, title]) => element("button", { value: key, onclick: () => mark(key) }, title));
      this.parts = {
        words: element("p", { role: "status" }),
        again: button("Choose it again", again),
        retry: button("Try again", () => recorder.retry()),
        abandon: button("Give up", () => confirm("Lose the samples that have not been sent?") && recorder.end("abandoned"), "danger"),
        cancel: button("Cancel", () => recorder.end("abandoned")),
        back: button("Back to the live page", () => this.#showLive()),
        lines: element("pre", { ariaLabel: "The latest lines" }),
        marks: element("div", { className: "marks", role: "group", ariaLabel: "Mark the activity" }, element("span", { className: "muted" }, "Mark the activity"), ...this.marks),
      };
      const { lines, marks, ...state } = this.parts;
      const news = element("div", { className: "news" }, ...Object.values(state));
      this.root = element("section", { id: "recorder", ariaLabel: "Recording" }, news, lines, marks);
      this.timer = setInterval(() => this.draw(), TICK_MS);
      this.draw();
    }

    get isOnOwnPage() {
      return byId("recorder-slot")?.dataset.stream === this.recorder.session;
    }

    #showLive() {
      footfall.set("go", { href: `/live/${this.recorder.session}` });
    }

    draw() {
      const { recorder, parts, root, isOnOwnPage } = this;
      if (recorder.ended) return this.#close();
      this.screenLock.keep();
      if (recorder.session && !this.#shown) {
        this.#shown = true;
        this.#showLive();
      }
      const place = isOnOwnPage || byId("connect-status") ? byId("recorder-slot") : document.body;
      if (root.parentNode !== place) place.append(root);
      const problem = trouble(recorder);
      const usual = recorder.stopping ? "Sending the last samples…" : !recorder.session ? "Connected. Waiting for the first samples…" : isOnOwnPage ? "" : "An insole is being recorded.";
      const words = problem || usual;
      if (parts.words.textContent !== words) parts.words.textContent = words;
      parts.lines.textContent = recorder.recent.join("\n");
      root.className = problem ? "troubled" : "";
      const shown = {
        words,
        again: !recorder.connected && !recorder.stopping,
        retry: recorder.refusal,
        abandon: recorder.refusal || (recorder.waiting && recorder.stopping),
        cancel: !recorder.session,
        back: recorder.session && !isOnOwnPage,
        lines: !recorder.session && recorder.recent.length,
        marks: isOnOwnPage && !recorder.stopping,
      };
      for (const [name, part] of Object.entries(parts)) part.hidden = !shown[name];
      for (const mark of this.marks) mark.ariaPressed = String(mark.value === recorder.activity);
    }

    #close() {
      clearInterval(this.timer);
      this.screenLock.release();
      this.root.remove();
      current = null;
      const { ended, refusal, session, stoppedElsewhere } = this.recorder;
      if (ended === "rejected") footfall.announce("failed", [`${refusal} The recording has ended, and the insole is disconnected.`]);
      if (ended === "saved" && stoppedElsewhere) {
        const words = "The recording was stopped from another page, and the insole is disconnected. What this tab still held has been sent. ";
        const whole = element("a", { href: `/live/${session}` }, "Open the whole session");
        footfall.announce("done", this.isOnOwnPage ? [words] : [words, whole]);
      }
    }
  }

  footfall.recording = () => current?.recorder;

  // The live page's own Stop would end the stream before this tab had sent its last lines.
  document.addEventListener("click", (event) => {
    const { id } = event.target;
    const stops = id === "live-stop" && current?.isOnOwnPage;
    if (stops) current.recorder.stop();
    if (stops || (id === "log-out" && current && !confirm("An insole is being recorded. Log out and end the recording?"))) event.stopPropagation();
    else if (id === "log-out") current?.recorder.end("abandoned");
    else if (/^connect-(serial|bluetooth)$/.test(id) && !current && !busy) start(id.slice("connect-".length));
    else if (id === "connect-every" && !current && !busy) start("bluetooth", true);
  }, true);
  document.addEventListener("visibilitychange", () => current?.screenLock.keep());
  addEventListener("beforeunload", (event) => current && !current.recorder.ended && event.preventDefault());
})();
