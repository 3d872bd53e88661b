// A canvas over a Leaflet map. Thousands of Leaflet's own markers would be far too slow.
import { element } from "./dom.js";

export const Drawing = L.Layer.extend({
  /** The function is given the pen, and the view that turns metres into pixels. */
  initialize(draw) {
    this.draw = draw;
    this.canvas = element("canvas", "drawing");
  },

  onAdd(map) {
    this.map = map;
    map.getContainer().append(this.canvas);
    this.redraw();
  },

  onRemove() {
    this.canvas.remove();
  },

  getEvents() {
    return { move: this.redraw, resize: this.redraw };
  },

  redraw() {
    this.due ??= requestAnimationFrame(() => {
      this.due = null;
      const view = viewOf(this.map);
      const [width, height] = [view.width, view.height].map((size) => Math.round(size * devicePixelRatio));
      if (this.canvas.width !== width || this.canvas.height !== height) {
        Object.assign(this.canvas, { width, height });
      }
      const pen = this.canvas.getContext("2d");
      pen.reset();
      pen.scale(devicePixelRatio, devicePixelRatio);
      Object.assign(pen, { font: "12px system-ui, sans-serif", lineJoin: "round" });
      this.draw(pen, view);
    });
  },
});

export function viewOf(map) {
  const { x: width, y: height } = map.getSize();
  const corner = map.containerPointToLatLng([0, 0]);
  const pxPerM = 2 ** map.getZoom();
  const x = (xM) => (xM - corner.lng) * pxPerM;
  const y = (yM) => (corner.lat - yM) * pxPerM;
  const shows = (xM, yM, marginPx = 20) =>
    Math.abs(x(xM) - width / 2) < width / 2 + marginPx && Math.abs(y(yM) - height / 2) < height / 2 + marginPx;
  return { width, height, pxPerM, x, y, shows };
}

/** Draws a path, and lifts the pen where it has no value or jumps. */
export function strokePath(pen, view, [xs, ys], style) {
  const stepM = (i) =>
    xs[i] == null || xs[i - 1] == null ? Infinity : Math.hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]);
  pen.beginPath();
  xs.forEach((xM, i) => {
    if (xM != null) {
      const joined = stepM(i) < Infinity && stepM(i) <= 2 + 3 * Math.min(stepM(i - 1), stepM(i + 1));
      pen[joined ? "lineTo" : "moveTo"](view.x(xM), view.y(ys[i]));
    }
  });
  stroke(pen, style);
}

export function stroke(pen, { colour, width, dash = [], casing }) {
  if (casing) {
    stroke(pen, { colour: casing, width: width + 1.5 });
  }
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dash);
  pen.stroke();
  pen.setLineDash([]);
}

export function label(pen, text, x, y) {
  Object.assign(pen, { strokeStyle: "#ffffffdd", lineWidth: 3, fillStyle: "#1c2530" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
