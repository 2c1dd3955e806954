// Sends dropped or chosen files in slices, with progress. An interrupted upload carries on where it stopped:
// by itself while the page is open, or when the same files are dropped again.
(() => {
  const { element, request } = footfall;
  const RETRY_FOR_MS = 5 * 60 * 1000;
  const STAY_FOR_MS = 2500; // an import that takes longer gets a page of its own, with progress and Cancel
  const ASK_EVERY_MS = 50;
  let current = null;

  class Refusal extends Error {}

  const show = (...parts) => document.getElementById("upload-status")?.replaceChildren(...parts);

  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

  const patient = () => document.getElementById("drop-zone")?.dataset.patient ?? "";

  async function call(address, options, upload) {
    for (const began = Date.now(); ; await pause(1500)) {
      if (upload.cancelled) throw new Refusal("The upload was cancelled.");
      const reply = await request(address, options).catch(() => null);
      if (reply?.ok) return reply.json();
      if (reply && (reply.status < 500 || reply.status === 507)) {
        const answer = await reply.json().catch(() => ({}));
        throw new Refusal(answer.error ?? `The server refused the upload (HTTP ${reply.status}).`);
      }
      if (Date.now() - began > RETRY_FOR_MS) throw new Error("The server cannot be reached. Drop the same files again to carry on.");
      upload.words.textContent = "The connection was lost. Trying again…";
    }
  }

  // File names may name a patient, so only a digest of them is kept in the browser.
  function keyFor(files) {
    let digest = 0;
    for (const letter of files.map((file) => file.name).join()) digest = (digest * 31 + letter.codePointAt(0)) | 0;
    return `upload ${patient()} ${digest} ${files.map((file) => `${file.size}/${file.lastModified}`)}`;
  }

  async function open(files, key, upload) {
    const earlier = localStorage.getItem(key);
    const job = earlier && (await call(`/uploads/${earlier}`, {}, upload).catch(() => null));
    if (job?.state === "receiving") return job;
    const body = JSON.stringify({ patient: patient(), files: files.map(({ name, size }) => ({ name, size })) });
    return call("/uploads", { method: "POST", headers: { "Content-Type": "application/json" }, body }, upload);
  }

  async function slice(file, start, end) {
    try {
      return await file.slice(start, end).arrayBuffer();
    } catch {
      throw new Refusal(`${file.name} cannot be read. If it is a folder, drop the files inside it.`);
    }
  }

  // Plotly takes about as long to load as a short file to import, so both happen at once. Dash uses one that it finds.
  let plotlyLoaded = null;
  function loadPlotly() {
    plotlyLoaded ??= new Promise((done) => {
      if (window.Plotly || !window._dashPlotlyJSURL) done();
      else document.head.append(element("script", { src: window._dashPlotlyJSURL, onload: done, onerror: done }));
    });
    return plotlyLoaded;
  }

  // Where to go once a short import has ended: straight to its session, if there is nothing to say about it.
  async function pageAfter(job, upload) {
    const until = Date.now() + STAY_FOR_MS;
    while (["queued", "running"].includes(job.state) && Date.now() < until) {
      await pause(ASK_EVERY_MS);
      job = await call(`/uploads/${job.id}`, {}, upload);
    }
    return job.page;
  }

  async function send(files) {
    if (current || !files.length) return;
    for (const earlier of document.querySelectorAll("main [role=alert]")) earlier.hidden = true; // of the last files
    const upload = (current = { words: element("p", {}, "Starting…") });
    const total = files.reduce((sum, file) => sum + file.size, 0) || 1;
    const bar = element("progress", { max: total, value: 0, ariaLabel: "Upload progress" });
    show(upload.words, bar, element("button", { className: "button quiet", onclick: () => (upload.cancelled = true) }, "Cancel"));
    const key = keyFor(files);
    let job;
    try {
      job = await open(files, key, upload);
      localStorage.setItem(key, job.id);
      for (const [number, file] of files.entries()) {
        while (job.received[number] < file.size) {
          const offset = job.received[number];
          const body = await slice(file, offset, offset + job.slice_bytes);
          const answer = await call(`/uploads/${job.id}/${number}?offset=${offset}`, { method: "PUT", body }, upload);
          job.received[number] = answer.received;
          bar.value = job.received.reduce((sum, bytes) => sum + bytes);
          upload.words.textContent = `Uploading ${file.name}… ${Math.floor((100 * bar.value) / total)}%`;
        }
      }
      job = await call(`/uploads/${job.id}/finish`, { method: "POST" }, upload);
      localStorage.removeItem(key);
      upload.words.textContent = "Reading…";
      show(upload.words, bar);
      const [href] = await Promise.all([pageAfter(job, upload).catch(() => `/import/${job.id}`), loadPlotly()]);
      show();
      footfall.set("go", { href });
    } catch (error) {
      if (error instanceof Refusal && job) {
        localStorage.removeItem(key);
        request(`/uploads/${job.id}`, { method: "DELETE" }).catch(() => null);
      }
      show(element("p", { className: upload.cancelled ? "note" : "alert" }, error.message));
    } finally {
      current = null;
    }
  }

  document.addEventListener("click", (event) => {
    if (event.target.id !== "choose-files") return;
    const picker = element("input", { type: "file", multiple: true, onchange: () => send([...picker.files]) });
    picker.click();
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", name === "dragover");
      if (name === "drop" && document.getElementById("drop-zone")) send([...event.dataTransfer.files]);
    });
  }
})();
