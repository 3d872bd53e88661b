// How each state of a robot is drawn and explained. Each has its own shape, so that colour is never the only signal.
import { symbol } from "./dom.js";

/** Worst first. */
export const STATES = {
  lost: { colour: "#c5221f", shape: "cross", meaning: "It was placed once, but is now too uncertain to use." },
  stale: { colour: "#59636e", shape: "box", meaning: "Its poses have stopped. This is the last one." },
  no_pose: { colour: "#59636e", shape: "ring", meaning: "Only events have come from it." },
  initializing: { colour: "#7b3fa0", shape: "ring", meaning: "Nothing has placed it on the site yet." },
  coasting: { colour: "#a85400", shape: "hollow", meaning: "Dead reckoning alone: no aid has agreed of late." },
  tracking: { colour: "#0b4f9c", shape: "arrow", meaning: "An aid agrees with its pose." },
};

const ARROW = [
  [9, 0],
  [-6, 6],
  [-3, 0],
  [-6, -6],
];
const OUTLINES = {
  arrow: ARROW,
  hollow: ARROW,
  box: [
    [9, 0],
    [3, 5],
    [-6, 5],
    [-6, -5],
    [3, -5],
  ],
  cross: [
    [10, 0],
    [3, 2],
    [6, 8],
    [0, 3],
    [-7, 7],
    [-3, 0],
    [-7, -7],
    [0, -3],
    [6, -8],
    [3, -2],
  ],
};

export function drawGlyph(pen, state, x, y, yawRad, size = 1) {
  const { colour, shape } = STATES[state];
  const [cos, sin] = [size * Math.cos(yawRad), size * Math.sin(yawRad)];
  pen.beginPath();
  if (shape === "ring") {
    pen.arc(x, y, 5.5 * size, 0, 2 * Math.PI);
  } else {
    for (const [ahead, left] of OUTLINES[shape]) {
      pen.lineTo(x + ahead * cos - left * sin, y - ahead * sin - left * cos);
    }
  }
  pen.closePath();
  const hollow = shape === "hollow" || shape === "ring";
  pen.fillStyle = hollow ? "#fff" : colour;
  pen.strokeStyle = hollow ? colour : "#fff";
  pen.lineWidth = (hollow ? 2 : 1) * size;
  pen.fill();
  pen.stroke();
}

const stateSymbols = new Map(
  Object.keys(STATES).map((state) => [state, symbol((pen) => drawGlyph(pen, state, 0, 0, 0))]),
);

export function stateSymbol(state) {
  return stateSymbols.get(state).cloneNode();
}
