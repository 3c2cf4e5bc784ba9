// The speed buttons, the bench's clock, and the bar that shows while a program holds the board.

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
const BUSY_AFTER_MS = 2000;

/** @param {import("./bench.js").Bench} bench */
export function mountPace(bench) {
  let since = null;
  mountControls(find("#speeds"), [SPEED], (_, speed) => {
    since = null;
    setText(find("#elapsed small"), "bench time");
    bench.setSpeed(speed);
  })({ speed: bench.speed });
  setInterval(() => (find("#busy").hidden = bench.silentMs < BUSY_AFTER_MS), 250);
  find("#busy button").onclick = () => bench.stop();

  return ({ status }) => {
    const now = { realMs: performance.now(), virtualMs: status.ms };
    setText(find("#elapsed span"), clockText(status.ms / 1000));
    since ??= now;
    if (now.realMs - since.realMs < 1000) return;
    const reached = Math.round((now.virtualMs - since.virtualMs) / (now.realMs - since.realMs));
    setText(find("#elapsed small"), reached < 0.8 * bench.speed ? `at ${reached}×` : "bench time");
    since = now;
  };
}
