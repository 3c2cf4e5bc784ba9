// The drawn instrument: its display, its lamps, and its buttons by mouse, touch and keyboard.

import { fromBase64 } from "../engine/interpreter.js";
import { find, findAll, whenChanged } from "./dom.js";

const WIDTH = 128;
const HEIGHT = 64;
const DOT = 6; // canvas pixels to one of the OLED's
const SHORTCUTS = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowRight: "ok",
  Enter: "ok",
  ArrowLeft: "back",
  Escape: "back",
};

/** @param {import("./bench.js").Bench} bench */
export function mountHandheld(bench) {
  const buttons = new Map(findAll("[data-key]").map((button) => [button.dataset.key, button]));
  const context = find("#screen").getContext("2d");
  const drawScreen = whenChanged((frame, contrast) => draw(context, fromBase64(frame), contrast));

  function setKey(key, down) {
    const { classList } = buttons.get(key);
    if (down === classList.contains("down")) return; // the keyboard's own repeats, for one
    classList.toggle("down", down);
    bench.setKey(key, down);
  }

  for (const [key, button] of buttons) {
    button.onpointerdown = (event) => {
      if (event.button !== 0) return;
      button.setPointerCapture(event.pointerId);
      setKey(key, true);
    };
    button.onlostpointercapture = () => setKey(key, false);
    button.oncontextmenu = (event) => event.preventDefault(); // a long touch is a held button
    button.onclick = (event) => {
      if (event.detail !== 0) return; // from a pointer, and so already seen
      setKey(key, true);
      setKey(key, false);
    };
  }
  listenToKeyboard(setKey);

  return ({ status, frame }) => {
    find("#led").classList.toggle("on", status.led);
    find("#buzzer").classList.toggle("on", status.buzzer);
    drawScreen(frame, status.contrast);
  };
}

/**
 * A control that was reached with the keyboard keeps its keys. One that was clicked gives them up,
 * so a teacher can click a scene and carry on with the arrows; but a slider needs them to fine-tune.
 */
function listenToKeyboard(setKey) {
  let clicked = false;
  addEventListener("pointerdown", () => (clicked = true), true);
  addEventListener("change", ({ target }) => clicked && target.matches("select") && target.blur());

  function belongsToFocus({ target, key }) {
    if (target === document.body) return false;
    if (target.closest("textarea, select, dialog, [type=text]")) return true;
    if (target.matches("[type=range]")) return key.startsWith("Arrow");
    if (target.matches("[data-key]")) return key === "Enter" && !clicked;
    return !clicked;
  }

  const press = (event) => {
    if (event.key === "Tab" || event.target.matches("textarea")) clicked = false;
    const key = SHORTCUTS[event.key];
    if (!key || event.altKey || event.ctrlKey || event.metaKey || belongsToFocus(event)) return;
    event.preventDefault();
    event.stopPropagation();
    setKey(key, true);
  };
  addEventListener("keydown", press, true);
  addEventListener("keyup", ({ key }) => key in SHORTCUTS && setKey(SHORTCUTS[key], false));
  addEventListener("blur", () => Object.values(SHORTCUTS).forEach((key) => setKey(key, false)));
}

/** @param {CanvasRenderingContext2D} context @param {Uint8Array} frame @param {number} contrast */
function draw(context, frame, contrast) {
  context.clearRect(0, 0, WIDTH * DOT, HEIGHT * DOT);
  context.fillStyle = "#d6f4ff";
  context.globalAlpha = Math.min(1, 0.5 + contrast / 160);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      if (frame[(y >> 3) * WIDTH + x] & (1 << (y & 7)))
        context.fillRect(x * DOT, y * DOT, DOT, DOT);
    }
  }
}
