// The live page. It asks for the fleet again only once it has drawn the last answer.
import { ageText, byId, element, fill, symbol } from "./dom.js";
import { Drawing, stroke, viewOf } from "./drawing.js";
import { Fleet } from "./fleet.js";
import { drawFleet } from "./fleet-drawing.js";
import { showCounts, showList } from "./robot-list.js";
import { openPanel, showHistory, showState } from "./robot-panel.js";
import { SiteMap } from "./site-map.js";
import { TimeSlider } from "./time-slider.js";

const MIN_PAUSE_MS = 100;
const HISTORY_EVERY_MS = 1000;
const PATIENCE_MS = 10000;
const REACH_PX = 24;

const fleet = new Fleet();
const slider = new TimeSlider(showPast);
/** The fleet at the slider's moment, or null while the map is live. */
let past = null;
let askingPast = false;
let siteMap;
let drawing;
let chosen = null;
let last = null;
let fitted = false;
let steered = false;

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

const shown = () => (slider.chosenMs == null ? fleet : (past ?? fleet));
const onLevel = () => shown().robots.filter((robot) => siteMap.showsLevel(robot.level));

async function ask(path) {
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) {
    throw Object.assign(new Error(), { refusal: await response.text() });
  }
  return response.json();
}

function buildMap(site) {
  siteMap = new SiteMap(byId("map"), site, byId("map").clientWidth > 600);
  siteMap.alsoFit = () => fleet.robots.filter((robot) => robot.onMap).map((robot) => [robot.yM, robot.xM]);
  drawing = new Drawing((pen, view) => {
    const robot = shown().byId.get(chosen?.id);
    const here = siteMap.showsLevel(robot?.level);
    drawFleet(pen, view, onLevel(), here ? robot : undefined, shown() === past ? robot?.trail : chosen?.path);
  }).addTo(siteMap.map);
  siteMap.onLevel = () => drawing.redraw();
  const ellipse = symbol((pen) => {
    pen.ellipse(0, 0, 9, 5, -0.4, 0, 2 * Math.PI);
    stroke(pen, { colour: "#0b4f9c", width: 1 });
  });
  siteMap.addKey(ellipse, "95 % ellipse");
  siteMap.fit();
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    byId("map").addEventListener(type, () => (steered = true), { capture: true, passive: true });
  }
  siteMap.map.on("dragstart", () => {
    byId("follow").checked = false;
  });
  siteMap.map.on("click", ({ latlng }) => {
    const awayM = (robot) => (robot?.onMap ? Math.hypot(robot.xM - latlng.lng, robot.yM - latlng.lat) : Infinity);
    const nearest = onLevel().reduce((best, robot) => (awayM(robot) < awayM(best) ? robot : best), null);
    choose(awayM(nearest) * viewOf(siteMap.map).pxPerM < REACH_PX ? nearest.id : null);
  });
}

function choose(id) {
  chosen = id == null ? null : { id, path: [[], []], askedMs: -Infinity, reveal: true };
  history.replaceState(
    null,
    "",
    id == null ? location.pathname : `${location.pathname}?${new URLSearchParams({ robot: id })}`,
  );
  openPanel(id);
  render();
}

function render() {
  showCounts(shown().robots);
  if (chosen) {
    const robot = shown().byId.get(chosen.id);
    showState(robot);
    if (robot?.onMap && (byId("follow").checked || chosen.reveal)) {
      siteMap.showLevel(robot.level);
    }
    if (
      robot?.onMap &&
      (byId("follow").checked || (chosen.reveal && !viewOf(siteMap.map).shows(robot.xM, robot.yM, -REACH_PX)))
    ) {
      siteMap.map.panTo([robot.yM, robot.xM], { animate: false });
    }
    chosen.reveal &&= !robot?.onMap;
  } else {
    showList(shown().robots, choose);
  }
  drawing?.redraw();
}

/** One request at a time, so that dragging the slider builds no queue. */
async function showPast() {
  render();
  if (askingPast) {
    return;
  }
  askingPast = true;
  try {
    for (let askedMs; askedMs !== slider.chosenMs; ) {
      askedMs = slider.chosenMs;
      const then = askedMs == null ? null : new Fleet();
      then?.update(await ask(`fleet-at?ms=${askedMs}`));
      past = then;
      render();
    }
  } catch {
    showConnection("The past could not be fetched.");
  } finally {
    askingPast = false;
  }
}

function showConnection(problem) {
  byId("connection").className = problem ? "alarm" : "quiet";
  fill(byId("connection"), problem || "● Live");
}

function showJob({ figures, trouble, loss }) {
  const alarms = [trouble, loss].filter((text) => text).map((text) => element("strong", "alarm", text));
  fill(byId("job"), ...alarms, element("span", "quiet", figures));
}

function problemWith({ ageS, staleAfterS, problems }) {
  const silence = ageS < 0 ? "No pose has come yet." : ageS > staleAfterS ? `Stale: no pose for ${ageText(ageS)}.` : "";
  return [silence, ...problems].join(" ").trim();
}

/** With no news from the server, the last that it said grows older. */
function showAged(problem) {
  const sinceS = last ? (performance.now() - last.heardMs) / 1000 : 0;
  showConnection(last ? `Stale for ${ageText(sinceS)}. ${problem}` : problem);
  fill(byId("job"));
  if (last) {
    fleet.update({
      ...last,
      robots: last.robots.map(([id, status, ageS, ...rest]) => [id, status, ageS + sinceS, ...rest]),
    });
    render();
  }
}

async function refresh() {
  if (!siteMap) {
    buildMap(await ask("site"));
  }
  const current = last && performance.now() - last.heardMs < 3000;
  last = { ...(await ask(current ? "fleet" : "fleet-with-trails")), heardMs: performance.now() };
  fleet.update(last);
  showConnection(problemWith(last));
  showJob(last.job);
  slider.show(last.nowMs);
  // Until the user takes over, the view grows to hold every robot.
  const view = viewOf(siteMap.map);
  const leftOut = (robot) => !fitted || (!steered && !chosen && !view.shows(robot.xM, robot.yM, 0));
  if (fleet.robots.some((robot) => robot.onMap && leftOut(robot))) {
    fitted = true;
    siteMap.fit();
  }
  render();
  const asking = chosen;
  if (asking && performance.now() - asking.askedMs > HISTORY_EVERY_MS) {
    asking.askedMs = performance.now();
    const details = await ask(`robot?${new URLSearchParams({ id: asking.id })}`);
    if (asking === chosen && details.id) {
      chosen.path = [details.series.x_m, details.series.y_m];
      showHistory(details);
    }
  }
}

byId("search").oninput = render;
byId("search").onkeydown = ({ key }) => {
  if (key === "Enter") {
    byId("robots").firstChild?.click();
  }
};
byId("back").onclick = () => choose(null);
// This also takes any token out of the address. The server has put it in a cookie.
choose(new URLSearchParams(location.search).get("robot"));

for (;;) {
  const fromMs = performance.now();
  const overdue = setInterval(() => showAged("Waiting for the server."), 3000);
  try {
    await refresh();
  } catch (error) {
    if (!error.refusal && !(error instanceof DOMException) && !/fetch|network|load/i.test(error.message)) {
      console.error(error);
    }
    showAged(error.refusal ?? "No connection to the server; trying again.");
    await pause(1000);
  }
  clearInterval(overdue);
  // A hidden tab gets no frames, and so asks for nothing.
  const busyMs = performance.now() - fromMs;
  await pause(Math.min(1000, Math.max(MIN_PAUSE_MS, 3 * busyMs)));
  await new Promise(requestAnimationFrame);
}
