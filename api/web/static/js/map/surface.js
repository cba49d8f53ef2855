// The map itself: moving about, pointing and picking.

import { element, fill, watchSize } from "../core/dom.js";
import { text } from "../core/text.js";
import { NetworkLayer } from "./canvas.js";

const SECTION_REACH_PX = 8;
const CONSUMER_REACH_PX = 6;
const MARGIN_PX = 28;
const MOST_ZOOM_STEPS = 14;

/** `describe` and `pick` take {section} or {consumer}, as positions; `pick` gets {} for empty ground. */
export function surface(shapes, { describe, pick }) {
  const ground = element("div.ground", { role: "application", "aria-label": text("map_keys") });
  const tip = element("div.map-tip", { hidden: true });
  const layer = new NetworkLayer(shapes);
  const whole = shapes.extent() ?? [0, 0, 1, 1];
  let map = null;
  let wanted = null;
  let isWhole = true;

  /** Until the reader moves it, the map keeps the whole network in sight. */
  function resize() {
    map.invalidateSize({ pan: false });
    if (isWhole) showWhole();
  }

  function open() {
    const options = { crs: L.CRS.Simple, zoomControl: false, attributionControl: false, zoomSnap: 0 };
    map = L.map(ground, { ...options, minZoom: -40, maxZoom: 60, zoomDelta: 0.75, wheelPxPerZoomLevel: 40 });
    map.on("movestart", () => (isWhole = false));
    showWhole();
    Object.assign(map.options, { minZoom: map.getZoom() - 2, maxZoom: map.getZoom() + MOST_ZOOM_STEPS });
    if (wanted) reveal(wanted);
    map.addLayer(layer);
    map.on("click", (event) => pick(thingAt(event.latlng)));
    map.on("mousemove", point).on("mouseout movestart", () => (tip.hidden = true));
    map.on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && pick(thingAt(map.getCenter(), 4)));
  }

  function showWhole() {
    map.fitBounds(boundsOf(whole), { padding: [MARGIN_PX, MARGIN_PX], animate: false });
    isWhole = true;
  }

  function thingAt({ lng, lat }, widening = 1) {
    const perPixel = widening / map.options.crs.scale(map.getZoom());
    const consumer = shapes.consumerAt(lng, lat, CONSUMER_REACH_PX * perPixel);
    if (consumer >= 0 && layer.showsConsumer(consumer)) return { consumer };
    const section = shapes.sectionAt(lng, lat, SECTION_REACH_PX * perPixel);
    return section >= 0 ? { section } : {};
  }

  function point({ latlng, containerPoint, originalEvent }) {
    const thing = originalEvent.buttons ? {} : thingAt(latlng);
    tip.hidden = Object.keys(thing).length === 0;
    ground.classList.toggle("pointing", !tip.hidden);
    if (tip.hidden) return;
    fill(tip, describe(thing));
    tip.style.left = `${Math.min(containerPoint.x + 14, ground.clientWidth - tip.offsetWidth - 4)}px`;
    tip.style.top = `${Math.min(containerPoint.y + 14, ground.clientHeight - tip.offsetHeight - 4)}px`;
  }

  /** Move only if the box is out of sight or too small to make out. */
  function reveal(box) {
    wanted = box;
    if (!map || !box) return;
    resize();
    const bounds = boundsOf(box);
    const fitting = map.getBoundsZoom(bounds, false, L.point(2 * MARGIN_PX, 2 * MARGIN_PX));
    const isTiny = fitting - map.getZoom() > 6;
    if (map.getBounds().contains(bounds) && !isTiny) return;
    map.setView(bounds.getCenter(), isTiny ? fitting - 3.5 : Math.min(fitting, map.getZoom()), { animate: false });
  }

  watchSize(ground, () => (map ? resize() : open()), () => map?.remove());
  const tool = (sign, label, onclick) => element("button", { type: "button", title: label, "aria-label": label, onclick }, sign);
  const tools = element(
    "div.map-tools",
    tool("+", text("zoom_in"), () => map.zoomIn()),
    tool("−", text("zoom_out"), () => map.zoomOut()),
    tool("⤢", text("zoom_whole"), showWhole),
  );
  return { nodes: [ground, tools, tip], show: (changes) => layer.show(changes), reveal };
}

function boundsOf([left, bottom, right, top]) {
  return L.latLngBounds([bottom, left], [top, right]);
}
