// The terminal on the instrument's USB port, and so on its REPL. The Serial and Code tabs share it.

import { find, followEnd } from "./dom.js";

const KEPT_CHARACTERS = 20000;
const CTRL_D = "\x04";
const WHILE_HELD =
  "Suspending" in WebAssembly // see worker/machine.js
    ? "Input for the program"
    : "This browser cannot give a program input";

/** @param {import("./bench.js").Bench} bench */
export function mountSerial(bench) {
  const output = find("#serial-output");
  const form = find("#serial-form");
  const input = form.querySelector("textarea");
  const history = [];
  let recalled = 0;
  let unshown = "";

  /** Drawn a little later, since a program can print faster than a page lays text out. */
  function print(text) {
    if (!unshown) setTimeout(draw, 30);
    unshown = (unshown + text.replaceAll("\r", "")).slice(-KEPT_CHARACTERS);
  }

  function draw() {
    if (!unshown) return;
    followEnd(output, () => {
      output.textContent = (output.textContent + unshown).slice(-KEPT_CHARACTERS);
    });
    unshown = "";
  }

  /** The answer is shown as soon as it is whole. @param {() => Promise} send */
  async function converse(send) {
    input.focus();
    try {
      await send();
    } finally {
      draw();
      output.scrollTop = output.scrollHeight;
    }
  }

  async function sendLines(lines) {
    for (const line of lines) {
      // The REPL echoes what it is sent; the instrument's protocol does not.
      if (bench.view.status.running) print(`> ${line}\n`);
      await bench.write(`${line}\r`);
    }
  }

  const interrupt = () => converse(() => bench.interrupt());
  const restart = () => converse(() => bench.write(CTRL_D));
  bench.on("output", print);
  find("#interrupt").onclick = interrupt;
  find("#restart").onclick = restart;
  form.onsubmit = (event) => {
    event.preventDefault();
    const lines = input.value.split("\n");
    if (input.value) history.push(input.value);
    recalled = history.length;
    input.value = "";
    converse(() => sendLines(lines));
  };

  input.onkeydown = (event) => {
    const step = input.value.includes("\n") ? 0 : { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const copying = input.selectionStart !== input.selectionEnd;
    const control = event.ctrlKey && !copying && { c: interrupt, d: restart }[event.key];
    if (event.key === "Enter" && !event.shiftKey) {
      form.requestSubmit();
    } else if (control) {
      control();
    } else if (step) {
      recalled = Math.max(0, Math.min(history.length, recalled + step));
      input.value = history[recalled] ?? "";
    } else {
      return;
    }
    event.preventDefault();
  };

  return ({ status, held }) => {
    input.placeholder = status.running ? "help" : held ? WHILE_HELD : "Python";
    const panel = find("#code-panel").hidden ? find("#serial-panel") : find("#code-panel");
    if (output.parentNode === panel) return;
    panel.append(output, form);
    output.scrollTop = output.scrollHeight;
  };
}
