// The page of a run: its views, the stock of other runs, and the chart.

/** @import { Archive, Chart, Clip, Recordings, Run } from "./types.js" */
import { unpack } from "./archive.js";
import { ChartPanel } from "./chart.js";
import { button, element, fill, isTouchScreen, onKey, TAP_OR_CLICK, themeButton } from "./dom.js";
import { spotsAt } from "./pointing.js";
import { Stage } from "./stage.js";

const ABOUT =
  "The runs and counts on this page were simulated beforehand. Only short runs are shown as " +
  "examples, but the chart counts all.";
const KEYS =
  "Keys: Space, the arrow keys, Home, End, D for the next event, N for another run, digits for views.";

/**
 * What can be tapped differs from view to view.
 * @param {Archive<unknown>} archive
 * @param {Clip} clip
 */
function pictureHint(archive, { tracks: [track] }) {
  const [, number, , lastMoment] = track[track.length - 1];
  const scene = archive.scenes[number];
  const spots = spotsAt(archive, scene, lastMoment);
  const thing = spots.some(({ arrow }) => arrow) ? "an arrow" : "a branch";
  const forSpots = spots.length ? `${isTouchScreen ? "Tap" : "Point at"} ${thing} to explain it.` : "";
  return `${forSpots} ${scene.pieces ? `${TAP_OR_CLICK} a line to trace it.` : ""}`.trim();
}

/** @param {Archive<Chart>} archive */
function chartCard(archive) {
  const chart = archive.content;
  const panel = new ChartPanel();
  const counts = chart.frames.map(({ runs }) => runs).filter((runs) => /^10*$/.test(`${runs}`));
  let reached = 0;
  const label = () => {
    const next = counts[reached + 1];
    more.textContent = next ? `Count up to ${next.toLocaleString("en")} runs` : "Count again";
  };
  const more = button("", () => {
    reached = (reached + 1) % counts.length;
    if (reached) panel.growTo(counts[reached]);
    else panel.goTo(0);
    label();
  });
  label();
  const sentence = fill(element("p", { class: "small" }), archive.texts[chart.sentence ?? 0]);
  const root = element("aside", { class: "card" }, panel.root, more, sentence);
  return { root, start: () => panel.show(archive, { ...chart, recorded: true }) };
}

/**
 * @param {HTMLElement} page
 * @param {Recordings} recordings
 */
export async function showRun(page, recordings) {
  /** @type {Archive<Run>[]} */
  const runs = await Promise.all(recordings.runs.map((packed) => unpack(packed)));
  const chart = recordings.chart ? chartCard(await unpack(recordings.chart)) : undefined;
  const stage = new Stage(recordings.icons);
  const summary = element("p", { class: "summary" });
  const hint = element("p", { class: "small hint" });
  const origin = element("p", { class: "small" });
  let [number, viewName] = [0, recordings.view];

  const currentView = () => {
    const { views } = runs[number].content;
    return views.find(({ name }) => name === viewName) ?? views[0];
  };
  const show = (part = 0) => {
    const [archive, view] = [runs[number], currentView()];
    stage.show(archive, { ...view, from: part * archive.clips[view.clips[view.chosen]].length });
    fill(summary, archive.texts[stage.clip.summary]);
    hint.textContent = pictureHint(archive, stage.clip);
    // Not "run": the origin gives the run's number within its seed, which is a different one.
    const place = runs.length > 1 ? `Example ${number + 1} of ${runs.length}: ` : "";
    origin.textContent = `${place}${archive.content.origin}.`;
    for (const tab of tabs) {
      tab.ariaPressed = `${tab.name === view.name}`;
      tab.disabled = !archive.content.views.some(({ name }) => name === tab.name);
    }
  };
  /** @param {string} name */
  const turnTo = (name) => {
    viewName = name;
    show(stage.goal / (stage.clip.length || 1));
  };
  const tabs = runs[0].content.views.map(({ name, title }) =>
    button(title, () => turnTo(name), { name }),
  );
  const another = button("Another run", () => {
    number = (number + 1) % runs.length;
    show();
    stage.play();
  });
  another.className = "primary";
  another.hidden = runs.length < 2;

  const title = fill(element("h1"), recordings.title);
  const header = element("header", {}, title, another, themeButton());
  const views = element("nav", { "aria-label": "Views" }, ...tabs);
  const notes = fill(element("p", { class: "notes" }), recordings.notes);
  const card = element("div", { class: "card" }, views, summary, hint, stage.root);
  const main = element("main", { class: "run" }, card, ...(chart ? [chart.root] : []));
  const footer = element("footer", {}, notes, origin, element("p", { class: "small" }, ABOUT));
  if (!isTouchScreen) footer.append(element("p", { class: "small" }, KEYS));
  page.replaceChildren(...(recordings.alone ? [main] : [header, main, footer]));
  views.hidden = summary.hidden = hint.hidden = recordings.alone;
  // At the start there would be nothing to see. Play begins again from there.
  show(1);
  chart?.start();
  onKey((key) => {
    const target = key === "N" ? another : /^\d$/.test(key) ? tabs[Number(key) - 1] : undefined;
    target?.click();
    const asArrow = { PageDown: "ArrowRight", PageUp: "ArrowLeft" }[key];
    return Boolean(target) || stage.press(asArrow ?? key);
  });
}
