// A lesson's way through its steps: predict, reveal, explain.

/** @import { Archive, Lesson, Setting, Spot, Step, Tone } from "./types.js" */
import { clamp } from "./archive.js";
import { ChartPanel } from "./chart.js";
import { button, element, fill, reducedMotion } from "./dom.js";
import { MeaningBox } from "./meaning.js";
import { keepProgress } from "./progress.js";
import { Stage } from "./stage.js";
import { TaskPanel } from "./task.js";

const SCROLL_SLACK = 4;
const HALF_A_LINE = 12;
const CHOOSE_A_TRY = "The picture can't be edited here. Choose one of the tries in the list.";

export class LessonPlayer {
  /** @type {{lesson: Lesson, archive: Archive<{steps: Step[]}>, place: string} | undefined} */
  open;
  /** @type {TaskPanel | undefined} */
  task;
  /** @type {"working" | "revealing" | "done" | "recap"} */
  phase = "done";
  /**
   * What was said to each step of the open lesson that has been answered rightly.
   * @type {Map<number, string>}
   */
  rightVerdicts = new Map();
  /**
   * For each step whose runs have been counted, the presses that it took.
   * @type {Map<number, number>}
   */
  finishedCounts = new Map();
  number = 0;
  lastLabel = "Finish";
  onFinished = () => {};

  /** @param {Record<string, string>} icons */
  constructor(icons) {
    this.stage = new Stage(icons);
    this.chart = new ChartPanel();
    this.place = element("p", { class: "small" });
    this.bar = element("progress", { "aria-label": "Progress in this lesson" });
    this.goal = element("div", { class: "goal" });
    this.title = element("h2", { tabindex: "-1" });
    this.text = element("div");
    this.question = element("p", { class: "question" });
    this.controls = element("div", { class: "controls" });
    this.feedback = element("div", { class: "feedback", role: "status" });
    this.back = button("Back", () => this.goBack());
    this.next = button("Next", () => (this.hasMoreBelow ? this.readOn() : this.goOn()));
    this.pictures = element("div", { class: "card pictures" }, this.stage.root, this.chart.root);
    this.words = element("div", { class: "words" }, this.goal, this.title, this.text);
    this.words.append(this.question, this.controls, this.feedback);
    this.meaning = new MeaningBox(this.words, () => this.lightTerm(undefined));
    const buttons = element("div", { class: "onward" }, this.back, this.next);
    const panel = element("div", { class: "card panel" }, this.place, this.bar, this.words);
    panel.append(this.meaning.root, buttons);
    this.root = element("main", { class: "lesson" }, this.pictures, panel);
    for (const type of ["pointerover", "focusin", "click"]) {
      panel.addEventListener(type, (event) => this.onTerm(event));
    }
    this.stage.takeClick = (spot, column) => this.takeClick(spot, column);
    this.words.addEventListener("scroll", () => this.labelNext());
    new ResizeObserver(() => this.labelNext()).observe(this.words);
  }

  get current() {
    if (!this.open) throw new Error("No lesson is open.");
    return { ...this.open, step: this.open.archive.content.steps[this.number] };
  }

  /** @param {Event} event */
  onTerm({ target, type }) {
    const term = target instanceof Element ? target.closest(".term") : null;
    if (!(term instanceof HTMLElement)) return this.lightTerm(undefined);
    const number = Number(term.dataset.term);
    this.lightTerm(number);
    const { archive, step } = this.current;
    if (type === "click") this.meaning.toggle(term, archive.texts[step.meanings[number]]);
  }

  /** @param {number | undefined} number */
  lightTerm(number) {
    // The term could light the very thing that the student is asked to find.
    const lit = this.phase === "working" && this.task?.tapTarget ? undefined : number;
    if (lit === this.stage.litTerm) return;
    this.stage.litTerm = lit;
    this.stage.draw();
  }

  /**
   * @param {Spot} [spot]
   * @param {number[]} [column]
   */
  takeClick(spot, column) {
    if (this.phase !== "working") return false;
    const target = this.task?.tapTarget;
    const answer = target && (target === "arrow" ? spot?.arrow : column?.[4]);
    if (answer) this.task?.judge(`${answer}`);
    if (answer && this.phase === "working") {
      this.stage.wrongTap = target === "arrow" ? { glow: spot?.glow } : { column };
      this.stage.draw();
    }
    if (spot && this.task?.task.kind === "challenge") this.say(CHOOSE_A_TRY, "neutral");
    // A stray click would light a lineage, and could give the answer away.
    return true;
  }

