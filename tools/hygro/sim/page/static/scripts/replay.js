// Hands a file of recorded air to the replay scene, which reads it (see scenes/recording.py).

import { breathe, find, notify } from "./dom.js";

const LARGEST_MB = 10;

/** @param {import("./bench.js").Bench} bench */
export async function mountReplay(bench) {
  const input = find("#open-file input");
  input.onchange = async () => {
    const [file] = input.files;
    if (!file) return;
    if (file.size > LARGEST_MB * 1e6) {
      notify(`${file.name} is over ${LARGEST_MB} MB. Replay it with “hygro sim --air”.`);
    } else {
      const text = decode(new Uint8Array(await file.arrayBuffer()));
      notify(`Reading ${file.name}…`);
      await breathe();
      notify(bench.ask("load_recording", file.name, text));
    }
    input.value = ""; // so that the same file can be chosen again
  };

  if (bench.site.recording) {
    const text = await (await fetch(bench.site.recording)).text();
    bench.ask("load_recording", "The file", text);
  }
}

/** Spreadsheets save "Unicode text" as UTF-16, with a byte-order mark. @param {Uint8Array} bytes */
function decode(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2)];
  return new TextDecoder(encoding ?? "utf-8").decode(bytes);
}
