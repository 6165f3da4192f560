// The list of lessons, which shows what is done and where to go on.

/** @import { Recordings } from "./types.js" */
import { unpack } from "./archive.js";
import { button, element, fill, onKey, themeButton } from "./dom.js";
import { LessonPlayer } from "./lesson.js";
import { progressOf } from "./progress.js";

/**
 * @param {HTMLElement} page
 * @param {Recordings} recordings
 */
export async function showLessons(page, { lessons, icons, title }) {
  const player = new LessonPlayer(icons);
  const isCourse = lessons.length > 1;
  const toList = button("Course", () => showList());
  const header = element("header", {}, fill(element("h1"), title), toList, themeButton());

  /** @param {number} number */
  async function open(number, step = progressOf(lessons[number].name).step) {
    const lesson = lessons[number];
    const place = isCourse ? `Lesson ${number + 1}: ` : "";
    const hasNext = number + 1 < lessons.length;
    player.open = { lesson, place, archive: await unpack(lesson.packed) };
    player.rightVerdicts.clear();
    player.finishedCounts.clear();
    player.lastLabel = hasNext ? "Next lesson" : isCourse ? "Finish" : "Start again";
    player.onFinished = () => {
      if (hasNext || !isCourse) open(hasNext ? number + 1 : 0, 0);
      else showList();
    };
    toList.hidden = !isCourse;
    page.replaceChildren(header, player.root);
    player.goTo(step, isCourse);
  }

  function showList() {
    const states = lessons.map(({ name }) => progressOf(name));
    const next = states.findIndex(({ done }) => !done);
    const rows = lessons.map((lesson, number) => {
      const { step, done } = states[number];
      const heading = fill(element("h2"), `${number + 1}. ${lesson.title}`);
      const verb = step ? "Continue" : done ? "Again" : "Start";
      const opener = button(verb, () => open(number), {
        "aria-label": `${verb}: ${heading.textContent}`,
        class: number === next ? "primary" : "",
      });
      const where = step ? `step ${step + 1} of ${lesson.length}` : `${lesson.length} steps`;
      const state = element("p", { class: "small" }, done ? "✓ done" : where);
      const words = element("div", {}, heading, fill(element("div"), lesson.goal), state);
      return element("li", { class: "card" }, words, opener);
    });
    player.stage.pause();
    toList.hidden = true;
    const note = element("p", { class: "small" }, "This browser remembers how far you have come.");
    page.replaceChildren(header, element("main", { class: "course" }, element("ol", {}, ...rows), note));
    page.querySelector(/** @type {"button"} */ ("li .primary"))?.focus();
  }

  onKey((key) => {
    if (!player.root.isConnected) return false;
    if (player.press(key)) return true;
    const leaves = key === "L" && isCourse && document.activeElement !== player.task?.entry;
    if (leaves) showList();
    return leaves;
  });
  if (isCourse) showList();
  else await open(0);
}
