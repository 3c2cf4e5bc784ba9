// Runs the virtual clock against the real one, at the chosen speed or as near as this computer can.

import { mountControls } from "./controls.js";
import { clockText, find, setText } from "./dom.js";

const SPEED = {
  kind: "choice",
  look: "segments",
  key: "speed",
  label: "Speed",
  options: [
    [0, "Pause"],
    [1, "1×"],
    [10, "10×"],
    [60, "60×"],
    [1000, "Max"],
  ],
};
const FRAME_MS = 100;
const WORK_MS = 70; // of each frame; the rest keeps the page answering
const IDLE_FRAMES_A_REDRAW = 5;
const SLICE_S = 4;
const LONGEST_GAP_S = 1.5; // a hidden tab gets a frame a second; a sleeping laptop gets none

/** @param {import("./bench.js").Bench} bench @param {() => void} redraw */
export function startPace(bench, redraw) {
  let speed = 1;
  let idleFrames = 0;
  let lastMs = performance.now();
  let tally = { realS: 0, virtualS: 0 };
  mountControls(find("#speeds"), [SPEED], (_, chosen) => {
    speed = chosen;
    tally = { realS: 0, virtualS: 0 };
    redraw();
  })({ speed });

  function frame() {
    const startMs = performance.now();
    const realS = Math.min((startMs - lastMs) / 1000, LONGEST_GAP_S);
    lastMs = startMs;
    // At speed, the briefest touch would be a button held for seconds.
    const wantedS = realS * (bench.keysDown.size ? 1 : speed);
    tally.virtualS += run(bench.simulator, wantedS, startMs + WORK_MS);
    tally.realS += realS;
    if (tally.realS > 1) {
      const reached = Math.round(tally.virtualS / tally.realS);
      setText(find("#elapsed small"), reached < 0.9 * speed ? `at ${reached}×` : "bench time");
      tally = { realS: 0, virtualS: 0 };
    }
    if (wantedS || ++idleFrames % IDLE_FRAMES_A_REDRAW === 0) redraw();
    setTimeout(frame, Math.max(FRAME_MS - (performance.now() - startMs), FRAME_MS - WORK_MS));
  }
  redraw();
  frame();
}

/** Gives the seconds that passed before the deadline. */
function run(simulator, wantedS, deadlineMs) {
  let doneS = 0;
  while (doneS < wantedS && performance.now() < deadlineMs) {
    simulator.call("wait", Math.min(wantedS - doneS, SLICE_S));
    doneS = Math.min(doneS + SLICE_S, wantedS);
  }
  return doneS;
}

export function showTime({ status }) {
  setText(find("#elapsed span"), clockText(status.ms / 1000));
}