  /**
   * @param {Setting} setting
   * @param {boolean} mayPlay
   */
  show({ picture, chart, playback }, mayPlay, frame = chart?.chosen) {
    const { archive } = this.current;
    this.stage.root.hidden = !picture;
    this.chart.root.hidden = !chart;
    // A phone has room for only one of the two.
    this.pictures.classList.toggle("both", Boolean(picture && chart));
    this.pictures.classList.toggle("counting", this.task?.task.kind !== "collect");
    this.stage.transport.hidden = !playback && picture?.until === undefined;
    this.stage.onRest = () => {};
    this.stage.pause();
    if (chart) this.chart.show(archive, chart, frame);
    if (!picture) return;
    this.stage.show(archive, picture);
    if (picture.until === undefined || !mayPlay) return;
    if (reducedMotion.matches) this.stage.seek(picture.until);
    else this.stage.play(picture.until);
  }

  /**
   * The first step of a visit waits for the student to start it.
   * @param {number} number
   */
  goTo(number, mayPlay = true) {
    this.number = clamp(number, 0, this.current.lesson.length - 1);
    const { lesson, step } = this.current;
    const { task } = step;
    this.phase = task ? "working" : "done";
    this.task = task && new TaskPanel(task, this);
    keepProgress(lesson.name, this.number);
    fill(this.goal, this.number ? "" : lesson.goal);
    fill(this.title, step.title);
    fill(this.text, step.text);
    fill(this.question, `${task?.kind === "challenge" ? "Challenge: " : ""}${task?.text ?? ""}`);
    this.controls.replaceChildren(this.task?.root ?? "");
    this.stage.setSpeed(step.speed);
    const verdict = this.rightVerdicts.get(this.number);
    this.show(step.before, mayPlay);
    this.arrive();
    if (verdict) this.showAsAnswered(verdict);
    const presses = this.finishedCounts.get(this.number);
    if (presses) this.showAsCounted(presses);
  }

  /** @param {number} presses */
  showAsCounted(presses) {
    const { archive, step } = this.current;
    const picture = step.task?.pictures?.[presses - 1];
    if (picture) this.stage.show(archive, picture);
    this.pictures.classList.add("counting");
    this.task?.resume(presses);
    this.finish("", "neutral");
  }

  /** @param {string} verdict */
  showAsAnswered(verdict) {
    const way = this.task?.task.choices?.find(({ right }) => right);
    if (way) this.showTry(way);
    this.finish(verdict, "right");
    if (this.phase === "revealing") this.stage.seek(this.stage.until);
  }

  arrive() {
    fill(this.feedback, "");
    this.meaning.close();
    this.title.focus({ preventScroll: true });
    this.words.scrollTo(0, 0);
    scrollTo(0, 0);
    this.refresh();
  }

  refresh() {
    const { lesson, place } = this.current;
    const over = this.phase === "recap";
    const where = over ? "done" : `step ${this.number + 1} of ${lesson.length}`;
    fill(this.place, `${place}${lesson.title} · ${where}`);
    this.bar.value = (this.number + (over ? 2 : 1)) / (lesson.length + 1);
    this.back.disabled = this.number === 0 && !over;
    this.labelNext();
  }

  get isChoosing() {
    return this.phase === "working" && Boolean(this.task?.task.choices);
  }

  /** Where the task begins. Collecting runs has no question. */
  get taskStart() {
    return this.question.textContent ? this.question : this.controls;
  }

  /** How far the words have to scroll down before the open task can be answered in any way. */
  get taskOverhang() {
    const lastControl = [...this.controls.querySelectorAll(".choice, .primary")].at(-1);
    if (!lastControl) return 0;
    // The meaning's room counts: it closes as a tap begins, which must not turn the tap into Skip.
    const { bottom } = (this.meaning.term ? this.meaning.root : this.words).getBoundingClientRect();
    return lastControl.getBoundingClientRect().bottom - bottom;
  }

  /** Whether the task, or else some of the words, can be seen only by scrolling down. */
  get hasMoreBelow() {
    if (this.phase === "working") return this.taskOverhang > SCROLL_SLACK;
    const { scrollHeight, scrollTop, clientHeight } = this.words;
    const hidden = scrollHeight - scrollTop - clientHeight - this.meaningRoom;
    return this.phase !== "revealing" && hidden > HALF_A_LINE;
  }

  get meaningRoom() {
    return this.meaning.term ? this.meaning.root.offsetHeight + HALF_A_LINE : 0;
  }

  readOn() {
    const page = this.words.clientHeight - 4 * HALF_A_LINE;
    const task = this.taskStart.getBoundingClientRect().top - this.words.getBoundingClientRect().top;
    const toTask = task > SCROLL_SLACK ? task : Math.min(this.taskOverhang + 2, page / 2);
    const top = this.phase === "working" ? Math.min(toTask, page) : page;
    this.words.scrollBy({ top, behavior: reducedMotion.matches ? "instant" : "smooth" });
  }

