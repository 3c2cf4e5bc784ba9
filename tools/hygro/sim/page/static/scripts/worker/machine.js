// The simulator as the worker drives it. What it prints and stores goes to the page at once,
// since the next line may be `while True: pass`, and then the page can only end this worker.

import { fromBase64, interpreterFactory } from "../../engine/interpreter.js";
import { Simulator } from "../../engine/simulator.js";

const BRIDGE = "hygro.sim.page.bridge";
const LARGEST_HEAP_BYTES = 1 << 29; // garbage is not collected until a program ends
const MOST_LINES_AT_ONCE = 50; // between two views; more would flood the page
const CAN_SUSPEND = "Suspending" in WebAssembly;

export class Machine {
  /** Whether a program is waiting, in mid-statement, for more time. */
  held = false;
  #simulator;
  #runPython;
  #grantedS = 0;
  #output = [];
  #linesSent = 0;
  #filesSent;

  /** @param {import("./pace.js").Pace} pace */
  async start({ engine, options, files, values, wiring, boot }, pace) {
    const startInterpreter = await interpreterFactory(engine, (imports) => ({
      // Nothing else reads the real date, so bridge/board.py does that to be suspended.
      mp_js_time_ms: CAN_SUSPEND
        ? new WebAssembly.Suspending(async () => this.#release(await this.#hold(pace.nextSlice)))
        : () => this.#release(this.#hold(pace.nextSliceUnheard)),
      emscripten_resize_heap: (bytes) =>
        bytes <= LARGEST_HEAP_BYTES && imports.emscripten_resize_heap(bytes),
    }));
    const micropython = await startInterpreter((byte) => this.#print(Uint8Array.of(byte)));
    this.#runPython = CAN_SUSPEND ? suspendable(micropython) : micropython.runPython;
    micropython.registerJsModule("page", {
      output: (base64) => this.#print(fromBase64(base64)),
      flashChanged: () => this.#sendFiles(),
      held: () => this.held,
      grantedMs: () => 1000 * this.#grantedS,
    });
    // Until the bench stands, a student's json.py must not be taken for the real one.
    micropython.runPython("import sys; sys.path.remove('')");
    this.#filesSent = files;
    this.#simulator = new Simulator(micropython, { ...options, boot: false }, files);
    const catalogue = this.ask("actions.open_bench", values);
    for (const entry of Object.entries(wiring)) this.ask("actions.set_control", ...entry);
    this.ask("board.open_board", boot);
    postMessage({ type: "started", catalogue });
  }

  /** Call a function of a module in bridge/. */
  ask(name, ...values) {
    return this.#simulator.call("call", `${BRIDGE}.${name}`, ...values);
  }

  setKey(key, down) {
    this.#simulator.call("key", key, down);
  }

  /** This ends only when any program that runs meanwhile has. */
  wait(seconds) {
    return this.#simulator.batchThrough(this.#runPython, [["wait", seconds]]);
  }

  /** Have the firmware write what it still holds in RAM: a page that closes cannot wait for that. */
  flush() {
    if (!this.held) this.ask("actions.flush");
  }

  sendView(tab) {
    const actions = [["status"], ["frame"], ["call", `${BRIDGE}.actions.view`, tab]];
    const [status, frame, view] = this.#simulator.batch(actions);
    this.#linesSent = 0;
    this.#sendOutput();
    postMessage({ type: "view", view: { ...view, tab, status, frame, held: this.held } });
  }

  #hold(nextSlice) {
    this.held = true;
    return nextSlice();
  }

  #release(seconds) {
    this.held = false;
    this.#grantedS = seconds;
    return 0;
  }

  #print(bytes) {
    this.#output.push(bytes);
    if (bytes.includes(10) && this.#linesSent++ < MOST_LINES_AT_ONCE) this.#sendOutput();
  }

  #sendOutput() {
    const pieces = this.#output.splice(0);
    const bytes = Uint8Array.from(pieces.flatMap((piece) => [...piece]));
    if (bytes.length) postMessage({ type: "output", bytes });
  }

  /** The files that differ from those last sent, with null for one that has gone. */
  #sendFiles() {
    const [before, now] = [this.#filesSent, this.#simulator.files()];
    const changes = {};
    for (const path of Object.keys({ ...before, ...now })) {
      if (!sameBytes(before[path], now[path])) changes[path] = now[path] ?? null;
    }
    this.#filesSent = now;
    postMessage({ type: "files", changes });
  }
}

function sameBytes(first, second) {
  if (first?.length !== second?.length) return false;
  for (let index = 0; index < first.length; index++) {
    if (first[index] !== second[index]) return false;
  }
  return true;
}

/** MicroPython's `runPython`, entered so that an import may suspend it (JSPI). */
function suspendable({ exports, _module: module }) {
  const execute = WebAssembly.promising(exports.mp_js_do_exec);
  const RAISED = -1;
  const result = module._malloc(12);
  return async (code) => {
    const text = module._malloc(code.length + 1);
    module.stringToUTF8(code, text, code.length + 1);
    await execute(text, code.length, result);
    module._free(text);
    if (module.getValue(result, "i32") === RAISED) throw new Error("an exception left MicroPython");
  };
}
