// Painting one instant of a timed scene. It follows moran_gui/scene/playing.py.

/** @import { Archive, Flight, Part, Pen, Scene, Shape } from "./types.js" */
import { clamp, contentsOf, countUpTo, interpolate } from "./archive.js";

const FONT = '"Liberation Sans", Helvetica, Arial, sans-serif';
const BASELINE = 0.35;
const FLIGHT_EASING = 1.6;
const STATES_LAYER = 7;
const GLOW_WIDTH = 14;
const FAR = 1e5;

/**
 * `glow` are parts that light something up, and `pastGlow` do so only up to the present.
 * `litColumn` is the rectangle around a line to light, and `lineage` are pieces to draw over a veil.
 * @typedef {object} Instant
 * @property {number} moment
 * @property {number} scroll
 * @property {number} [sideways]
 * @property {boolean} [flying]
 * @property {number[]} [glow]
 * @property {number[]} [pastGlow]
 * @property {number[]} [litColumn]
 * @property {number[][]} [lineage]
 */

export class Painter {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Archive<unknown>} archive
   * @param {Scene} scene
   * @param {Instant} instant
   * @param {boolean} dark
   */
  constructor(context, archive, scene, instant, dark) {
    this.context = context;
    this.archive = archive;
    this.scene = scene;
    this.instant = instant;
    this.theme = dark ? 1 : 0;
    const { keys } = scene.present;
    const moment = clamp(instant.moment, keys[0], keys[keys.length - 1]);
    const [top, bottom] = scene.edges.map((edge) =>
      Math.min(moment, edge.values[countUpTo(edge.keys, instant.scroll)]),
    );
    this.clocks = { present: moment, "top edge": top, "bottom edge": bottom };
    this.present = interpolate(scene.present, moment) - instant.scroll;
  }

  /** @param {number} number */
  colour(number) {
    return this.archive.colours[number][this.theme];
  }

  /**
   * A point across the lines and along them, as it is seen.
   * @param {number} across
   * @param {number} along
   * @returns {[number, number]}
   */
  point(across, along) {
    return this.scene.turns ? [along, across] : [across, along];
  }

  /** @param {number} along */
  inBand(along) {
    return this.scene.band[0] - 0.06 <= along && along <= this.scene.band[1] + 0.06;
  }

  /** @param {Pen} pen */
  stroke({ ink, width, dash }) {
    if (ink === undefined) return;
    Object.assign(this.context, { strokeStyle: this.colour(ink), lineWidth: width });
    this.context.setLineDash(dash ?? []);
    this.context.stroke();
  }

  /** @param {number | undefined} colour */
  fill(colour) {
    if (colour === undefined) return;
    this.context.fillStyle = this.colour(colour);
    this.context.fill();
  }

  /**
   * @param {number[]} numbers
   * @param {number} [each] How many numbers make one stroke.
   */
  trace(numbers, each = Infinity) {
    for (let index = 0; index < numbers.length; index += 2) {
      this.context[index % each ? "lineTo" : "moveTo"](numbers[index], numbers[index + 1]);
    }
  }

  /** @param {Part} part */
  outlines({ at, corners = [] }) {
    let start = 0;
    for (const count of corners) this.trace(at.slice(start, (start += 2 * count)));
  }

  /** @param {Part} part */
  text({ at: [x, y], extent: [length] = [0], spans = [], size = 0, anchor = 0, bold, upright, fill = 0 }) {
    const { context } = this;
    let end = 0;
    const placed = spans.map(([text, italic, scale, drop]) => {
      const font = `${italic ? "italic " : ""}${bold ? "bold " : ""}${size * scale}px ${FONT}`;
      const start = end;
      context.font = font;
      end += context.measureText(text).width;
      return { text, font, start, drop };
    });
    context.translate(x, y);
    if (upright) context.rotate(-Math.PI / 2);
    // A phone's fonts may be wider than the layout has allowed for.
    if (end > 1.03 * length) context.scale(length / end, 1);
    context.fillStyle = this.colour(fill);
    for (const { text, font, start, drop } of placed) {
      context.font = font;
      context.fillText(text, start - anchor * end, (BASELINE + drop) * size);
    }
  }

  /**
   * An image that `flips` shows one of its rows at a time.
   * @param {Part} part
   * @param {Shape} [shape]
   */
  image({ at: [x, y], extent: [width, height] = [], loaded = [] }, shape) {
    const image = loaded[this.theme];
    let source = [0, 0, image.width, image.height];
    if (shape?.flips) {
      const row = countUpTo(shape.flips, this.clocks[shape.clock ?? "present"]);
      const thick = (this.scene.turns ? image.width : image.height) / (shape.flips.length + 1);
      const start = (row + 0.25) * thick;
      source = this.scene.turns
        ? [start, 0, thick / 2, image.height]
        : [0, start, image.width, thick / 2];
    }
    this.context.imageSmoothingEnabled = !shape?.flips;
    this.context.drawImage(image, source[0], source[1], source[2], source[3], x, y, width, height);
  }

  /**
   * @param {Part} part
   * @param {Shape} [shape]
   */
  part(part, shape) {
    const { context } = this;
    const [[x, y], [width, height] = []] = [part.at, part.extent];
    if (part.kind === "text") return this.text(part);
    if (part.kind === "image") return this.image(part, shape);
    context.beginPath();
    if (part.kind === "box") context.roundRect(x, y, width, height, part.radius);
    else if (part.kind === "polygons") this.outlines(part);
    else this.trace(part.at, part.kind === "lines" ? 4 : Infinity);
    this.fill(part.fill);
    this.stroke(part);
  }

  /** @param {"whole" | "past" | "future"} side */
  clip(side) {
    let [top, bottom] = this.scene.band;
    const front = clamp(this.present, top, bottom);
    if (side === "past") bottom = front;
    if (side === "future") top = front;
    this.context.beginPath();
    this.context.rect(...this.point(-FAR, top), ...this.point(2 * FAR, bottom - top));
    this.context.clip();
  }

  /**
   * How far a shape is moved along the lines, or null if it doesn't show.
   * @param {Shape} shape
   */
  offset({ start = -Infinity, end = Infinity, clock, pin, side, rides }) {
    const now = this.clocks[clock ?? "present"];
    const { scroll } = this.instant;
    const bottom = this.scene.band[1];
    if (now < start || now >= end) return null;
    if (pin !== undefined) return this.inBand(pin - scroll) ? -scroll : null;
    if (rides === undefined) return side ? -scroll : 0;
    if (Math.abs(this.present - bottom) <= 0.5) return bottom + rides;
    return this.inBand(this.present) ? this.present : null;
  }

  /**
   * @param {Part} part
   * @param {Shape} shape
   */
  placed(part, shape) {
    const along = this.offset(shape);
    if (along === null) return;
    this.context.save();
    if (shape.side) this.clip(shape.side);
    this.context.translate(...this.point(shape.slides ? (this.instant.sideways ?? 0) : 0, along));
    this.part(part, shape);
    this.context.restore();
  }

  /**
   * An arrow on its way from its tail, at the present.
   * @param {Flight} flight
   * @param {number} pin
   */
  inFlight(flight, pin) {
    const [tail, head, room, distance] = flight.sizes;
    const toGo = (pin - this.instant.scroll - this.present) / distance;
    if (toGo >= 1 || !this.inBand(this.present)) return;
    const reach = (head - tail) * (1 - Math.max(0, toGo) ** FLIGHT_EASING);
    const half = room < 3 ? 0 : Math.min(3.2 + 0.55 * (flight.width ?? 1), room / 2);
    const length = Math.sign(reach) * Math.min(2.1 * half, Math.abs(reach) / (0.6 + flight.heads));
    const at = (/** @type {number} */ across, along = 0) => this.point(across, this.present + along);
    let tip = tail + reach;
    this.context.beginPath();
    for (let count = 0; count < flight.heads; count += 1, tip -= 0.8 * length) {
      this.trace([...at(tip), ...at(tip - length, -half), ...at(tip - length, half)]);
    }
    this.fill(flight.ink);
    this.context.beginPath();
    this.trace([...at(tail), ...at(tip)]);
    this.stroke(flight);
  }

  /** @param {number[][]} pieces */
  lineage(pieces) {
    const { context } = this;
    context.save();
    this.clip("past");
    Object.assign(context, { globalAlpha: 0.66, fillStyle: this.colour(this.scene.ground) });
    context.fillRect(0, 0, FAR, FAR);
    context.translate(...this.point(0, -this.instant.scroll));
    context.beginPath();
    for (const [across, top, bottom, parent, from] of pieces) {
      const corners = [this.point(parent < 0 ? across : from, top), this.point(across, top)];
      this.trace([...corners, this.point(across, bottom)].flat());
    }
    const ink = getComputedStyle(context.canvas).color;
    Object.assign(context, { globalAlpha: 1, strokeStyle: ink, lineWidth: 3.4 });
    context.setLineDash([]);
    context.stroke();
    context.restore();
  }

  /** @param {number[]} column */
  lightColumn([left, top, width, height]) {
    const [x, y] = [left + width / 2, top + height / 2];
    this.context.beginPath();
    this.trace(this.scene.turns ? [left, y, left + width, y] : [x, top, x, top + height]);
    const room = this.scene.turns ? height : width;
    this.stroke({ ink: this.scene.glow, width: Math.min(GLOW_WIDTH, room) });
  }

  /** @param {number[]} glow */
  light(glow, onlyPast = false) {
    this.context.save();
    if (onlyPast || this.instant.scroll) this.clip(onlyPast ? "past" : "whole");
    this.context.translate(...this.point(0, -this.instant.scroll));
    for (const row of glow) this.part(this.archive.parts[row]);
    this.context.restore();
  }

  paint() {
    const { context, scene, instant } = this;
    const { shapes, parts } = contentsOf(this.archive, scene);
    Object.assign(context, { fillStyle: this.colour(scene.ground), lineJoin: "round" });
    context.fillRect(0, 0, FAR, FAR);
    this.light(instant.glow ?? []);
    this.light(instant.pastGlow ?? [], true);
    if (instant.litColumn) this.lightColumn(instant.litColumn);
    for (const [part, shape] of parts) if (part.layer < STATES_LAYER) this.placed(part, shape);
    for (const { flight, pin = 0, start = 0 } of instant.flying ? shapes : []) {
      if (flight && this.clocks.present < start) this.inFlight(flight, pin);
    }
    if (instant.lineage) this.lineage(instant.lineage);
    for (const [part, shape] of parts) if (part.layer >= STATES_LAYER) this.placed(part, shape);
  }
}
