// A chart that shows one of its recorded frames.

/** @import { Archive, Chart } from "./types.js" */
import { element, fill, reducedMotion, slider } from "./dom.js";
import { holds } from "./pointing.js";
import { layoutNumber, Screen } from "./screen.js";

const BEAT_MILLISECONDS = 260;

export class ChartPanel {
  /** @type {{archive: Archive<unknown>, chart: Chart} | undefined} */
  shown;
  frame = 0;
  timer = 0;
  /** The number of the region that is pointed at, or -1. */
  pointed = -1;

  constructor() {
    this.title = element("h2");
    this.screen = new Screen("Chart", () => this.draw());
    this.slider = slider("", (value) => this.goTo(value));
    this.sliderName = element("span");
    this.sliderRow = element("div", { class: "slider" }, this.sliderName, this.slider);
    this.remark = element("p", { class: "remark", "aria-live": "polite" });
    const rows = [this.title, this.screen.root, this.sliderRow, this.remark];
    this.root = element("section", { class: "chart" }, ...rows);
    const { canvas } = this.screen;
    canvas.addEventListener("click", (event) => this.point(this.regionAt(event)));
    // A finger leaves at the end of its tap, and what it has tapped has to stay.
    canvas.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "touch") this.point(this.regionAt(event));
    });
    canvas.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.point(-1);
    });
  }

  get regions() {
    const regions = this.shown?.chart.frames[this.frame].regions ?? [];
    return regions[layoutNumber()] ?? regions[0] ?? [];
  }

  /** @param {MouseEvent} event */
  regionAt(event) {
    return this.regions.findIndex((region) => holds(region, this.screen.place(event)));
  }

  /** @param {number} region */
  point(region) {
    if (region === this.pointed) return;
    this.pointed = region;
    this.draw();
  }

  /**
   * @param {Archive<unknown>} archive
   * @param {Chart} chart
   */
  show(archive, chart, frame = chart.chosen ?? 0) {
    this.shown = { archive, chart };
    fill(this.title, chart.title);
    this.screen.canvas.ariaLabel = `Chart: ${this.title.textContent}`;
    this.sliderRow.hidden = !chart.slider;
    this.slider.max = `${chart.frames.length - 1}`;
    this.goTo(frame);
  }

  /** @param {number} frame */
  goTo(frame) {
    clearTimeout(this.timer);
    this.frame = frame;
    this.pointed = -1;
    this.draw();
  }

  /**
   * Pass through the frames up to this count of runs.
   * @param {number} runs
   */
  growTo(runs) {
    const last = this.shown?.chart.frames.findIndex((frame) => frame.runs === runs) ?? 0;
    this.goTo(reducedMotion.matches ? last : Math.min(last, this.frame + 1));
    if (this.frame < last) this.timer = setTimeout(() => this.growTo(runs), BEAT_MILLISECONDS);
  }

  draw() {
    if (!this.shown) return;
    const { archive, chart } = this.shown;
    const { scenes, remark } = chart.frames[this.frame];
    const scene = archive.scenes[scenes[layoutNumber()] ?? scenes[0]];
    this.screen.show(archive, scene, { moment: 0, scroll: 0 });
    const note = chart.recorded ? ' <span class="small">The runs were simulated beforehand.</span>' : "";
    const region = this.regions[this.pointed];
    if (region) this.screen.shade(region);
    // The words for a region keep the remark's room, or the chart would move under the pointer.
    this.remark.style.height = region ? `${this.remark.getBoundingClientRect().height}px` : "";
    fill(this.remark, region ? `${archive.texts[region[4]]}.` : archive.texts[remark] + note);
    if (!chart.slider) return;
    fill(this.sliderName, `${chart.slider.name} = ${chart.slider.values[this.frame]}`);
    this.slider.value = `${this.frame}`;
    this.slider.ariaLabel = this.sliderName.textContent;
  }
}
