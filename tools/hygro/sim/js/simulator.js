// The simulated instrument, for Node and the browser. Its actions are in port/actions.py.

import { readFiles, writeFiles } from "./interpreter.js";

const FLASH_ROOT = "/flash";
// While a program is suspended, a plain `work()` would be looked for among that program's names.
const WORK = "__import__('__main__').work()";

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

  constructor(micropython, options, flashFiles) {
    this.#micropython = micropython;
    micropython.FS.mkdir(FLASH_ROOT);
    writeFiles(micropython, FLASH_ROOT, flashFiles);
    micropython.registerJsModule("host", {
      request: () => {
        const request = this.#request;
        this.#request = null;
        return request;
      },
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
    // MicroPython collects garbage only between calls, so the work comes in short turns.
    while (this.#reply === null) this.#micropython.runPython(WORK);
    return this.#takeResults();
  }

  /** The same through `runPython`, which may be suspended, while `batch` is used meanwhile. */
  async batchThrough(runPython, actions) {
    this.#request = JSON.stringify(actions);
    while (this.#reply === null) await runPython(WORK);
    return this.#takeResults();
  }

  call(name, ...values) {
    return this.batch([[name, ...values]])[0];
  }

  /** What the flash would hold after a power cut now. */
  files() {
    return readFiles(this.#micropython, FLASH_ROOT);
  }

  #takeResults() {
    const reply = JSON.parse(this.#reply);
    this.#reply = null;
    if ("error" in reply) throw new SimulatorError(reply);
    return reply.results;
  }
}
