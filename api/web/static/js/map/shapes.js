// A network's lines and points in one plane, in flat arrays that are quick to draw and to search.

export class Shapes {
  /** From the answer of /networks/{id}/map. */
  constructor({ coordinates, sections, consumers, sources }) {
    const count = sections.lines.length;
    const sample = sections.lines.find((parts) => parts.length)?.[0];
    // Over a town or a line, degrees of longitude only need shortening to keep angles true.
    const stretch = coordinates === "lon_lat" && sample ? Math.cos((sample[1] * Math.PI) / 180) : 1;
    const place = (point) => point && [point[0] * stretch, point[1]];
    this.lines = sections.lines.map((parts) =>
      stretch === 1 ? parts : parts.map((part) => part.map((value, at) => (at % 2 ? value : value * stretch))),
    );
    this.consumers = consumers.point.map(place);
    this.sources = sources.point.map(place);
    this.boxes = new Float64Array(4 * count);
    this.lines.forEach((parts, section) => this.boxes.set(boxOf(parts), 4 * section));
  }

  /** [left, bottom, right, top] of some sections and points, or null where none has a place. */
  extent(sections = this.lines.keys(), points = []) {
    const box = boxOf([...[...sections].flatMap((section) => this.lines[section]), ...points.filter(Boolean)]);
    return box[0] <= box[2] ? box : null;
  }

  touches(section, [left, bottom, right, top]) {
    const [boxes, at] = [this.boxes, 4 * section];
    return boxes[at] <= right && boxes[at + 1] <= top && boxes[at + 2] >= left && boxes[at + 3] >= bottom;
  }

  /** The section nearest to a point and within `reach` of it, or -1. */
  sectionAt(x, y, reach) {
    const around = [x - reach, y - reach, x + reach, y + reach];
    let nearest = -1;
    this.lines.forEach((parts, section) => {
      if (!this.touches(section, around)) return;
      for (const part of parts) {
        for (let at = 2; at < part.length; at += 2) {
          const distance = distanceToSegment(x, y, ...part.slice(at - 2, at + 2));
          if (distance < reach) [nearest, reach] = [section, distance];
        }
      }
    });
    return nearest;
  }

  consumerAt(x, y, reach) {
    let nearest = -1;
    this.consumers.forEach((point, consumer) => {
      const distance = point ? Math.hypot(point[0] - x, point[1] - y) : Infinity;
      if (distance < reach) [nearest, reach] = [consumer, distance];
    });
    return nearest;
  }
}

function boxOf(parts) {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const part of parts) {
    for (let at = 0; at < part.length; at += 2) {
      left = Math.min(left, part[at]);
      right = Math.max(right, part[at]);
      bottom = Math.min(bottom, part[at + 1]);
      top = Math.max(top, part[at + 1]);
    }
  }
  return [left, bottom, right, top];
}

function distanceToSegment(x, y, startX, startY, endX, endY) {
  const [alongX, alongY] = [endX - startX, endY - startY];
  const projected = ((x - startX) * alongX + (y - startY) * alongY) / (alongX ** 2 + alongY ** 2 || 1);
  const share = Math.max(0, Math.min(1, projected));
  return Math.hypot(x - startX - share * alongX, y - startY - share * alongY);
}
