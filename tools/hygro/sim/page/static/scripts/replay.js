// Hands a file of recorded air to the replay scene, which reads it (see scenes/recording.py).

import { decodeText, find, notify } from "./dom.js";

const LARGEST_MB = 20;
const LINES_A_PART = 200;

/** @param {import("./bench.js").Bench} bench */
export function mountReplay(bench) {
  const input = find("#open-file input");
  const progress = find("#open-progress");

  /** @param {string} name @param {Blob} file */
  async function play(name, file) {
    if (file.size > LARGEST_MB * 1e6) {
      return notify(`${name} is over ${LARGEST_MB} MB. Replay it with “hygro sim --air”.`);
    }
    input.disabled = true;
    progress.hidden = false;
    try {
      const lines = decodeText(new Uint8Array(await file.arrayBuffer())).split(/\r\n?|\n/);
      await bench.ask("start_recording", name);
      for (let start = 0; start < lines.length; start += LINES_A_PART) {
        await bench.ask("feed_recording", lines.slice(start, start + LINES_A_PART));
        progress.value = start / lines.length;
      }
      notify(await bench.ask("play_recording"));
    } finally {
      input.disabled = false;
      progress.hidden = true;
    }
  }

  input.onchange = async () => {
    const [file] = input.files;
    if (file) await play(file.name, file);
    input.value = ""; // so that the same file can be chosen again
  };
  if (bench.site.recording) {
    bench.set("scene", "replay");
    fetch(bench.site.recording).then(async (response) => play("Your file", await response.blob()));
  }
}
