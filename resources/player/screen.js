// A canvas that shows a scene as large as its place allows, and sharp on any display.

/** @import { Archive, Scene } from "./types.js" */
/** @import { Instant } from "./painting.js" */
import { element, isDark, watchTheme } from "./dom.js";
import { Painter } from "./painting.js";

const narrowDevice = matchMedia("(max-width: 700px)");

/** 0 on a wide screen, and 1 on a narrow one. */
export function layoutNumber() {
  return narrowDevice.matches ? 1 : 0;
}

export class Screen {
  /**
   * @param {string} name
   * @param {() => void} redraw
   */
  constructor(name, redraw) {
    this.canvas = element("canvas", { role: "img", "aria-label": name });
    this.root = element("div", { class: "screen" }, this.canvas);
    this.scale = 1;
    new ResizeObserver(() => requestAnimationFrame(redraw)).observe(this.root);
    narrowDevice.addEventListener("change", redraw);
    watchTheme(redraw);
  }

  /**
   * @param {Archive<unknown>} archive
   * @param {Scene} scene
   * @param {Instant} instant
   */
  show(archive, scene, instant) {
    const { canvas, root } = this;
    const [width, height] = scene.size;
    root.style.setProperty("--shape", `${width} / ${height}`);
    this.scale = Math.min(root.clientWidth / width, root.clientHeight / height);
    const context = canvas.getContext("2d", { alpha: false });
    if (!this.scale || !context) return;
    const [across, down] = scene.size.map((side) => Math.round(side * this.scale * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
      canvas.style.width = `${width * this.scale}px`;
    }
    context.setTransform(across / width, 0, 0, down / height, 0, 0);
    new Painter(context, archive, scene, instant, isDark()).paint();
  }

  /**
   * Tint a rectangle of the scene on show.
   * @param {number[]} rect
   */
  shade([left, top, width, height]) {
    const context = this.canvas.getContext("2d");
    if (!context) return;
    context.fillStyle = "rgb(255 200 0 / 0.22)";
    context.fillRect(left, top, width, height);
  }

  /**
   * Where the pointer is, in the scene.
   * @param {MouseEvent} event
   */
  place(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [(event.clientX - left) / this.scale, (event.clientY - top) / this.scale];
  }
}
