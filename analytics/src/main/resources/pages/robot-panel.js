// Answers "why is it there?" for the chosen robot.
import { describeAids } from "./aids.js";
import { ageText, byId, element, fill, lengthText, spaced } from "./dom.js";
import { DEGREES, Plots } from "./plots.js";
import { describeSensors } from "./sensors.js";
import { STATES, stateSymbol } from "./statuses.js";

const EVENTS_SHOWN = 5;
const plots = new Plots(byId("plots"), 110);

/** Null goes back to the list. */
export function openPanel(id) {
  byId("fleet").hidden = id != null;
  byId("robot").hidden = id == null;
  fill(byId("name"), id ?? "");
  for (const part of ["state", "sensors", "aids", "events"]) {
    fill(byId(part));
  }
  plots.clear();
}

export function showState(robot) {
  if (!robot) {
    fill(byId("state"), element("p", "quiet", "Nothing has been heard of this robot."));
    return;
  }
  const lines = [[stateSymbol(robot.state), element("b", "", spaced(robot.state)), `. ${STATES[robot.state].meaning}`]];
  if (robot.onMap) {
    const heading = robot.status === "initializing" ? "" : `, yaw ${Math.round(robot.yawRad * DEGREES)}°`;
    lines.push([
      `x ${robot.xM.toFixed(2)} m, y ${robot.yM.toFixed(2)} m${heading}, within ${lengthText(robot.ellipse.longM)}`,
    ]);
  }
  if (robot.level) {
    lines.push([`It is on level ${robot.level}.`]);
  }
  if (robot.status !== "no_pose") {
    lines.push([`Its last pose is ${ageText(robot.ageS)} old.`]);
  }
  fill(byId("state"), ...lines.map((line) => element("p", "", ...line)));
}

export function showHistory({ clockS, series, sensors, outcomes, outcomesS, events }) {
  fill(byId("sensors"), ...describeSensors(sensors, false));
  fill(byId("aids-title"), `Aids, over its last ${outcomesS.toFixed(0)} s`);
  fill(byId("aids"), ...describeAids(outcomes));
  const entries = events.map(([type, detail, , ageS]) =>
    element(
      "div",
      "entry",
      element("div", "pair", element("span", "", spaced(type)), element("span", "quiet", `${ageText(ageS)} ago`)),
      element("div", "quiet", detail),
    ),
  );
  fill(byId("events"), ...(entries.length ? entries.slice(0, EVENTS_SHOWN) : [element("p", "quiet", "None of late.")]));
  plots.showLearned(
    series,
    series.time_s.map((timeS) => timeS - clockS),
  );
}
