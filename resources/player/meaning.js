// The box with a term's meaning. It takes room from the words, so almost anything closes it.

import { button, element, fill } from "./dom.js";

export class MeaningBox {
  /** @type {HTMLElement | undefined} */
  term;
  scrollAtOpening = 0;

  /**
   * @param {HTMLElement} words The pane that holds the terms.
   * @param {() => void} onClosed
   */
  constructor(words, onClosed) {
    this.words = words;
    this.onClosed = onClosed;
    this.text = element("p", { role: "status" });
    this.closer = button("×", () => this.close(), { "aria-label": "Close", class: "icon" });
    this.root = element("div", { class: "meaning" }, this.text, this.closer);
    // The box waits for the end of a tap, which would otherwise land on what lies under it.
    this.root.addEventListener("click", () => this.close());
    document.addEventListener("pointerdown", ({ target }) => {
      if (!(target instanceof Element && target.closest(".term, .meaning"))) this.close();
    });
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
    // Focusing a half-hidden term scrolls too, and that event comes after the box has opened.
    const onScroll = () => this.scrolled !== this.scrollAtOpening && this.close();
    document.addEventListener("scroll", onScroll, { capture: true });
  }

  get scrolled() {
    return this.words.scrollTop + scrollY;
  }

  /**
   * @param {HTMLElement} term
   * @param {string} html
   */
  toggle(term, html) {
    if (term === this.term) return this.close();
    this.term = term;
    fill(this.text, html);
    this.scrollAtOpening = this.scrolled;
  }

  close() {
    if (!this.term) return;
    if (document.activeElement === this.closer) this.term.focus({ preventScroll: true });
    this.term = undefined;
    fill(this.text, "");
    this.onClosed();
  }
}
