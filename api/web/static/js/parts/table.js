// A table to sort, filter and page through. Only one page of rows is ever in the document.

import { element, fill } from "../core/dom.js";
import { fixed, plain } from "../core/format.js";
import { language, text } from "../core/text.js";

const PAGE_ROWS = 50;
const SHORT_TEXT = 22;

/**
 * A column is {key, label, format(value, row), numeric, wraps, choices(value), total(sum)}: `choices` names
 * the values of a filter, and `total` formats the sum of the filtered rows.
 */
export function table(label, columns, rows, { searchable = false, sortable = true, sort = null, tools = [] } = {}) {
  const state = { sort, descending: false, search: "", chosen: new Map(), page: 0 };
  const [body, foot, pages] = [element("tbody"), element("tfoot"), element("div.pages")];
  const headers = columns.map((column) => header(column, sortable && rows.length > 1, sortBy));
  const pager = makePager(pages, (step) => show(state.page + step));
  let shown = rows;

  function sortBy(key) {
    Object.assign(state, { sort: key, descending: state.sort === key && !state.descending });
    update();
  }

  function update() {
    shown = sorted(filtered(rows, columns, state), state);
    headers.forEach((cell, index) => {
      const order = state.descending ? "descending" : "ascending";
      cell.ariaSort = columns[index].key === state.sort ? order : null;
    });
    fill(foot, columns.some((column) => column.total) && shown.length > 1 && totals(columns, shown));
    show(0);
  }

  function show(page) {
    state.page = page;
    const part = shown.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
    const none = element("tr", element("td.none", { colspan: columns.length }, text("no_rows")));
    fill(body, part.length ? part.map((row) => line(columns, row)) : none);
    pager(page * PAGE_ROWS, part.length, shown.length);
    body.closest(".scrolls")?.scrollTo({ top: 0 });
  }

  update();
  const whole = element("table", { "aria-label": label }, element("thead", element("tr", headers)), body, foot);
  return element(
    "div.table",
    searchable && element("div.filters", filters(columns, rows, state, update), element("div.actions", tools)),
    element("div.scrolls", whole),
    pages,
  );
}

function cellTag(tag, column, value = "") {
  const wraps = column.wraps && String(value).length > SHORT_TEXT;
  return tag + (column.numeric ? ".numeric" : "") + (wraps ? ".wraps" : "");
}

function header(column, sortable, sortBy) {
  const onclick = () => sortBy(column.key);
  const label = sortable && column.label ? element("button", { type: "button", onclick }, column.label) : column.label;
  return element(cellTag("th", column), { scope: "col" }, label);
}

function line(columns, row) {
  const cell = (column) => element(cellTag("td", column, row[column.key]), (column.format ?? plain)(row[column.key], row));
  return element("tr", columns.map(cell));
}

function totals(columns, rows) {
  const sum = (key) => rows.reduce((total, row) => total + row[key], 0);
  const cell = (column, index) => (index ? column.total?.(sum(column.key)) : text("total"));
  return element("tr", columns.map((column, index) => element(cellTag("td", column), cell(column, index))));
}

function filters(columns, rows, state, update) {
  const oninput = (event) => {
    state.search = event.target.value.trim().toLowerCase();
    update();
  };
  const search = element("input", { type: "search", placeholder: text("search"), "aria-label": text("search"), oninput });
  return [search, columns.filter((column) => column.choices).map((column) => chooser(column, rows, state, update))];
}

function chooser(column, rows, state, update) {
  const values = [...new Set(rows.map((row) => row[column.key]))].filter((value) => value != null && value !== "");
  values.sort(comparison());
  const onchange = ({ target }) => {
    if (target.selectedIndex) state.chosen.set(column.key, values[target.selectedIndex - 1]);
    else state.chosen.delete(column.key);
    update();
  };
  const names = [text("all_of", { label: column.label }), ...values.map((value) => column.choices(value))];
  const options = names.map((name) => element("option", name));
  return values.length > 1 && element("select", { "aria-label": column.label, onchange }, options);
}

function filtered(rows, columns, { search, chosen }) {
  const texts = columns.filter((column) => !column.numeric);
  const isFound = (row) => texts.some(({ key }) => String(row[key] ?? "").toLowerCase().includes(search));
  const wanted = [...chosen];
  return rows.filter((row) => wanted.every(([key, value]) => row[key] === value) && (!search || isFound(row)));
}

function comparison() {
  const collator = new Intl.Collator(language(), { numeric: true });
  return (one, other) => (typeof one === "string" ? collator.compare(one, other) : one - other);
}

/** Empty cells come last either way. */
function sorted(rows, { sort, descending }) {
  if (!sort) return rows;
  const [compare, sign] = [comparison(), descending ? -1 : 1];
  const isEmpty = (row) => row[sort] == null || row[sort] === "";
  return rows.sort((one, other) => isEmpty(one) - isEmpty(other) || sign * compare(one[sort] ?? "", other[sort] ?? ""));
}

/** The buttons stay in place while pages turn, so that they keep the keyboard's focus. */
function makePager(place, turn) {
  const step = (words, by) => element("button.button.small", { type: "button", onclick: () => turn(by) }, words);
  const [range, back, on] = [element("span", { role: "status" }), step(text("previous"), -1), step(text("next"), 1)];
  fill(place, range, back, on);
  return (first, count, total) => {
    place.hidden = total <= PAGE_ROWS;
    fill(range, text("rows_shown", { first: fixed(first + 1), last: fixed(first + count), total: fixed(total) }));
    back.disabled = first === 0;
    on.disabled = first + count >= total;
  };
}
