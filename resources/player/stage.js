// A picture that plays: its screen, its slider, the transport and the sentence.

/** @import { Archive, Picture, Spot } from "./types.js" */
import { clamp, countUpTo } from "./archive.js";
import { button, element, fill, reducedMotion, slider, TAP_OR_CLICK } from "./dom.js";
import { columnAt, lineageAt, spotAt, spotsAt } from "./pointing.js";
import { layoutNumber, Screen } from "./screen.js";

const SPEEDS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32];
const LONGEST_FRAME = 0.1;
const GLIDE_SECONDS = 0.07;
const SLIDE_SECONDS = 0.16;
const LINEAGE_CAPTION =
  "The bold path joins the individual you chose to its ancestors and descendants. " +
  `${TAP_OR_CLICK} the same spot to clear it.`;

export class Stage {
  /** @type {{archive: Archive<unknown>, picture: Picture} | undefined} */
  shown;
  /** @type {Spot | undefined} */
  pointed;
  /** @type {{chosen: number, pieces: number[][], tracedAt: number} | undefined} */
  lineage;
  /** @type {number | undefined} */
  litTerm;
  /** @type {number | undefined} */
  highlight;
  /** @type {{glow?: number[], column?: number[]} | undefined} */
  wrongTap;
  /**
   * Gets first refusal of a click on an arrow or a column, and says whether it used it.
   * @type {(spot?: Spot, column?: number[]) => boolean}
   */
  takeClick = () => false;
  onRest = () => {};
  // What is on the screen glides towards `goal`, and slides towards the `chosen` clip.
  progress = 0;
  goal = 0;
  slid = 0;
  chosen = 0;
  until = 0;
  playing = false;
  inFull = false;
  lastTick = 0;

  /** @param {Record<string, string>} icons */
  constructor(icons) {
    this.icons = icons;
    this.screen = new Screen("Diagram of the run", () => this.draw());
    /** @type {(icon: string, name: string, action: () => void) => HTMLButtonElement} */
    const tool = (icon, name, action) =>
      button(icons[icon], action, { "aria-label": name, title: name, class: "icon" });
    this.playButton = tool("play", "Play", () => this.toggle());
    this.timeline = slider("Timeline", (value) => this.seek(value));
    this.timeline.step = "any";
    this.ticks = element("div", { class: "ticks" });
    const options = SPEEDS.map((speed) => element("option", { value: `${speed}` }, `${speed}×`));
    this.speed = element("select", { "aria-label": "Speed" }, ...options);
    this.speed.value = "1";
    this.transport = element(
      "div",
      { class: "transport" },
      tool("start", "To the start", () => this.seek(0)),
      tool("back", "One step back", () => this.step(-1)),
      this.playButton,
      tool("forward", "One step forward", () => this.step(1)),
      tool("end", "To the end", () => this.seek(Infinity)),
      element("div", { class: "timeline" }, this.ticks, this.timeline),
      this.speed,
    );
    this.variant = slider("", (value) => this.choose(value));
    this.variantName = element("span");
    this.variantRow = element("div", { class: "slider" }, this.variantName, this.variant);
    this.sentence = element("p", { class: "sentence", "aria-live": "polite" });
    const rows = [this.variantRow, this.screen.root, this.sentence, this.transport];
    this.root = element("section", { class: "stage" }, ...rows);
    const { canvas } = this.screen;
    canvas.addEventListener("pointermove", (event) => this.hover(event));
    canvas.addEventListener("pointerleave", (event) => this.hover(event));
    canvas.addEventListener("click", (event) => this.click(event));
  }

  /**
   * @param {Archive<unknown>} archive
   * @param {Picture} picture
   */
  show(archive, picture) {
    this.shown = { archive, picture };
    this.pointed = this.lineage = this.litTerm = this.wrongTap = undefined;
    this.highlight = picture.highlight;
    this.slid = this.chosen = picture.chosen;
    this.variantRow.hidden = !picture.slider;
    this.variant.max = `${picture.clips.length - 1}`;
    this.variant.setAttribute("aria-label", picture.slider?.name ?? "");
    this.showTicks();
    this.playing = false;
    this.progress = this.goal = picture.from ?? 0;
    this.draw();
  }

