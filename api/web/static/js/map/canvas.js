// Leaflet pans and zooms; this layer draws. A Leaflet object for each section would be far too slow.

import { INK } from "../charts/colours.js";

const HIGHLIGHT = "#ffd54a";
const CROWD = 4000; // with more sections than this in sight, lines are thin and sound consumers are left out
const STROKE_BATCH = 200; // one path of thousands of lines is slower to fill than many short ones

export const NetworkLayer = L.Canvas.extend({
  options: { padding: 0.25 },

  initialize(shapes) {
    L.Canvas.prototype.initialize.call(this);
    this.shapes = shapes;
    this.colouring = { lines: [], dots: [] };
    this.highlight = { sections: [], consumer: null };
  },

  /** `colouring` has groups of `lines` and `dots`, each {colour, members}, the last drawn on top. */
  show(changes) {
    Object.assign(this, changes);
    if (this._map) this._updatePaths();
  },

  /** Whether a consumer is drawn, and so can be pointed at. */
  showsConsumer(consumer) {
    return this.colouring.dots.some((group) => (group.isAlarm || !this.isCrowded) && group.members.includes(consumer));
  },

  _draw() {
    const frame = frameOf(this._map, this._bounds);
    const inSight = (members) => members.filter((section) => this.shapes.touches(section, frame.box));
    const groups = this.colouring.lines.map((group) => ({ ...group, members: inSight(group.members) }));
    const count = groups.reduce((sum, group) => sum + group.members.length, 0);
    this.isCrowded = count > CROWD;
    const scale = this.isCrowded ? 0.5 : count > CROWD / 8 ? 0.8 : 1.15;
    const pen = new Pen(this._ctx, frame, this.shapes, this.isCrowded);
    pen.lines(this.highlight.sections, INK, 8 + 4 * scale);
    pen.lines(this.highlight.sections, HIGHLIGHT, 6 + 4 * scale);
    for (const { members, colour, width } of groups) pen.lines(members, colour, Math.max(1, width * scale));
    for (const { members, colour, isAlarm } of this.colouring.dots) {
      const places = members.map((consumer) => this.shapes.consumers[consumer]);
      if (isAlarm) pen.marks(places, "triangle", 5.5 * scale, colour);
      else if (!this.isCrowded) pen.marks(places, "circle", 3 * scale, colour);
    }
    pen.marks(this.shapes.sources, "square", 5 * scale, INK);
    pen.marks([this.shapes.consumers[this.highlight.consumer]], "circle", 8, HIGHLIGHT, INK);
  },
});

/** The canvas's place in the network's plane: pixel = origin ± zoom × coordinate. */
function frameOf(map, bounds) {
  const zoom = map.options.crs.scale(map.getZoom());
  const { x, y } = map.getPixelOrigin().multiplyBy(-1);
  const box = [(bounds.min.x - x) / zoom, (y - bounds.max.y) / zoom, (bounds.max.x - x) / zoom, (y - bounds.min.y) / zoom];
  return { zoom, x, y, box };
}

class Pen {
  constructor(context, frame, shapes, isPlain) {
    Object.assign(this, { context, frame, shapes, isPlain });
  }

  lines(sections, strokeStyle, lineWidth) {
    const { context, shapes } = this;
    const { zoom, x, y } = this.frame;
    const lineCap = this.isPlain && lineWidth < 4 ? "butt" : "round";
    Object.assign(context, { strokeStyle, lineWidth, lineCap, lineJoin: "round" });
    for (let first = 0; first < sections.length; first += STROKE_BATCH) {
      context.beginPath();
      for (const section of sections.slice(first, first + STROKE_BATCH)) {
        for (const part of shapes.lines[section]) {
          context.moveTo(x + zoom * part[0], y - zoom * part[1]);
          for (let at = 2; at < part.length; at += 2) context.lineTo(x + zoom * part[at], y - zoom * part[at + 1]);
        }
      }
      context.stroke();
    }
  }

  marks(places, shape, radius, fillStyle, strokeStyle = "#fff") {
    const { context } = this;
    const { zoom, x, y, box } = this.frame;
    Object.assign(context, { fillStyle, strokeStyle, lineWidth: 1 });
    for (const place of places) {
      if (!place || place[0] < box[0] || place[1] < box[1] || place[0] > box[2] || place[1] > box[3]) continue;
      context.beginPath();
      OUTLINES[shape](context, x + zoom * place[0], y - zoom * place[1], radius);
      context.fill();
      if (radius > 3) context.stroke();
    }
  }
}

const OUTLINES = {
  circle: (context, x, y, radius) => context.arc(x, y, radius, 0, 2 * Math.PI),
  square: (context, x, y, radius) => context.rect(x - radius, y - radius, 2 * radius, 2 * radius),
  triangle(context, x, y, radius) {
    context.moveTo(x, y - radius);
    context.lineTo(x + radius, y + 0.8 * radius);
    context.lineTo(x - radius, y + 0.8 * radius);
    context.closePath();
  },
};
