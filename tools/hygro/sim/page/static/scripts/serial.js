// The Serial tab: a terminal on the instrument's USB port, and so on its REPL as well.

import { find, followEnd, whenChanged } from "./dom.js";

const KEPT_CHARACTERS = 20000;
const CTRL_C = "\x03";
const CTRL_D = "\x04";
const ANSWER_S = 0.3; // let pass at once, so that a paused bench answers too

/** @param {import("./bench.js").Bench} bench */
export function mountSerial(bench) {
  const output = find("#serial-output");
  const form = find("#serial-form");
  const input = form.querySelector("textarea");
  const decoder = new TextDecoder();
  const history = [];
  let recalled = 0;
  const showPlaceholder = whenChanged(
    (running) => (input.placeholder = running ? "help" : "Python"),
  );

  function print(text) {
    if (!text) return;
    followEnd(output, () => {
      output.textContent = (output.textContent + text.replaceAll("\r", "")).slice(-KEPT_CHARACTERS);
    });
  }

  function send(text) {
    bench.simulator.writeSerial(text);
    bench.simulator.call("wait", ANSWER_S);
    bench.onInput();
    output.scrollTop = output.scrollHeight;
    input.focus();
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    for (const line of input.value.split("\n")) {
      // The REPL echoes what it is sent; the instrument's protocol does not.
      if (bench.simulator.call("status").running) print(`> ${line}\n`);
      else bench.saveNow(); // typed Python can loop for ever, and only a reload ends that
      send(`${line}\r`);
    }
    if (input.value) history.push(input.value);
    recalled = history.length;
    input.value = "";
  };
  find("#interrupt").onclick = () => send(CTRL_C);
  find("#restart").onclick = () => send(CTRL_D);

  input.onkeydown = (event) => {
    const step = input.value.includes("\n") ? 0 : { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const copying = input.selectionStart !== input.selectionEnd;
    const control = event.ctrlKey && !copying && { c: CTRL_C, d: CTRL_D }[event.key];
    if (event.key === "Enter" && !event.shiftKey) {
      form.requestSubmit();
    } else if (control) {
      send(control);
    } else if (step) {
      recalled = Math.max(0, Math.min(history.length, recalled + step));
      input.value = history[recalled] ?? "";
    } else {
      return;
    }
    event.preventDefault();
  };

  return ({ status, serial }) => {
    print(decoder.decode(serial, { stream: true }));
    showPlaceholder(status.running);
  };
}
