// The list of robots, with those in trouble first, and the counts by state.
import { ageText, byId, element, fill, spaced } from "./dom.js";
import { STATES, stateSymbol } from "./statuses.js";

const MAX_ROWS = 100;
let rowsById = new Map();

export function showList(robots, choose) {
  const wanted = byId("search").value.trim().toLowerCase();
  const found = wanted
    ? robots.filter((robot) => `${robot.id} ${noteOn(robot)}`.toLowerCase().includes(wanted))
    : robots;
  const list = byId("robots");
  // Rows are kept and moved, since one that was replaced between press and release would miss the click.
  rowsById = new Map(
    found
      .slice(0, MAX_ROWS)
      .map((robot) => [robot.id, refreshed(rowsById.get(robot.id) ?? newRow(robot.id, choose), robot)]),
  );
  [...rowsById.values()].forEach((row, i) => {
    if (list.children[i] !== row) {
      list.insertBefore(row, list.children[i] ?? null);
    }
  });
  while (list.children.length > rowsById.size) {
    list.lastChild.remove();
  }
  const more = found.length - rowsById.size;
  fill(
    byId("more"),
    more ? `${more.toLocaleString("en")} more; search to find them.` : found.length ? "" : "No robot found.",
  );
}

export function showCounts(robots) {
  const counts = Object.keys(STATES).map((state) => [state, robots.filter((robot) => robot.state === state).length]);
  fill(
    byId("counts"),
    ...counts
      .filter(([, count]) => count)
      .map(([state, count]) =>
        element("span", "keyed", stateSymbol(state), `${count.toLocaleString("en")} ${spaced(state)}`),
      ),
  );
}

function newRow(id, choose) {
  const row = element("button", "row", element("span", ""), element("span", "id", id), element("span", ""));
  return Object.assign(row, { title: id, onclick: () => choose(id) });
}

function refreshed(row, robot) {
  if (row.dataset.state !== robot.state) {
    row.dataset.state = robot.state;
    row.firstChild.replaceWith(stateSymbol(robot.state));
  }
  row.lastChild.className = `note ${robot.rank < 3 ? "alarm" : "quiet"}`;
  if (row.lastChild.textContent !== noteOn(robot)) {
    row.lastChild.textContent = noteOn(robot);
  }
  return row;
}

function noteOn({ state, ageS, alarm, level }) {
  const note = state === "stale" ? `stale for ${ageText(ageS)}` : spaced(alarm ? `${state}, ${alarm}` : state);
  return level ? `${level}: ${note}` : note;
}
