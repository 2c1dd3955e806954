// A workbook can take some seconds to make, and a browser shows nothing until its first byte; so the page says so.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href*='/tables.xlsx']");
  if (!link) return;
  event.preventDefault();
  const bar = footfall.element("progress", { ariaLabel: "Progress" });
  const notice = footfall.element("p", { className: "toast working", role: "status" }, "Making the workbook…", bar);
  document.body.append(notice);
  try {
    const reply = await footfall.request(link.href, { headers: { Accept: "application/json" } });
    if (!reply.ok) throw new Error((await reply.json().catch(() => ({}))).error ?? "The workbook could not be made.");
    const named = reply.headers.get("Content-Disposition");
    const [, encoded] = named.match(/filename\*=UTF-8''([^;]+)/) ?? [];
    const download = encoded ? decodeURIComponent(encoded) : named.match(/filename="?([^";]+)/)[1];
    const href = URL.createObjectURL(await reply.blob());
    footfall.element("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    notice.remove();
  } catch (error) {
    Object.assign(notice, { className: "toast failed", textContent: error.message });
  }
});
