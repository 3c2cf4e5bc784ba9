// The simulated instrument, for Node and the browser. Its actions are in port/actions.py.

import { fromBase64, interpreterFactory, readFiles, toBase64, writeFiles } from "./interpreter.js";

const FLASH_ROOT = "/flash";

export class SimulatorError extends Error {
  constructor({ error, refused, action }) {
    super(error);
    this.refused = refused; // the request was wrong, and the firmware is not at fault
    this.action = action; // the index in its batch
  }
}

export class Simulator {
  #micropython;
  #request = null;
  #reply = null;

  /** Start from the files that hygro.sim.bundle.write_site put at the URL `base`. */
  static async load(base, options = {}, flashFiles = {}) {
    const get = async (name) => {
      const response = await fetch(new URL(name, base));
      if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
      return response;
    };
    const [wasm, bundle] = await Promise.all([
      get("micropython.wasm").then((response) => response.arrayBuffer()),
      get("firmware.json").then((response) => response.json()),
    ]);
    const start = await interpreterFactory(new URL("micropython.js", base).href, wasm, bundle);
    return new Simulator(await start(), options, flashFiles);
  }

  constructor(micropython, options, flashFiles) {
    this.#micropython = micropython;
    micropython.FS.mkdir(FLASH_ROOT);
    writeFiles(micropython, FLASH_ROOT, flashFiles);
    micropython.registerJsModule("host", {
      request: () => this.#request,
      reply: (text) => {
        this.#reply = text;
      },
    });
    micropython.runPython("from hygro.sim.port.session import work");
    this.call("start", options);
  }

  /** Carry out actions, each `[name, ...arguments]`, and give their results. */
  batch(actions) {
    this.#request = JSON.stringify(actions);
    this.#reply = null;
    // MicroPython collects garbage only between calls, so the work comes in short turns.
    while (this.#reply === null) {
      this.#micropython.runPython("work()");
      this.#request = null;
    }
    const reply = JSON.parse(this.#reply);
    if ("error" in reply) throw new SimulatorError(reply);
    return reply.results;
  }

  call(name, ...values) {
    return this.batch([[name, ...values]])[0];
  }

  /** The glass of the display: 8 pages of 128 bytes, each byte 8 pixels with bit 0 on top. */
  frame() {
    return fromBase64(this.call("frame"));
  }

  writeSerial(text) {
    this.call("write_serial", toBase64(new TextEncoder().encode(text)));
  }

  readSerial() {
    return fromBase64(this.call("read_serial"));
  }

  /** What the flash would hold after a power cut now. */
  files() {
    return readFiles(this.#micropython, FLASH_ROOT);
  }
}
