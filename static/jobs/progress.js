// Keeps the notices of unfinished jobs current, and reloads the page once one of the jobs has ended.
const started = Date.now();
const notices = () => [...document.querySelectorAll("[data-job-watch]")];

// A reload would cancel a click that is on its way to another page. A download fires the same event and stays here.
const LEAVING_MS = 20_000;
let leftAt = 0;
addEventListener("beforeunload", () => (leftAt = Date.now()));

async function look() {
  const response = await fetch(notices()[0].dataset.jobWatch, { cache: "no-store" });
  if (response.status >= 500) return;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const notice of notices()) {
    const fresh = page.getElementById(notice.id);
    if (!fresh) {
      if (Date.now() - leftAt < LEAVING_MS) return;
      notices().forEach((one) => delete one.dataset.jobWatch);
      return location.reload();
    }
    if (fresh.textContent !== notice.textContent) {
      notice.className = fresh.className;
      notice.replaceChildren(...fresh.childNodes);
    }
  }
}

while (notices().length) {
  await look().catch(() => {}); // the portal may be restarting: ask again
  const pause = Math.min(100 + (Date.now() - started) / 10, 5000);
  await new Promise((resume) => setTimeout(resume, pause));
}