  labelNext() {
    this.words.classList.toggle("choosing", this.isChoosing);
    const { phase, hasMoreBelow } = this;
    const onward = { working: "Skip", revealing: "Skip ahead", done: "Next", recap: this.lastLabel }[phase];
    fill(this.next, hasMoreBelow ? "Read on ↓" : onward);
    this.next.classList.toggle("primary", phase !== "working" || hasMoreBelow);
  }

  /**
   * @param {string} verdict
   * @param {Tone} tone
   */
  say(verdict, tone, reason = "") {
    this.meaning.close();
    this.stage.wrongTap = undefined;
    this.stage.draw();
    fill(this.feedback, (verdict ? `<p>${verdict}</p>` : "") + reason);
    this.feedback.dataset.tone = tone;
    this.labelNext();
    // On a phone the question stays at the top, and the reply leads on to the choices.
    const leads = getComputedStyle(this.question).position === "sticky";
    const isTall = this.feedback.offsetHeight > this.words.clientHeight;
    this.feedback.style.scrollMarginTop = `${leads ? this.question.offsetHeight + 6 : 0}px`;
    this.feedback.scrollIntoView({ block: leads || isTall ? "start" : "nearest" });
  }

  /** @param {import("./types.js").Choice} choice */
  showTry({ setting }) {
    if (setting) this.show(setting, false);
  }

  /**
   * The first run is played, and then lands in the chart.
   * @param {number} press
   */
  collect(press) {
    const { archive, step } = this.current;
    const { presses = [], pictures = [] } = step.task ?? {};
    const land = () => {
      this.pictures.classList.add("counting");
      this.chart.growTo(presses[press]);
    };
    this.stage.onRest = () => {};
    if (pictures[press]) this.stage.show(archive, pictures[press]);
    if (this.phase !== "working") this.finishedCounts.set(this.number, press + 1);
    if (this.task) this.task.giveUp.hidden ||= this.phase !== "working";
    this.controls.scrollIntoView({ block: "nearest" });
    this.labelNext();
    if (press || !pictures[press] || reducedMotion.matches) return land();
    this.stage.play();
    this.stage.onRest = land;
  }

  /**
   * Play the outcome out. The reason follows when that is over.
   * @param {string} verdict
   * @param {Tone} tone
   */
  finish(verdict, tone) {
    const { archive, step } = this.current;
    const { after, task } = step;
    if (tone === "right") this.rightVerdicts.set(this.number, verdict);
    const explain = () => {
      this.stage.onRest = () => {};
      this.phase = "done";
      this.say(verdict, tone, step.reason);
      this.refresh();
    };
    if (task?.kind === "collect" && after?.chart && this.task) {
      const { counted, presses } = this.task;
      this.finishedCounts.set(this.number, presses);
      const frame = after.chart.frames.findIndex(({ runs }) => runs === counted);
      this.chart.show(archive, after.chart, frame);
      this.task.giveUp.hidden = true;
    } else {
      if (after) this.show(after, true);
      if (task?.answer?.kind === "arrow") this.stage.highlight = Number(task.answer.value);
      this.controls.replaceChildren();
      this.stage.draw();
    }
    this.next.focus({ preventScroll: true });
    if (!this.stage.playing || task?.kind === "collect") return explain();
    this.phase = "revealing";
    this.stage.onRest = explain;
    this.say(verdict, tone);
    this.refresh();
  }

  goOn() {
    const { lesson } = this.current;
    if (this.phase === "revealing") return this.stage.seek(this.stage.until);
    if (this.phase === "recap") return this.onFinished();
    if (this.number + 1 < lesson.length) return this.goTo(this.number + 1);
    keepProgress(lesson.name, 0, true);
    this.phase = "recap";
    fill(this.goal, lesson.goal);
    fill(this.title, lesson.recap ? "To take away" : "The end");
    fill(this.text, lesson.recap);
    fill(this.question, "");
    this.controls.replaceChildren();
    this.arrive();
  }

  goBack() {
    this.goTo(this.phase === "recap" ? this.number : this.number - 1);
  }

  /** @param {string} key */
  press(key) {
    const { task } = this;
    if (key === "PageUp") this.goBack();
    else if (key === "PageDown" && this.phase === "working") task?.advance();
    else if (key === "PageDown") this.goOn();
    else if (this.phase === "working" && task?.entry.isConnected && /^(Shift\+)?\S$/.test(key)) {
      // The key itself then goes into the field.
      task.entry.focus();
      return false;
    } else return !this.stage.root.hidden && !this.stage.transport.hidden && this.stage.press(key);
    return true;
  }
}
