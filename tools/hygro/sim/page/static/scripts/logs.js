// The Log tab: the runs in the instrument's flash, each decoded to CSV by the firmware's own code.

import { find, html, notify, saveFile, setText } from "./dom.js";

const REFRESH_MS = 1000;

/** @param {import("./bench.js").Bench} bench */
export function mountLogs(bench) {
  const list = find("#runs");
  const progress = find("#download-progress");
  let due = true;
  let listed = "";

  async function download(number) {
    if (!progress.hidden) return;
    progress.hidden = false;
    const parts = [];
    let part;
    try {
      part = await bench.ask("start_download", number);
      parts.push(part.text);
      while (!part.done) {
        progress.value = part.share;
        part = await bench.ask("continue_download");
        parts.push(part.text);
      }
    } finally {
      progress.hidden = true;
    }
    if (part.warning) notify(part.warning);
    saveFile(number ? `hygro-run-${number}.csv` : "hygro-spot-readings.csv", parts, "text/csv");
  }

  function row({ number, title }) {
    const button = html("button", { class: "button", title }, "Download CSV");
    button.onclick = () => download(number);
    return html("li", {}, html("b", {}, title), html("span", { class: "quiet" }), button);
  }

  async function refresh() {
    due = false;
    // A student's changes to the firmware may leave it unable to list them.
    const runs = await bench.ask("list_runs").catch(() => []);
    setTimeout(() => (find("#log-panel").hidden ? (due = true) : refresh()), REFRESH_MS);
    // Rows are remade only when runs come or go, so that a button keeps the focus.
    const numbers = String(runs.map(({ number }) => number));
    if (numbers !== listed) list.replaceChildren(...runs.map(row));
    listed = numbers;
    runs.forEach((run, index) => setText(list.children[index].children[1], run.summary));
    find("#no-runs").hidden = runs.length > 0;
  }

  return () => due && refresh();
}
