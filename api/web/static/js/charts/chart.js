// One look for every chart. Tooltips are built as elements, so names in them stay text.

import { element, watchSize } from "../core/dom.js";
import { swatch } from "../parts/blocks.js";
import { GREY, INK, QUIET, RULE } from "./colours.js";

const TICKS = { color: QUIET, fontSize: 12, hideOverlap: true };
const DASHES = ["solid", [7, 4], [2, 3], [10, 3, 2, 3]];

/**
 * `x` and `y` are ECharts axes with a `format` for their labels, and a `tip` where the tooltip's differs.
 * With `x.data` the axis has categories; otherwise each point of a series is [x, y].
 */
export function chart(label, { x, y, series }) {
  const plot = element("div.plot", { role: "img", "aria-label": label });
  const legend = element("div.legend", series.filter((one) => one.name).map(legendEntry));
  let drawn = null;
  let option = optionOf(x, y, series);
  const draw = () => {
    if (drawn) return drawn.resize();
    drawn = echarts.init(plot, null, { renderer: "svg" });
    drawn.setOption(option);
  };
  watchSize(plot, draw, () => drawn?.dispose());
  return Object.assign(element("figure.chart", legend, plot), {
    show(newSeries) {
      option = optionOf(x, y, newSeries);
      drawn?.setOption(option);
    },
  });
}

/** `dash` numbers the pattern, so that lines differ by more than their colour. */
export function line(name, data, color, { dash = 0, width = 2, ...more } = {}) {
  const lineStyle = { width, type: DASHES[dash % DASHES.length] };
  return { type: "line", name, data, color, lineStyle, dash, symbol: "circle", showSymbol: false, ...more };
}

export function dottedLine(name, data, color, more = {}) {
  return line(name, data, color, { showSymbol: true, symbolSize: 6, ...more });
}

export function bars(name, data, color, more = {}) {
  return { type: "bar", name, data, color, barMaxWidth: 34, itemStyle: { borderRadius: [3, 3, 0, 0] }, ...more };
}

export function points(name, data, color, more = {}) {
  return { type: "scatter", name, data, color, symbol: "diamond", symbolSize: 15, z: 5, ...more };
}

/** Upright lines, each as [x, words]. Of two, each has its words on the side away from the other. */
export function marks(...places) {
  const ordered = places.toSorted(([one], [other]) => one - other);
  const data = ordered.map(([xAxis, words], index) => ({
    xAxis,
    label: { formatter: () => words, align: index < places.length - 1 ? "right" : "left" },
  }));
  const style = { lineStyle: { color: GREY, type: [3, 3] }, label: { color: INK, fontSize: 12, verticalAlign: "top", distance: 0, padding: [3, 5] } };
  return { type: "line", data: [], markLine: { silent: true, symbol: "none", ...style, data } };
}

function legendEntry({ type, name, color, dash }) {
  const borderTopStyle = ["solid", "dashed", "dotted", "dashed"][dash % DASHES.length];
  const sample =
    type === "line" ? element("span.stroke", { style: { borderTopColor: color, borderTopStyle } }) : swatch(color);
  sample.classList.add(type);
  return element("span", sample, name);
}

function optionOf(x, y, series) {
  return {
    animation: false,
    textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
    grid: { left: 4, right: 14, top: y.name ? 30 : 12, bottom: 4, outerBoundsMode: "same", outerBoundsContain: "all" },
    xAxis: axis(x, {
      type: x.data ? "category" : "value",
      nameLocation: "middle",
      nameGap: 28,
      splitLine: { show: false },
      axisLine: { onZero: false, lineStyle: { color: GREY } },
    }),
    yAxis: axis(y, {
      type: "value",
      nameTextStyle: { color: QUIET, align: "left" },
      splitLine: { lineStyle: { color: RULE } },
      axisLine: { show: false },
    }),
    tooltip: { trigger: "axis", confine: true, borderColor: RULE, formatter: (items) => tooltip(items, x, y) },
    series: series.map((one) => ({ emphasis: { disabled: true }, ...one })),
  };
}

function axis({ format = String, tip, ...given }, usual) {
  const axisLabel = { ...TICKS, formatter: (value) => format(value) };
  return { axisTick: { show: false }, nameTextStyle: { color: QUIET }, ...usual, axisLabel, ...given };
}

function tooltip(items, x, y) {
  const row = ({ color, seriesName, value }) => {
    const figure = (y.tip ?? y.format)(Array.isArray(value) ? value[1] : value);
    return element("div", swatch(color), element("span", seriesName), element("b", figure));
  };
  return element("div.tip", element("b", (x.tip ?? x.format ?? String)(items[0].axisValue)), items.map(row));
}
