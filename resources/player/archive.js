// Unpacking a recording, and looking things up in it.

/** @import { Archive, Curve, Part, Scene, Shape } from "./types.js" */

/**
 * A stream is its stride, its scale, how many numbers each row has, and their differences.
 * @param {object} table
 * @param {object[]} table.rests
 * @param {number[]} table.which
 * @param {Record<string, [number, number, number[], number[]]>} table.streams
 */
function rowsOf({ rests, which, streams }) {
  const rows = which.map((rest) => ({ ...rests[rest] }));
  for (const [name, [stride, scale, counts, numbers]] of Object.entries(streams)) {
    for (let at = stride; at < numbers.length; at += 1) numbers[at] += numbers[at - stride];
    let start = 0;
    rows.forEach((row, index) => {
      const own = numbers.slice(start, (start += counts[index]));
      Object.assign(row, { [name]: own.map((number) => number / scale) });
    });
  }
  return rows;
}

/**
 * @template Content
 * @param {string} packed
 * @returns {Promise<Archive<Content>>}
 */
export async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const tables = await new Response(stream).json();
  for (const name of ["parts", "shapes", "spots"]) tables[name] = rowsOf(tables[name]);
  /** @type {Archive<Content>} */
  const archive = tables;
  const loading = archive.parts.flatMap((part) => {
    part.loaded = part.images?.map((src) => Object.assign(new Image(), { src }));
    return part.loaded?.map((image) => image.decode()) ?? [];
  });
  await Promise.all(loading);
  return archive;
}

/**
 * How many of the rising `keys` are at most `key`.
 * @param {number[]} keys
 * @param {number} key
 */
export function countUpTo(keys, key) {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle] <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Curve} curve
 * @param {number} key
 */
export function interpolate({ keys, values }, key) {
  const after = countUpTo(keys, key);
  if (after === 0 || after === keys.length) return values[Math.max(0, after - 1)];
  const part = (key - keys[after - 1]) / (keys[after] - keys[after - 1]);
  return values[after - 1] + part * (values[after] - values[after - 1]);
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/** @type {WeakMap<Scene, {shapes: Shape[], parts: [Part, Shape][]}>} */
const arranged = new WeakMap();

/**
 * A scene's shapes, and its parts from back to front.
 * @param {Archive<unknown>} archive
 * @param {Scene} scene
 */
export function contentsOf(archive, scene) {
  let contents = arranged.get(scene);
  if (!contents) {
    let number = 0;
    const shapes = scene.shapes.map((step) => archive.shapes[(number += step)]);
    /** @type {[Part, Shape][]} */
    const parts = shapes.flatMap((shape) =>
      shape.parts.map((row) => /** @type {[Part, Shape]} */ ([archive.parts[row], shape])),
    );
    contents = { shapes, parts: parts.sort(([a], [b]) => a.layer - b.layer) };
    arranged.set(scene, contents);
  }
  return contents;
}
