// Shows each sensor's health record.
import { ageText, element, sensorName } from "./dom.js";

/** Over a whole run, each entry also says for how much of it the sensor was at fault. */
export function describeSensors(rows, wholeRun) {
  return rows.length
    ? rows.map((row) => describeSensor(row, wholeRun))
    : [element("p", "quiet", "These poses say nothing of the sensors.")];
}

function describeSensor([source, state, readS, fusedS, innovation, sigma, ratio, faultyShare], wholeRun) {
  const good = state === "good";
  // A reading that places the robot is not tested against the pose, and so leaves no time in the record.
  const neverFused = ratio == null ? "not tested against the pose" : "no reading has fitted the pose";
  const facts = [
    wholeRun && faultyShare > 0 && `at fault for ${(100 * faultyShare).toFixed(1)} % of the run`,
    readS >= 2 && `read ${ageText(readS)} ago`,
    fusedS == null ? neverFused : fusedS >= 2 && `fused ${ageText(fusedS)} ago`,
    ratio != null && `test ratio ${ratio}, innovation ${innovation} ± ${sigma}`,
  ];
  return element(
    "div",
    "entry",
    element(
      "div",
      "pair",
      element("span", "", sensorName(source)),
      element("span", good ? "" : "alarm", `${good ? "✓" : "✕"} ${state}${wholeRun ? " at the end" : ""}`),
    ),
    element("div", "quiet", facts.filter(Boolean).join("; ")),
  );
}
