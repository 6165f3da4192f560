// Where the student is in each lesson. The browser keeps it, if it allows that.

/** @typedef {{step: number, done: boolean}} Progress */

/** @type {Map<string, Progress>} */
const thisVisit = new Map();

/**
 * @param {string} name
 * @returns {Progress}
 */
export function progressOf(name) {
  try {
    const { step, done } = JSON.parse(localStorage.getItem(`moran-animator ${name}`) ?? "");
    return { step: Number.isInteger(step) ? step : 0, done: Boolean(done) };
  } catch {
    return thisVisit.get(name) ?? { step: 0, done: false };
  }
}

/**
 * @param {string} name
 * @param {number} step
 */
export function keepProgress(name, step, done = progressOf(name).done) {
  thisVisit.set(name, { step, done });
  try {
    localStorage.setItem(`moran-animator ${name}`, JSON.stringify({ step, done }));
  } catch {
    // It then lasts until the page is closed.
  }
}
