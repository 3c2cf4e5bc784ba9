// One worker (see worker/main.js), with its requests as promises.

// For whatever drives the page: until this goes, the page has yet to show what was asked.
const showWaiting = (waiting) => document.body.toggleAttribute("data-waiting", waiting);

export class Link {
  /** When the worker last showed that it is not stuck in a program. */
  heardMs = performance.now();
  #worker = new Worker(new URL("worker/main.js", import.meta.url), { type: "module" });
  #waiting = new Map();
  #lastId = 0;
  #loadError = null;

  constructor() {
    this.#worker.onerror = () => (this.#loadError = "its worker did not load");
  }

  /** @param {Object<string, Function>} handlers by the type of the worker's message */
  start(setup, handlers) {
    this.heardMs = performance.now();
    this.#worker.onerror = ({ message }) => handlers.failed({ message });
    this.#worker.onmessage = ({ data }) => {
      this.heardMs = performance.now();
      handlers[data.type](data);
      if (data.type !== "replies") return;
      data.replies.forEach((reply) => this.#settle(reply));
      showWaiting(this.#waiting.size > 0);
    };
    if (this.#loadError) handlers.failed({ message: this.#loadError });
    this.#worker.postMessage(setup);
    showWaiting(true);
  }

  /** Settles once `thenS` more seconds of bench time have passed, and the view shows them. */
  request(kind, values, thenS = 0) {
    const id = ++this.#lastId;
    this.#worker.postMessage({ id, kind, values, thenS });
    showWaiting(true);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** What has not been answered is rejected, with `ended` set. */
  end() {
    this.#worker.onmessage = null;
    this.#worker.terminate();
    const error = { message: "The board was restarted.", ended: true };
    for (const id of [...this.#waiting.keys()]) this.#settle({ id, error });
  }

  #settle({ id, result, error }) {
    const { resolve, reject } = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (error) reject(Object.assign(new Error(), error));
    else resolve(result);
  }
}
