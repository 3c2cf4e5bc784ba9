// Runs the virtual clock against the real one, at the chosen speed or as near as this computer can.

import { mountControls } from "./controls.js";
import { clockText, find, html } from "./dom.js";

const SPEEDS = [[0, "Pause"], [1, "1×"], [10, "10×"], [60, "60×"], [600, "600×"]];
const FRAME_MS = 50;
const WORK_MS = 35; // of each frame; the rest keeps the page answering
const SLICE_S = 1;
const LONGEST_GAP_S = 1.5; // a hidden tab gets a frame a second; a sleeping laptop gets none

/** @param {import("./bench.js").Bench} bench @param {() => void} redraw */
export function startPace(bench, redraw) {
  let speed = 1;
  let reached = 1;
  let lastMs = performance.now();
  const declaration = { kind: "choice", look: "segments", key: "speed", label: "Speed" };
  const show = mountControls(find("#speeds"), [{ ...declaration, options: SPEEDS }], (_, chosen) => {
    speed = reached = chosen;
  });
  show({ speed });

  function frame() {
    const startMs = performance.now();
    const realS = Math.min((startMs - lastMs) / 1000, LONGEST_GAP_S);
    lastMs = startMs;
    // At speed, the briefest touch would be a button held for seconds.
    const wantedS = realS * (bench.keysDown.size ? 1 : speed);
    let leftS = wantedS;
    while (leftS > 0 && performance.now() - startMs < WORK_MS) {
      bench.simulator.call("wait", Math.min(leftS, SLICE_S));
      leftS -= Math.min(leftS, SLICE_S);
    }
    if (wantedS) reached += 0.05 * (speed * (1 - leftS / wantedS) - reached);
    redraw();
    showTime(bench.elapsedS, speed > 1 && reached < 0.9 * speed ? reached : null);
    setTimeout(frame, FRAME_MS - (performance.now() - startMs));
  }
  frame();
}

function showTime(seconds, reached) {
  const note = reached === null ? "bench time" : `only ${Number(reached.toPrecision(2))}×`;
  find("#elapsed").replaceChildren(clockText(seconds), html("small", {}, note));
}
