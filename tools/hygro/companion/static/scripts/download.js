// Fetches a run's files while the instrument goes on logging, and checks every piece.

import { Lost } from "./connection.js";

const TRIES = 3;
const PIECE_MS = 6000;

export class Paused extends Error {}

const byteCount = (base64) => Math.floor((base64.replace(/=+$/, "").length * 3) / 4);
const totalBytes = (pieces) => pieces.reduce((sum, piece) => sum + byteCount(piece), 0);

/** What `log list` says of each run, oldest first. */
export async function listRuns(connection) {
  const runs = [];
  for (let next = 0; next !== null; ) {
    const reply = await connection.ask(`log list ${next}`);
    runs.push(...reply.runs);
    next = reply.next;
  }
  return runs;
}

/** It keeps what it has fetched, so a download that was cut short carries on where it was. */
export class Downloader {
  paused = false;
  #companion;
  #segments = new Map(); // their pieces, in base64

  constructor(companion) {
    this.#companion = companion;
  }

  /** Gives the run's files, each as pieces. `progress` is told how many more bytes there are. */
  async fetchRun(run, progress) {
    const files = [];
    let { segments } = run;
    if (run.open) {
      // First, so that whatever is sealed meanwhile is found in the segments.
      files.push(await this.#fetchOpen(run.run));
      progress(totalBytes(files[0]));
      const { runs } = await this.#companion.connection.ask(`log list ${run.run}`);
      segments = runs.find((found) => found.run === run.run)?.segments;
    }
    const [first, last] = segments ?? [1, 0];
    for (let segment = first; segment <= last; segment++) {
      const file = `${run.run} ${segment}`;
      const key = `${run.start} ${file}`;
      const pieces = await this.#stillTrue(file, this.#segments.get(key) ?? []);
      this.#segments.set(key, pieces);
      progress(totalBytes(pieces));
      files.push(await this.#fetchRest(file, pieces, progress));
    }
    return files;
  }

  /** The run's number may have gone to another since, or this may be another instrument. */
  async #stillTrue(file, pieces) {
    if (pieces.length < 3) return [];
    const kept = pieces.slice(0, -1); // the last may have grown
    const { data } = await this.#fetchPiece(file, totalBytes(kept.slice(0, -1)));
    return data === kept.at(-1) ? kept : [];
  }

  /** Unlike a segment it is rewritten, perhaps between two pieces. Its own CRC tells. */
  async #fetchOpen(number) {
    for (let tries = 1; ; tries++) {
      const pieces = await this.#fetchRest(`${number} open`, [], () => {});
      if (tries === TRIES || this.#companion.python("is_whole", pieces)) return pieces;
    }
  }

  async #fetchRest(file, pieces, progress) {
    for (let offset = totalBytes(pieces); ; ) {
      const { data, size } = await this.#fetchPiece(file, offset);
      if (size < offset) return []; // the instrument has overwritten it
      pieces.push(data);
      progress(byteCount(data));
      offset += byteCount(data);
      if (offset >= size || !data) return pieces;
    }
  }

  async #fetchPiece(file, offset) {
    const { connection, python } = this.#companion;
    let cause = new Error("the data keeps arriving garbled; check the cable, or come closer");
    for (let tries = 0; tries < TRIES; tries++) {
      if (this.paused) throw new Paused();
      try {
        const reply = await connection.ask(`log read ${file} ${offset}`, PIECE_MS);
        if (python("is_intact", reply.data, reply.crc)) return reply;
      } catch (error) {
        if (error instanceof Lost) throw error;
        cause = error;
      }
    }
    throw cause;
  }
}
