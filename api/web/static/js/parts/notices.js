// Errors, warnings and assumptions, each with its place in the user's files.

import { element } from "../core/dom.js";
import { text } from "../core/text.js";
import { badge, card } from "./blocks.js";
import { table } from "./table.js";

const LEVELS = ["error", "warning", "assumption"];
const FEW = 12;

export function noticeTable(notices) {
  const levelName = (level) => text(`common.${level}`);
  const places = [
    { key: "file", label: text("file"), wraps: true },
    { key: "row", label: text("row"), numeric: true },
    { key: "column", label: text("column"), wraps: true },
  ].map((column) => ({ ...column, format: (value) => String(value ?? "") }));
  const columns = [
    { key: "level", label: text("level"), format: (level) => badge(levelName(level), level), choices: levelName },
    ...places.filter(({ key }) => notices.some((notice) => notice[key] != null)),
    { key: "message", label: text("message"), format: withCodeNames, wraps: true },
  ];
  const rows = LEVELS.flatMap((level) => notices.filter((notice) => notice.level === level));
  return table(text("notices"), columns, rows, { searchable: rows.length > FEW });
}

/** Messages put the names of columns and settings between backticks. */
function withCodeNames(message) {
  return message.split(/`([a-z_.]+)`/).map((piece, index) => (index % 2 ? element("code", piece) : piece));
}

/** Nothing where there are none. */
export function noticeCard(notices) {
  return notices.length > 0 && card(text("notices"), noticeTable(notices));
}
