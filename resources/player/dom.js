// Small helpers for building the page, and what the viewer's device prefers.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * For HTML that Python has written. Nothing that a viewer types may come this way.
 * @template {HTMLElement} Target
 * @param {Target} target
 * @param {string} html
 */
export function fill(target, html) {
  if (target.dataset.html !== html) target.innerHTML = target.dataset.html = html;
  return target;
}

/**
 * @param {string} html
 * @param {() => void} action
 * @param {Record<string, string>} [attributes]
 */
export function button(html, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes });
  made.innerHTML = html;
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string} name
 * @param {(value: number) => void} moved
 */
export function slider(name, moved) {
  const made = element("input", { type: "range", "aria-label": name });
  made.addEventListener("input", () => moved(made.valueAsNumber));
  return made;
}

const darkDevice = matchMedia("(prefers-color-scheme: dark)");
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
export const isTouchScreen = matchMedia("(pointer: coarse)").matches;
/** The verb that the page's instructions begin with. */
export const TAP_OR_CLICK = isTouchScreen ? "Tap" : "Click";

export function isDark() {
  const chosen = document.documentElement.dataset.theme;
  return chosen ? chosen === "dark" : darkDevice.matches;
}

/** @param {() => void} repaint */
export function watchTheme(repaint) {
  darkDevice.addEventListener("change", repaint);
  document.addEventListener("theme", repaint);
}

export function themeButton() {
  const toggle = () => {
    document.documentElement.dataset.theme = isDark() ? "light" : "dark";
    document.dispatchEvent(new Event("theme"));
  };
  const made = button("◐", toggle, { "aria-label": "Light or dark", class: "icon" });
  made.hidden = "fixedTheme" in document.documentElement.dataset;
  return made;
}

/**
 * Take each key that the focused control has no use for. `handle` says whether it had one.
 * @param {(key: string) => boolean} handle
 */
export function onKey(handle) {
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    const inField = target instanceof HTMLInputElement && target.type === "text";
    const onSlider = target instanceof HTMLSelectElement || target instanceof HTMLInputElement;
    const isPage = key.startsWith("Page");
    if (event.ctrlKey || event.metaKey || event.altKey || (inField && !isPage)) return;
    if (onSlider && /^(Arrow|Home|End)/.test(key)) return;
    if (target instanceof HTMLButtonElement && (key === " " || key === "Enter")) return;
    const isDigit = /^\d$/.test(key);
    const name = key.length === 1 ? key.toUpperCase() : key;
    if (handle(event.shiftKey && !isDigit ? `Shift+${name}` : name)) event.preventDefault();
  });
}
