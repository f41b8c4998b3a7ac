"use strict";

/** What has been typed into the grid. It lives in the browser's storage, so it outlasts a reload and a login. */
class Draft {
  constructor(key, columns) {
    this.key = key;
    this.defaultUnits = Object.fromEntries(columns.filter((c) => c.unit).map((c) => [c.field, c.unit]));
    this.load();
  }

  load() {
    let kept = null;
    try {
      kept = JSON.parse(localStorage.getItem(this.key));
    } catch {
      // With storage switched off there is no draft to restore; save() tells the user.
    }
    this.rows = kept?.rows ?? [];
    this.units = { ...this.defaultUnits, ...kept?.units };
    this.answers = kept?.answers ?? {};
  }

  /** Returns whether the browser kept it. */
  save() {
    try {
      localStorage.setItem(this.key, JSON.stringify(this));
      return true;
    } catch {
      return false;
    }
  }

  set(index, field, text) {
    while (this.rows.length <= index) this.rows.push({});
    if (text.trim()) this.rows[index][field] = text;
    else delete this.rows[index][field];
  }

  get isEmpty() {
    return this.rows.every((row) => !Object.keys(row).length);
  }

  toJSON() {
    return { rows: this.rows, units: this.units, answers: this.answers };
  }
}

/** Cells as a spreadsheet puts them on the clipboard: tabs between them, and quotes around a line break. */
function pastedCells(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/g;
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(cell)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}
