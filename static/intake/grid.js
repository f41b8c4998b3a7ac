"use strict";

/* The entry grid: keys, paste, and the exchange with the server. Needs draft.js and grid-table.js. */
(() => {
  const byId = (id) => document.getElementById(id);
  const setup = JSON.parse(byId("grid-setup").textContent);
  const form = byId("grid-form");
  const draft = new Draft(setup.key, setup.columns);
  const grid = new GridTable(byId("grid"), setup.columns, draft, setup.mostRows);
  const UNREACHABLE = "The portal did not answer, so nothing was checked or recorded. Your draft is kept.";
  let timer;
  let latest = 0;
  let asked;

  function say(sentences) {
    byId("grid-messages").replaceChildren(...sentences.map((text) => element("li", {}, text)));
  }

  /** Drawn again only when they change, so that the one being answered keeps the focus. */
  function ask(questions) {
    if (asked === JSON.stringify(questions)) return;
    asked = JSON.stringify(questions);
    byId("grid-questions").replaceChildren(...questions.map(fieldset));
  }

  function fieldset({ key, text, choices }, number) {
    const options = choices.map(([value, label]) => {
      const checked = draft.answers[key] === value ? "" : null;
      const radio = element("input", { type: "radio", name: `question-${number}`, value, checked, "data-question": key });
      return element("div", {}, element("label", {}, radio, ` ${label}`));
    });
    return element("fieldset", { class: "mb-3" }, element("legend", { class: "fs-6" }, text), ...options);
  }

  /** The server's answer, or null once the user has been told why there is none. */
  async function send(address) {
    const body = new FormData(form);
    body.set("draft", JSON.stringify(draft));
    try {
      const response = await fetch(address, { method: "POST", body, redirect: "manual" });
      const loggedOut = response.type === "opaqueredirect" || response.status === 403;
      byId("login-ended").hidden = !loggedOut;
      return loggedOut ? null : await response.json();
    } catch {
      say([UNREACHABLE]);
      return null;
    }
  }

  async function check() {
    const mine = ++latest;
    const answer = draft.isEmpty ? { rows: {}, general: [] } : await send(form.dataset.check);
    if (mine !== latest) return;
    grid.showChecks(answer?.rows ?? {});
    if (!answer) return;
    say(answer.general);
    ask(answer.questions ?? []);
  }

  function checkSoon(delay) {
    latest++;
    clearTimeout(timer);
    timer = setTimeout(check, delay);
  }

  function changed(delay = 0) {
    byId("draft-state").textContent = draft.save() ? "Draft kept on this device." : "This browser does not keep drafts.";
    grid.grow();
    checkSoon(delay);
  }

  function redraw() {
    for (const select of form.querySelectorAll("[data-answer]")) select.value = draft.answers[select.id] ?? "";
    grid.draw();
    asked = null;
    checkSoon(0);
  }

  function put(index, field, text) {
    draft.set(index, field, text);
    grid.cell(index, field).value = text;
  }

  function typed(input) {
    const index = Number(input.dataset.row);
    const begins = !Object.keys(draft.rows[index] ?? {}).length && input.dataset.field !== "test_date";
    draft.set(index, input.dataset.field, input.value);
    if (begins && input.value) put(index, "test_date", draft.rows[index - 1]?.test_date ?? today());
    changed(700);
  }

  function today() {
    const now = new Date();
    return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
  }

  function target({ key, shiftKey, target: input }) {
    const [index, across] = grid.position(input);
    const { selectionStart: start, selectionEnd: end, value } = input;
    const last = grid.columns.length - 1;
    if (key === "Enter" && shiftKey) return across ? [index, across - 1] : [index - 1, last];
    if (key === "Enter") return across < last ? [index, across + 1] : [index + 1, 0];
    if (key === "ArrowUp" || key === "ArrowDown") return [index + (key === "ArrowUp" ? -1 : 1), across];
    if (key === "ArrowLeft" && !shiftKey && start === 0) return [index, across - 1];
    if (key === "ArrowRight" && !shiftKey && end === value.length) return [index, across + 1];
    return null;
  }

  function pressed(event) {
    const { row, field } = event.target.dataset;
    if (!field || event.isComposing || event.altKey) return;
    if (event.key === "d" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      event.target.value = draft.rows[row - 1]?.[field] ?? event.target.value;
      typed(event.target);
    } else if (target(event)) {
      event.preventDefault();
      grid.focus(...target(event));
    }
  }

  function pasted(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!event.target.dataset.field || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const rows = pastedCells(text);
    const [top, left] = grid.position(event.target);
    const headed = rows.slice(0, -1).some((cells) => cells.length > 2 && cells.filter(isHeading).length > 1);
    if (headed) return openPreview(text);
    if (top + rows.length > setup.mostRows || rows.some((cells) => cells.slice(grid.columns.length - left).some(Boolean))) {
      clearTimeout(timer);
      latest++;
      return say(["Nothing was pasted: the cells do not fit the grid from here. Copy them with their headings instead."]);
    }
    rows.forEach((cells, down) =>
      grid.columns.slice(left, left + cells.length).forEach(({ field }, step) => draft.set(top + down, field, cells[step])),
    );
    grid.draw();
    grid.focus(top, left);
    changed();
  }

  function isHeading(text) {
    return /\b(serial|size|date|pressure|capacity|flow)\b/i.test(text);
  }

  function openPreview(text) {
    const files = new DataTransfer();
    files.items.add(new File([text], "pasted-cells.tsv"));
    byId("pasted").elements.sheet.files = files.files;
    byId("pasted").submit();
  }

  async function record(event) {
    event.preventDefault();
    if (draft.isEmpty) return say(["Enter a run first."]);
    clearTimeout(timer);
    latest++;
    form.inert = true;
    const answer = await send(form.action);
    form.inert = false;
    if (!answer) return;
    if (!answer.location) {
      await check(); // It brings the questions, if the button was pressed before they came.
      return say(answer.problems);
    }
    const { decimal, date_order } = draft.answers; // The others are about these runs alone.
    draft.answers = { decimal, date_order };
    draft.rows = [];
    draft.save();
    location.assign(answer.location);
  }

  form.addEventListener("input", ({ target }) => {
    if (target.dataset.field) return typed(target);
    if (target.dataset.unit) draft.units[target.dataset.unit] = target.value;
    else if (target.dataset.question) draft.answers[target.dataset.question] = target.value;
    else if ("answer" in target.dataset) draft.answers[target.id] = target.value;
    else {
      grid.showAll = target.checked;
      grid.draw();
    }
    changed();
  });
  form.addEventListener("click", ({ target }) => {
    const index = target.dataset.remove;
    if (!index || (Object.keys(draft.rows[index] ?? {}).length > 2 && !confirm(`${target.ariaLabel}?`))) return;
    draft.rows.splice(index, 1);
    grid.draw();
    grid.focus(Math.min(index, draft.rows.length), 0);
    changed();
  });
  form.addEventListener("focusout", ({ target, relatedTarget }) => {
    if (target.dataset.row && relatedTarget?.dataset.row && target.dataset.row !== relatedTarget.dataset.row) checkSoon(0);
  });
  form.addEventListener("keydown", pressed);
  form.addEventListener("paste", pasted);
  form.addEventListener("submit", record);
  addEventListener("storage", ({ key }) => {
    if (key !== setup.key) return;
    draft.load();
    redraw();
  });
  redraw();
})();