  get clip() {
    if (!this.shown) throw new Error("The stage has no picture.");
    return this.shown.archive.clips[this.shown.picture.clips[Math.round(this.slid)]];
  }

  showTicks() {
    const { ticks, length } = this.clip;
    const marks = ticks.flatMap((places, strong) =>
      places.map((at) => element(strong ? "b" : "i", { style: `left:${(100 * at) / length}%` })),
    );
    this.ticks.replaceChildren(...marks);
    this.timeline.max = `${length}`;
  }

  /** The scene, the moment, the scroll and the sentences at the progress on show. */
  instant() {
    const track = this.clip.tracks[layoutNumber()];
    const starts = track.map((beat) => beat[0]);
    const index = Math.max(0, countUpTo(starts, this.progress) - 1);
    const [start, scene, first, last, top, bottom, ...sentences] = track[index];
    const part = (this.progress - start) / ((starts[index + 1] ?? Infinity) - start);
    const [moment, scroll] = [first + part * (last - first), top + part * (bottom - top)];
    return { scene, moment, scroll, sentences };
  }

  draw() {
    if (!this.shown) return;
    const { archive, picture } = this.shown;
    const { scene: number, moment, scroll, sentences } = this.instant();
    const scene = archive.scenes[number];
    const chosen = spotsAt(archive, scene, moment).find(({ arrow }) => arrow === this.highlight);
    const termLight = scene.lights?.[this.litTerm ?? -1];
    const glow = [
      ...(this.pointed?.glow ?? []),
      ...((this.highlight && chosen?.glow) || []),
      ...(this.wrongTap?.glow ?? []),
      ...(termLight?.always ?? []),
    ];
    this.screen.show(archive, scene, {
      moment,
      scroll,
      glow,
      pastGlow: termLight?.past,
      litColumn: this.wrongTap?.column,
      sideways: (this.slid - Math.round(this.slid)) * (scene.slide ?? 0),
      flying: (this.playing || this.progress !== this.goal) && !reducedMotion.matches,
      lineage: scene.pieces && this.lineage?.pieces,
    });
    // While it plays, a screen reader would never finish a sentence.
    this.sentence.setAttribute("aria-live", this.playing ? "off" : "polite");
    const pointed = this.clip.speaks ? this.pointed?.says[0] : undefined;
    const narration = archive.texts[pointed ?? sentences[this.inFull ? 1 : 0]];
    // Once the run moves on, the caption goes back to telling what happens.
    const justTraced = this.lineage?.tracedAt === this.goal && pointed === undefined;
    fill(this.sentence, justTraced ? LINEAGE_CAPTION : narration);
    this.sentence.classList.toggle("unseen", !this.clip.speaks);
    this.timeline.value = `${this.goal}`;
    this.timeline.setAttribute("aria-valuetext", this.sentence.textContent ?? "");
    this.variant.value = `${this.chosen}`;
    fill(this.variantName, `<i>${picture.slider?.symbol}</i> = ${this.chosen}`);
    fill(this.playButton, this.icons[this.playing ? "pause" : "play"]);
    this.playButton.title = this.playButton.ariaLabel = this.playing ? "Pause" : "Play";
  }

