// How a setting is written in a field and read back. `read` throws `Misread` for what it cannot take.

import { exact, parseNumber } from "../core/format.js";
import { text } from "../core/text.js";

export class Misread extends Error {}

export const WORDS = { show: String, read: (typed) => typed };

/** `scale` is 100 for a share typed as a percentage. The limits are in the units that are typed. */
export function numeric({ least = 0, most = 1e18, above = null, below = null, whole = false, scale = 1 } = {}) {
  const tidy = (value) => Number(value.toPrecision(14));
  return {
    mode: "decimal",
    show: whole ? String : (value) => exact(tidy(value * scale)),
    read(typed) {
      const value = parseNumber(typed);
      if (Number.isNaN(value)) throw new Misread(text("not_a_number"));
      if (whole && !Number.isInteger(value)) throw new Misread(text("not_whole"));
      const refuse = (code, limit) => {
        throw new Misread(text(code, { limit: whole ? limit : exact(limit) }));
      };
      if (above !== null && value <= above) refuse("must_exceed", above);
      if (below !== null && value >= below) refuse("must_be_below", below);
      if (value < least) refuse("at_least", least);
      if (value > most) refuse("at_most", most);
      return tidy(value / scale);
    },
  };
}

export const AMOUNT = numeric();
export const YEAR = numeric({ least: 1800, most: 2200, whole: true });

/** Values between semicolons: a comma may be a decimal mark or part of a name. */
export function listOf(type) {
  return {
    show: (values) => values.map(type.show).join("; "),
    read: (typed) => typed.split(";").map((part) => part.trim()).filter(Boolean).map(type.read),
  };
}

export function oneOrList(type) {
  const list = listOf(type);
  return {
    show: (value) => list.show([value].flat()),
    read: (typed) => (typed.includes(";") ? list.read(typed) : type.read(typed)),
  };
}
