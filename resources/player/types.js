// The data that Python records. A number that names a colour, a text, a part, a shape, a spot, a
// scene or a clip is its row in that table of the archive. Texts are HTML that Python has escaped.

/**
 * @typedef {object} Pen
 * @property {number} [ink]
 * @property {number} [width]
 * @property {number[]} [dash]
 */

/**
 * Something to paint. `corners` counts those of each polygon, and `extent` is a size or a
 * length. A span is its text, whether it is italic, its scale and its drop.
 * @typedef {Pen & {
 *   layer: number,
 *   kind: "lines" | "curve" | "polygons" | "box" | "text" | "image",
 *   at: number[],
 *   fill?: number,
 *   extent?: number[],
 *   corners?: number[],
 *   radius?: number,
 *   spans?: [string, boolean, number, number][],
 *   size?: number,
 *   anchor?: number,
 *   bold?: boolean,
 *   upright?: boolean,
 *   images?: string[],
 *   loaded?: HTMLImageElement[],
 * }} Part
 */

/**
 * The sizes of an arrow in flight are its tail, head, room and the distance that it flies.
 * @typedef {Pen & {layer: number, heads: number, sizes: number[]}} Flight
 */

/**
 * Parts that show from the moment `start` up to `end`, and how they move.
 * @typedef {object} Shape
 * @property {number[]} parts
 * @property {number} [start]
 * @property {number} [end]
 * @property {"top edge" | "bottom edge"} [clock]
 * @property {number} [pin]
 * @property {Flight} [flight]
 * @property {"whole" | "past" | "future"} [side]
 * @property {number} [rides]
 * @property {number[]} [flips]
 * @property {boolean} [slides]
 */

/**
 * @typedef {{keys: number[], values: number[]}} Curve
 * @typedef {{rect: number[], life: number[], says: number[], glow: number[], arrow?: number}} Spot
 */

/**
 * `shapes` and `spots` hold the differences of their numbers. A piece is a stretch of a line: its place
 * across, its two ends, the piece that it hangs from, and the place of that. A column is a
 * rectangle and the number that a click in it answers. `lights` are the parts that each term lights
 * up, and `glow` is the colour of a light.
 * @typedef {object} Scene
 * @property {number[]} size
 * @property {boolean} turns
 * @property {number} ground
 * @property {number[]} band
 * @property {Curve} present
 * @property {Curve[]} edges
 * @property {number[]} shapes
 * @property {number[]} [spots]
 * @property {number[][]} [columns]
 * @property {number[][]} [pieces]
 * @property {{always: number[], past: number[]}[]} [lights]
 * @property {number} [glow]
 * @property {number} [slide]
 */

/**
 * There is a track for wide screens and one for narrow. A beat of a track is its progress, its
 * scene, its first and last moment and scroll, and its sentence in short and in full.
 * @typedef {object} Clip
 * @property {number} length
 * @property {number} pace
 * @property {number[]} stops
 * @property {number[]} events
 * @property {number[][]} ticks
 * @property {boolean} speaks
 * @property {number} summary
 * @property {number[][][]} tracks
 */

/**
 * @template Content
 * @typedef {object} Archive
 * @property {string[][]} colours
 * @property {string[]} texts
 * @property {Part[]} parts
 * @property {Shape[]} shapes
 * @property {Spot[]} spots
 * @property {Scene[]} scenes
 * @property {Clip[]} clips
 * @property {Content} content
 */

/**
 * One clip, or one for each value of a slider. With `until`, it plays.
 * @typedef {object} Picture
 * @property {number[]} clips
 * @property {number} chosen
 * @property {{name: string, symbol: string}} [slider]
 * @property {number} [from]
 * @property {number} [until]
 * @property {number} [highlight]
 */

/**
 * @typedef {object} Chart
 * @property {string} title
 * @property {{scenes: number[], regions: number[][][], remark: number, runs: number}[]} frames For each
 *   layout, a region is a rectangle and the text that it says.
 * @property {{name: string, values: number[]}} [slider]
 * @property {number} [chosen]
 * @property {number} [sentence]
 * @property {boolean} [recorded]
 */

/**
 * @typedef {{views: (Picture & {name: string, title: string})[], origin: string}} Run
 * @typedef {{playback: boolean, picture?: Picture, chart?: Chart}} Setting
 * @typedef {{text: string, right: boolean, hint: string, setting?: Setting}} Choice
 * @typedef {{value: number | string, within: number}} Answer
 * @typedef {"right" | "wrong" | "neutral"} Tone
 */

/**
 * @typedef {object} Task
 * @property {"question" | "challenge" | "collect"} kind
 * @property {string} [text]
 * @property {string} [hint]
 * @property {string} [solution]
 * @property {boolean} [guess]
 * @property {Choice[]} [choices]
 * @property {Answer & {kind: string}} [answer]
 * @property {(Answer & {hint: string})[]} [mistakes]
 * @property {string[]} [whyNot]
 * @property {number[]} [presses]
 * @property {Picture[]} [pictures]
 */

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} text
 * @property {string} reason
 * @property {number} speed
 * @property {number[]} meanings
 * @property {Task} [task]
 * @property {Setting} before
 * @property {Setting} [after]
 */

/**
 * @typedef {object} Lesson
 * @property {string} name
 * @property {string} title
 * @property {string} goal
 * @property {string} recap
 * @property {number} length
 * @property {string} packed
 */

/**
 * @typedef {object} Recordings
 * @property {"run" | "lessons"} kind
 * @property {string} title
 * @property {Record<string, string>} icons
 * @property {Lesson[]} lessons
 * @property {string[]} runs
 * @property {string} view
 * @property {string} [chart]
 * @property {boolean} alone
 * @property {string} notes
 */

export {};
