// Matching the headers of a user's files to the catalogue's columns. Choices go into `tables`, as in the scenario.

import { element } from "../core/dom.js";
import { text } from "../core/text.js";
import { badge, folded, hint } from "../parts/blocks.js";
import { table } from "../parts/table.js";
import { chooser } from "./fields.js";

const SAMPLE_CELLS = 3;

/** `catalogue` is the answer of /columns; `reread` is called when a file is given to another table. */
export function matching(survey, catalogue, tables, reread) {
  return survey.tables.map((found) => {
    const spec = catalogue.find((one) => one.name === found.table);
    const title = [
      [found.file, found.sheet].filter(Boolean).join(" · "),
      " ",
      !spec && badge(text("table_unknown"), "warning"),
      found.missing.length > 0 && badge(text("columns_missing", { count: found.missing.length }), "error"),
      " ",
      spec && found.unmatched.length > 0 && badge(text("columns_unread", { count: found.unmatched.length }), "warning"),
    ];
    const needsWork = !spec || found.missing.length + found.unmatched.length > 0;
    const content = spec ? headerTable(found, spec, tables) : tableChooser(found, catalogue, tables, reread);
    return folded(title, needsWork, content);
  });
}

function tableChooser({ file, sheet, headers }, catalogue, tables, reread) {
  const choices = [[null, text("not_read")], ...catalogue.map(({ name, meaning }) => [name, meaning])];
  function choose(name) {
    if (!name) return;
    tables[name] = { ...tables[name], file, sheet };
    reread();
  }
  return [element("label.field", text("file_holds"), chooser(choices, null, choose)), hint(headers.join(" · "))];
}

function headerTable(found, spec, tables) {
  const settings = () => (tables[spec.name] ??= {});
  const change = (part, name, value) => (settings()[part] = { ...settings()[part], [name]: value });
  const meaning = (column) => (column.required ? `${column.meaning} *` : column.meaning);
  const choices = [[null, text("not_read")], ...spec.columns.map((column) => [column, meaning(column)])];
  const rows = found.headers.flatMap((header, position) => {
    const sample = found.sample.map((cells) => cells[position]).filter(Boolean).slice(0, SAMPLE_CELLS);
    const column = spec.columns.find(({ name }) => found.matched[name] === header) ?? null;
    return header ? [{ header, sample: sample.join(" · "), column }] : [];
  });

  function match(row, column) {
    if (row.column) change("columns", row.column.name, "");
    const rival = column && rows.find((other) => other.column === column);
    if (rival) showMatch(rival, null);
    if (column) change("columns", column.name, row.header);
    showMatch(row, column);
  }

  function showMatch(row, column) {
    row.column = column;
    row.list.selectedIndex = choices.findIndex(([one]) => one === column);
    row.unit.hidden = !column?.unit;
    row.unit.value = tables[spec.name]?.units?.[column?.name] ?? "";
  }

  function setUnit({ column }, unit) {
    if (unit) change("units", column.name, unit);
    else delete settings().units?.[column.name];
  }

  for (const row of rows) {
    row.list = chooser(choices, row.column, (column) => match(row, column), { "aria-label": row.header });
    const oninput = ({ target }) => setUnit(row, target.value.trim());
    row.unit = element("input", { size: 12, placeholder: text("as_in_header"), "aria-label": text("unit"), oninput });
    showMatch(row, row.column);
  }
  const columns = [
    { key: "header", label: text("your_header"), wraps: true },
    { key: "sample", label: text("first_cells"), wraps: true, format: (cells) => hint(cells.slice(0, 90)) },
    { key: "list", label: text("read_as"), format: (node) => node },
    { key: "unit", label: text("unit"), format: (node) => node },
  ];
  const missing = spec.columns.filter(({ name }) => found.missing.includes(name)).map((column) => column.meaning);
  return [
    missing.length > 0 && element("p.banner", text("pick_missing", { columns: missing.join("; ") })),
    table(spec.meaning, columns, rows, { sortable: false }),
  ];
}
