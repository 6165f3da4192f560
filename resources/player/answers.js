// Reading a typed answer such as 3/7, 40% or 0.84*(6/8). Nothing is run as code.
// It follows moran_gui/lessons/arithmetic.py.

/** @import { Answer } from "./types.js" */

const NOUN = /^\s*(label|position|line|arrow|type|case)\s+/i;
/** @type {Record<string, string>} */
const SPELLINGS = {
  ...{ "×": "*", "·": "*", "⋅": "*", x: "*", "÷": "/", "⁄": "/", "−": "-", "–": "-" },
  ...{ "[": "(", "]": ")", "{": "(", "}": ")", "²": "^2", "³": "^3", "⁴": "^4" },
  ...{ "½": "(1/2)", "⅓": "(1/3)", "⅔": "(2/3)", "¼": "(1/4)", "¾": "(3/4)" },
};

/** @param {string} token */
function readNumber(token) {
  // A comma may be a decimal point, unless it could as well mark thousands.
  return /^[1-9]\d{0,2},\d{3}$/.test(token) ? NaN : Number(token.replace(",", "."));
}

/**
 * The value of a text, or NaN if it is no number.
 * @param {string} text
 */
export function evaluate(text) {
  if (text.length > 100 || /\d\s*[½⅓⅔¼¾]/.test(text)) return NaN;
  const letters = [...text.replace(NOUN, "").toLowerCase()];
  const plain = letters.map((letter) => SPELLINGS[letter] ?? letter).join("");
  const bare = plain.replaceAll("**", "^").replace(/^[\s=≈~]+/, "");
  const tokens = [...(bare.match(/[\d.,]+(?:e[+-]?\d+)?|\S/g) ?? [])];
  /** @param {string[]} wanted */
  const takes = (...wanted) => (wanted.includes(tokens[0]) ? tokens.shift() : undefined);

  /** @returns {number} */
  function sum() {
    let value = product();
    for (let sign; (sign = takes("+", "-")); ) value += sign === "+" ? product() : -product();
    return value;
  }
  function product() {
    let value = signed();
    for (let sign; (sign = takes("*", "/")) || tokens[0] === "("; ) {
      value = sign === "/" ? value / signed() : value * signed();
    }
    return value;
  }
  /** @returns {number} */
  function signed() {
    const sign = takes("+", "-");
    if (sign) return sign === "+" ? signed() : -signed();
    const value = single() / (takes("%") ? 100 : 1);
    return takes("^") ? value ** signed() : value;
  }
  function single() {
    if (!takes("(")) return readNumber(tokens.shift() ?? "?");
    const value = sum();
    return takes(")") ? value : NaN;
  }
  const value = sum();
  return tokens.length || !Number.isFinite(value) ? NaN : value;
}

/**
 * @param {Answer} answer
 * @param {string} text
 */
export function matches({ value, within }, text) {
  if (typeof value === "string") {
    const word = text.replace(NOUN, "").replace(/^[ ().]+|[ ().]+$/g, "");
    return word.toLowerCase() === value.toLowerCase();
  }
  const given = evaluate(text);
  return Math.abs(given - value) <= within * Math.max(Math.abs(given), Math.abs(value));
}
