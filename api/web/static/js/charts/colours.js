// Colours that stay apart under the common kinds of colour blindness: Okabe and Ito's, and viridis.

export const INK = "#1c2733";
export const QUIET = "#5a6877";
export const RULE = "#e3e8ed";
export const GREY = "#8c98a5";
export const PALE = "#c3ccd5";
export const BLUE = "#0072b2";
export const VERMILION = "#d55e00";
export const ORANGE = "#e69f00";
const GREEN = "#009e73";
const PURPLE = "#cc79a7";
const SKY = "#56b4e9";
export const DISTINCT = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, GREY];

// Viridis without its palest end, which a white map would swallow.
const RAMP = [
  [68, 1, 84],
  [65, 68, 135],
  [42, 120, 142],
  [34, 168, 132],
  [122, 209, 81],
  [214, 200, 20],
];

/** `count` colours from dark to light. */
export function ramp(count) {
  return Array.from({ length: count }, (_, index) => {
    const position = (index / Math.max(1, count - 1)) * (RAMP.length - 1);
    const lower = Math.min(Math.floor(position), RAMP.length - 2);
    const mix = (value, channel) => Math.round(value + (RAMP[lower + 1][channel] - value) * (position - lower));
    return `rgb(${RAMP[lower].map(mix).join(",")})`;
  });
}
