// The controls of a step's task, and the judging of answers.

/** @import { Choice, Task, Tone } from "./types.js" */
import { evaluate, matches } from "./answers.js";
import { button, element, fill, TAP_OR_CLICK } from "./dom.js";

const UNREADABLE = "That can't be read as a number. Write it like 0.25, 25%, 1/4 or (1/2)*(1/2).";
/** @type {Record<string, string>} */
const HOW_TO_ANSWER = {
  arrow: `${TAP_OR_CLICK} the arrow, or type its number`,
  position: `${TAP_OR_CLICK} the line, or type its number`,
  letter: "Type a letter",
  number: "A number, a fraction or a product",
};
const AFRESH = "Each try starts from the run as it first was.";
const ENOUGH_RUNS = 100;

/**
 * What a task needs of its lesson.
 * @typedef {object} Host
 * @property {(verdict: string, tone: Tone) => void} say
 * @property {(verdict: string, tone: Tone) => void} finish
 * @property {(choice: Choice) => void} showTry
 * @property {(press: number) => void} collect
 */

export class TaskPanel {
  presses = 0;

  /**
   * @param {Task} task
   * @param {Host} host
   */
  constructor(task, host) {
    this.task = task;
    this.host = host;
    this.entry = element("input", { type: "text", "aria-label": "Your answer" });
    this.adder = button("", () => this.add(), { class: "primary" });
    this.giveUp = button("Show me", () => this.reveal());
    this.root = element("div", { class: "task" });
    if (task.kind === "collect") this.offerRuns();
    else if (task.choices) this.offerChoices(task.choices);
    else this.offerField();
  }

  /** What a tap on the picture answers with, if it does. */
  get tapTarget() {
    const kind = this.task.answer?.kind;
    return kind === "arrow" || kind === "position" ? kind : undefined;
  }

  /** @param {Choice[]} choices */
  offerChoices(choices) {
    for (const choice of choices) {
      const made = button("", () => this.choose(choice, made), { class: "choice" });
      // A button can't hold the buttons of terms.
      made.append(fill(element("span"), choice.text.replace(/<\/?button.*?>/g, "")));
      this.root.append(made);
    }
    if (!this.task.guess) this.root.append(this.giveUp);
  }

  offerField() {
    Object.assign(this.entry, { autocomplete: "off", spellcheck: false, autocapitalize: "off" });
    this.entry.placeholder = HOW_TO_ANSWER[this.task.answer?.kind ?? ""] ?? "";
    const check = () => {
      if (this.entry.value.trim()) this.judge(this.entry.value);
      this.entry.select();
    };
    this.entry.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      // The focus moves on to Next, which must not get this same key.
      event.preventDefault();
      check();
    });
    this.giveUp.hidden = Boolean(this.task.guess);
    this.root.append(this.entry, button("Check", check, { class: "primary" }), this.giveUp);
  }

  offerRuns() {
    this.giveUp.textContent = "Show the exact values";
    this.root.append(this.adder, this.giveUp);
    this.labelAdder();
  }

  get counted() {
    return this.task.presses?.[this.presses - 1] ?? 0;
  }

  labelAdder() {
    const more = (this.task.presses?.[this.presses] ?? 0) - this.counted;
    this.adder.textContent = `+${more.toLocaleString("en")} run${more === 1 ? "" : "s"}`;
    this.adder.hidden = more <= 0;
    this.giveUp.hidden ||= this.counted < ENOUGH_RUNS;
    this.giveUp.classList.toggle("primary", this.counted >= ENOUGH_RUNS);
    this.adder.classList.toggle("primary", this.counted < ENOUGH_RUNS);
  }

  /** @param {number} presses */
  resume(presses) {
    this.presses = presses;
    this.labelAdder();
  }

  add() {
    this.presses += 1;
    this.giveUp.hidden = false;
    this.labelAdder();
    this.host.collect(this.presses - 1);
  }

  /**
   * @param {string} given the student's answer, as HTML
   * @param {string} hint
   */
  miss(given, hint, why = "") {
    const { guess, solution } = this.task;
    if (guess) this.host.finish(`Your guess: ${given}. ${hint} The answer: ${solution}.`, "neutral");
    else this.host.say(`Not quite. ${hint || `${why} ${this.task.hint}`}`, "wrong");
  }

  /**
   * @param {Choice} choice
   * @param {HTMLButtonElement} control
   */
  choose(choice, control) {
    const isChallenge = this.task.kind === "challenge";
    if (isChallenge) this.host.showTry(choice);
    if (choice.right) {
      this.host.finish(isChallenge ? "You did it." : `Right: ${this.task.solution}.`, "right");
      return;
    }
    control.classList.add("tried");
    if (isChallenge) this.host.say(`Not yet: ${choice.hint} ${this.task.hint} ${AFRESH}`, "wrong");
    else this.miss(choice.text, choice.hint);
  }

  /** @param {string} text */
  judge(text) {
    const { answer, mistakes = [], whyNot, solution } = this.task;
    if (!answer) return;
    const value = evaluate(text);
    if (matches(answer, text)) return this.host.finish(`Right: ${solution}.`, "right");
    const isUnreadable = typeof answer.value === "number" && Number.isNaN(value);
    if (isUnreadable) return this.host.say(UNREADABLE, "neutral");
    const side = value > Number(answer.value) ? "high" : "low";
    const why = answer.kind === "number" ? `That is too ${side}.` : whyNot?.[value - 1];
    const typed = element("span", {}, text.trim()).innerHTML;
    this.miss(typed, mistakes.find((mistake) => matches(mistake, text))?.hint ?? "", why);
  }

  reveal() {
    const { kind, choices, solution } = this.task;
    if (kind === "collect") return this.host.finish("", "neutral");
    if (kind === "question") return this.host.finish(`The answer: ${solution}.`, "neutral");
    const way = choices?.find(({ right }) => right);
    if (way) this.host.showTry(way);
    this.host.finish(way ? `Here is one way. ${way.text}.` : "No way was found.", "neutral");
  }

  /** What a presentation remote does. */
  advance() {
    if (this.task.kind === "collect" && this.counted < ENOUGH_RUNS) this.add();
    else this.reveal();
  }
}
