// Starts the player. Until it has, and in a browser that can't run it, the still picture stays.

/** @import { Recordings } from "./types.js" */
import { showLessons } from "./course.js";
import { showRun } from "./run.js";

const page = document.getElementById("page");
/** @type {Recordings} */
const recordings = JSON.parse(document.getElementById("recordings")?.textContent ?? "");
if (page && "DecompressionStream" in window) {
  (recordings.kind === "run" ? showRun : showLessons)(page, recordings);
}
