// What lies under a point of a scene.

/** @import { Archive, Scene, Spot } from "./types.js" */

/**
 * @param {number[]} rect
 * @param {number[]} point
 */
function distanceTo([left, top, width, height], [x, y]) {
  const beyond = Math.max(left - x, x - left - width, top - y, y - top - height);
  return Math.max(0, beyond);
}

/**
 * @param {number[]} rect
 * @param {number[]} point
 */
export function holds(rect, point) {
  return distanceTo(rect, point) === 0;
}

/**
 * @param {Archive<unknown>} archive
 * @param {Scene} scene
 * @param {number} moment
 */
export function spotsAt(archive, scene, moment) {
  let row = 0;
  const spots = (scene.spots ?? []).map((step) => archive.spots[(row += step)]);
  return spots.filter(({ life: [start, end] }) => start <= moment && moment < end);
}

/**
 * The nearest of the spots within `reach`, which is wider for a finger.
 * @param {Spot[]} spots
 * @param {number[]} point
 * @param {number} reach
 */
export function spotAt(spots, point, reach) {
  /** @param {Spot} spot */
  const offMiddle = ({ rect: [left, top, width, height] }) =>
    width > height ? Math.abs(top + height / 2 - point[1]) : Math.abs(left + width / 2 - point[0]);
  const near = spots.filter(({ rect }) => distanceTo(rect, point) <= reach);
  return near.sort((a, b) => offMiddle(a) - offMiddle(b)).at(0);
}

/**
 * @param {Scene} scene
 * @param {number[]} point
 */
export function columnAt(scene, point) {
  return scene.columns?.find((column) => holds(column, point));
}

/**
 * The piece nearest to a point, all that it hangs from, and all that hangs from it.
 * @param {number[][]} pieces
 * @param {number} across
 * @param {number} along
 */
export function lineageAt(pieces, across, along) {
  /** @param {number[]} piece */
  const distance = ([x, top, bottom]) =>
    1000 * Math.abs(x - across) + Math.max(0, top - along, along - bottom);
  const distances = pieces.map(distance);
  const chosen = distances.indexOf(Math.min(...distances));
  const lit = new Set([chosen]);
  // A piece always comes after the one that it hangs from.
  pieces.forEach((piece, number) => lit.has(piece[3]) && lit.add(number));
  for (let above = pieces[chosen][3]; above >= 0; above = pieces[above][3]) lit.add(above);
  return { chosen, pieces: [...lit].map((number) => pieces[number]) };
}
