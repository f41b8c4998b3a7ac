"use strict";

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== null) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Draws a draft as a table. Each run is one tbody: its cells, and under them its check. */
class GridTable {
  constructor(table, columns, draft, mostRows) {
    Object.assign(this, { table, allColumns: columns, draft, mostRows, showAll: false });
    for (const { field, hints } of columns.filter((column) => column.hints.length)) {
      table.after(element("datalist", { id: `hints-${field}` }, ...hints.map((value) => element("option", { value }))));
    }
  }

  /** A column that holds something is never out of sight. */
  draw() {
    const used = (column) => this.draft.rows.some((row) => column.field in row);
    this.columns = this.allColumns.filter((column) => this.showAll || !column.extra || used(column));
    const corner = (name) => element("th", { scope: "col" }, element("span", { class: "visually-hidden" }, name));
    const headings = this.columns.map((column) => this.heading(column));
    this.table.replaceChildren(element("thead", {}, element("tr", {}, corner("Row"), ...headings, corner("Remove"))));
    this.grow();
  }

  /** There is always an empty row to go on in. */
  grow() {
    const wanted = Math.min(Math.max(this.draft.rows.length + 1, 3), this.mostRows);
    while (this.table.tBodies.length < wanted) this.table.append(this.run(this.table.tBodies.length));
  }

  heading({ field, name, units }) {
    if (!units.length) return element("th", { scope: "col" }, name);
    const about = { class: "form-select", "aria-label": `Unit of ${name}`, "data-unit": field };
    const select = element("select", about, ...units.map((unit) => element("option", {}, unit)));
    select.value = this.draft.units[field];
    return element("th", { scope: "col" }, name, select);
  }

  run(index) {
    const cells = this.columns.map((column) => element("td", {}, this.input(index, column)));
    const remove = { type: "button", class: "remove", "aria-label": `Remove row ${index + 1}`, "data-remove": index };
    cells.push(element("td", {}, element("button", remove, "×")));
    const check = element("div", { class: "check", id: `check-${index + 1}`, "aria-live": "polite" });
    return element(
      "tbody",
      {},
      element("tr", {}, element("th", { scope: "row" }, index + 1), ...cells),
      element("tr", {}, element("td", { colspan: cells.length + 1 }, check)),
    );
  }

  input(index, { field, name, numeric, hints }) {
    return element("input", {
      value: this.draft.rows[index]?.[field] ?? "",
      "aria-label": `${name}, row ${index + 1}`,
      "data-row": index,
      "data-field": field,
      inputmode: numeric ? "decimal" : null,
      list: hints.length ? `hints-${field}` : null,
      enterkeyhint: "next",
      autocapitalize: "off",
      spellcheck: "false",
    });
  }

  cell(index, field) {
    return this.table.tBodies[index]?.querySelector(`[data-field="${field}"]`);
  }

  position(input) {
    return [Number(input.dataset.row), this.columns.findIndex((column) => column.field === input.dataset.field)];
  }

  focus(index, across) {
    const input = this.cell(index, this.columns[across]?.field);
    input?.focus();
    input?.select();
  }

  /** An empty cell is not marked in the row that is still being typed. */
  showChecks(rows) {
    [...this.table.tBodies].forEach((body, index) => {
      const { tone, summary, messages = [], fields = [] } = rows[index + 1] ?? {};
      const typing = body.contains(document.activeElement);
      const said = messages.filter((text) => !(typing && /is empty/.test(text)));
      const unfinished = typing && messages.length && !said.length;
      const state = element("span", { class: `state state-${unfinished ? "plain" : tone}` }, unfinished ? "Not complete" : summary);
      const list = element("ul", {}, ...said.map((text) => element("li", {}, text.replace(/^Row \d+[,:] /, ""))));
      const check = body.querySelector(".check");
      const fresh = element("div", {}, ...(summary ? [state, list] : []));
      if (fresh.textContent !== check.textContent) check.replaceChildren(...fresh.childNodes);
      for (const input of body.querySelectorAll("input")) {
        input.setAttribute("aria-invalid", fields.includes(input.dataset.field) && Boolean(input.value || !typing));
      }
    });
  }
}