  /** Draw frames for as long as anything moves. */
  animate() {
    if (this.lastTick) return;
    this.lastTick = performance.now();
    /** @param {number} now */
    const tick = (now) => {
      this.advance(clamp((now - this.lastTick) / 1000, 0, LONGEST_FRAME));
      const moves = this.playing || this.progress !== this.goal || this.slid !== this.chosen;
      this.lastTick = moves ? now : 0;
      if (moves) requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  }

  /** @param {number} seconds */
  advance(seconds) {
    /** @type {(from: number, to: number, time: number) => number} */
    const eased = (from, to, time) =>
      reducedMotion.matches || Math.abs(to - from) < 0.01
        ? to
        : to + (from - to) * Math.exp(-seconds / time);
    const before = this.clip;
    this.slid = eased(this.slid, this.chosen, SLIDE_SECONDS);
    if (this.clip !== before) this.showTicks();
    if (this.playing) {
      const pace = this.clip.pace * Number(this.speed.value);
      this.progress = this.goal = Math.min(this.until, this.goal + seconds * pace);
      if (this.goal === this.until) this.pause();
    }
    this.progress = eased(this.progress, this.goal, GLIDE_SECONDS);
    this.draw();
  }

  play(until = this.clip.length) {
    if (this.goal >= until) this.progress = this.goal = 0;
    this.until = until;
    this.playing = true;
    this.animate();
  }

  pause() {
    if (!this.playing) return;
    this.playing = false;
    this.draw();
    this.onRest();
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  /** @param {number} progress */
  seek(progress) {
    this.pointed = undefined;
    this.progress = this.goal = clamp(progress, 0, this.clip.length);
    this.pause();
    this.draw();
  }

  /** @param {number} direction */
  step(direction, stops = this.clip.stops) {
    const next = countUpTo(stops, this.goal + direction * 1e-3) - (direction < 0 ? 1 : 0);
    this.pointed = undefined;
    this.pause();
    this.goal = stops[clamp(next, 0, stops.length - 1)];
    this.animate();
  }

  /** @param {number} number */
  choose(number) {
    this.pointed = undefined;
    this.chosen = clamp(number, 0, Number(this.variant.max));
    this.animate();
  }

  /** @param {MouseEvent} event */
  under(event) {
    const archive = /** @type {Archive<unknown>} */ (this.shown?.archive);
    const { scene: number, moment, scroll } = this.instant();
    const scene = archive.scenes[number];
    const [x, y] = this.screen.place(event);
    const point = scene.turns ? [x + scroll, y] : [x, y + scroll];
    const byFinger = event instanceof PointerEvent && event.pointerType === "touch";
    const spot = spotAt(spotsAt(archive, scene, moment), point, byFinger ? 6 : 0);
    return { scene, point, spot, column: columnAt(scene, [x, y]) };
  }

  /** @param {PointerEvent} event */
  hover(event) {
    if (event.pointerType === "touch" || !this.shown) return;
    const spot = event.type === "pointerleave" ? undefined : this.under(event).spot;
    this.screen.canvas.style.cursor = spot ? "pointer" : "";
    if (spot === this.pointed) return;
    this.pointed = spot;
    this.draw();
  }

  /** @param {MouseEvent} event */
  click(event) {
    const { scene, point, spot, column } = this.under(event);
    if (this.takeClick(spot, column)) return;
    const [across, along] = scene.turns ? point.reverse() : point;
    const lit = column && scene.pieces ? lineageAt(scene.pieces, across, along) : undefined;
    // On a line itself the line is meant, even where an arrow crosses it.
    const onLine = lit && Math.abs((scene.pieces?.[lit.chosen][0] ?? 0) - across) <= 5;
    this.pointed = onLine ? undefined : spot;
    const isNew = lit && lit.chosen !== this.lineage?.chosen;
    if (!this.pointed) this.lineage = isNew ? { ...lit, tracedAt: this.goal } : undefined;
    this.draw();
  }

  /** @param {number} direction */
  changeSpeed(direction) {
    this.speed.selectedIndex = clamp(this.speed.selectedIndex + direction, 0, SPEEDS.length - 1);
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.speed.selectedIndex = Math.max(0, countUpTo(SPEEDS, speed) - 1);
  }

  /**
   * The window's keys. Says whether this is one.
   * @param {string} key
   */
  press(key) {
    /** @type {Record<string, () => void>} */
    const actions = {
      " ": () => this.toggle(),
      ArrowRight: () => this.step(1),
      ArrowLeft: () => this.step(-1),
      Home: () => this.seek(0),
      End: () => this.seek(Infinity),
      ArrowUp: () => this.changeSpeed(1),
      ArrowDown: () => this.changeSpeed(-1),
      D: () => this.step(1, this.clip.events),
      "Shift+D": () => this.step(-1, this.clip.events),
      "Shift+ArrowRight": () => this.choose(this.chosen + 1),
      "Shift+ArrowLeft": () => this.choose(this.chosen - 1),
      I: () => (this.inFull = !this.inFull),
      Escape: () => (this.pointed = this.lineage = undefined),
    };
    if (!(key in actions) || !this.shown) return false;
    actions[key]();
    this.draw();
    return true;
  }
}
