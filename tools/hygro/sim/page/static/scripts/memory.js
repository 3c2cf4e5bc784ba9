// Keeps the instrument's flash and the bench's controls in the browser, across reloads.

import { fromBase64, mapValues, toBase64 } from "../engine/interpreter.js";
import { notify } from "./dom.js";

const VERSION = 1;

export class Memory {
  #key;
  #saving = true;

  /** Each board, and each lab, has a flash of its own. @param {string} name */
  constructor(name) {
    this.#key = `hygro-bench:${name}`;
    addEventListener("storage", ({ key }) => {
      if (key === this.#key) this.#stop("Another tab has taken over. Reload to carry on here.");
    });
  }

  /** @returns {{files: Object<string, Uint8Array>, values: object}} */
  load() {
    try {
      const text = localStorage.getItem(this.#key);
      if (text !== null) return parse(text);
    } catch (error) {
      // What cannot be read may be a later version's, so it is left as it is.
      const cure =
        error.name === "SecurityError" ? "" : " “Start afresh”, under Wiring, erases it.";
      this.#stop(`What this browser has stored cannot be read.${cure}`);
    }
    return { files: {}, values: {} };
  }

  save(files, values) {
    if (!this.#saving) return;
    // The time makes each record differ, so that other tabs hear of a new one at once.
    const record = {
      version: VERSION,
      saved: Date.now(),
      files: mapValues(files, toBase64),
      values,
    };
    try {
      localStorage.setItem(this.#key, JSON.stringify(record));
    } catch {
      this.#stop("This browser's storage is full or switched off. Download the logs you need.");
    }
  }

  holdsAnything() {
    try {
      return localStorage.getItem(this.#key) !== null;
    } catch {
      return false;
    }
  }

  erase({ thenSave = false } = {}) {
    this.#saving = thenSave;
    try {
      localStorage.removeItem(this.#key);
    } catch {
      // With storage switched off there is nothing to erase.
    }
  }

  #stop(reason) {
    if (this.#saving) notify(`Changes are not being saved. ${reason}`);
    this.#saving = false;
  }
}

function parse(text) {
  const { version, files, values } = JSON.parse(text);
  if (version !== VERSION) throw new Error(`version ${version}`);
  return { files: mapValues(files, fromBase64), values: { ...values } };
}
