// Numbers and dates as the reader's language writes them.

import { language, text, textOr } from "./text.js";

export const NOTHING = "—";
const SPACE = "\u00a0";
const LOCALES = { en: "en-GB", ru: "ru-RU" };
const SCALES = [
  [1e9, "billions"],
  [1e6, "millions"],
  [1e4, "thousands", 1e3],
];
const formats = new Map();

function formatted(value, options) {
  if (!Number.isFinite(value)) return NOTHING;
  const key = language() + JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat(LOCALES[language()], options));
  return formats.get(key).format(value).replace(/^-(?=.*[1-9])/, "−").replace(/^-/, "");
}

export function fixed(value, decimals = 0) {
  return formatted(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Whole from 100 up, else three digits. */
export function number(value) {
  return Math.abs(value) >= 100 ? fixed(value) : formatted(value, { maximumSignificantDigits: 3 });
}

/** Every digit, for a field or an axis. */
export function exact(value) {
  return formatted(value, { maximumSignificantDigits: 15 });
}

/** 1,250,000 as 1.25 M. */
export function short(value) {
  const [least, name, unit = least] = SCALES.find(([least]) => Math.abs(value) >= least) ?? [];
  return name ? text(name, { number: number(value / unit) }) : number(value);
}

export function money(value, currency) {
  return Number.isFinite(value) ? `${short(value)} ${currencySign(currency)}` : NOTHING;
}

export function currencySign(currency) {
  return textOr(`documents.currency_${currency}`, currency);
}

export function percent(share, decimals = 1) {
  return Number.isFinite(share) ? `${fixed(100 * share, decimals)}${SPACE}%` : NOTHING;
}

/** Rounded down, so that a P just below the norm never reads as the norm. */
export function probability(value) {
  return Number.isFinite(value) ? fixed(Math.floor(value * 1e4 + 1e-5) / 1e4, 4) : NOTHING;
}

/** A year, or any text. */
export function plain(value) {
  return value == null || value === "" ? NOTHING : String(value);
}

export function kilometres(metres) {
  return text("kilometres", { number: number(metres / 1000) });
}

export function moment(iso) {
  return new Date(iso).toLocaleString(LOCALES[language()], { dateStyle: "medium", timeStyle: "short" });
}

/** A typed number, or NaN. In English a comma groups thousands where it can; else it is the decimal mark. */
export function parseNumber(typed) {
  let digits = typed.trim().replace("−", "-");
  if (/^-?\d{1,3}(\s\d{3})+([.,]\d+)?$/.test(digits)) digits = digits.replace(/\s/g, "");
  else if (language() === "en" && /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(digits)) {
    digits = digits.replaceAll(",", "");
  }
  digits = digits.replace(",", ".");
  return /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : NaN;
}
