// The Log tab: the runs in the instrument's flash, each decoded to CSV by the firmware's own code.

import { find, html, letDraw, notify, setText } from "./dom.js";

const REFRESH_MS = 1000;

/** @param {import("./bench.js").Bench} bench */
export function mountLogs(bench) {
  const list = find("#runs");
  const progress = find("#download-progress");
  let listedMs = -Infinity;
  let listed = "";

  async function download(number) {
    if (!progress.hidden) return;
    progress.hidden = false;
    const parts = [];
    let part = bench.ask("start_download", number, bench.site.columns);
    parts.push(part.text);
    while (!part.done) {
      progress.value = part.share;
      await letDraw();
      part = bench.ask("continue_download");
      parts.push(part.text);
    }
    progress.hidden = true;
    if (part.warning) notify(part.warning);
    saveFile(number ? `hygro-run-${number}.csv` : "hygro-spot-readings.csv", parts);
  }

  function row({ number, title }) {
    const button = html("button", { class: "button", title }, "Download CSV");
    button.onclick = () => download(number);
    return html("li", {}, html("b", {}, title), html("span", { class: "quiet" }), button);
  }

  return () => {
    if (performance.now() - listedMs < REFRESH_MS) return;
    listedMs = performance.now();
    const runs = bench.ask("list_runs");
    // Rows are remade only when runs come or go, so that a button keeps the focus.
    const numbers = String(runs.map(({ number }) => number));
    if (numbers !== listed) list.replaceChildren(...runs.map(row));
    listed = numbers;
    runs.forEach((run, index) => setText(list.children[index].children[1], run.summary));
    find("#no-runs").hidden = runs.length > 0;
  };
}

function saveFile(name, parts) {
  const href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
