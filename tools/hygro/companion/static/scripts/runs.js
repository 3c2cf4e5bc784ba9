// The Runs tab: what the instrument has logged, as the CSV of `hygro log download`.

import { find, html, saveFile, setText } from "../../scripts/dom.js";
import { Downloader, Paused, listRuns } from "./download.js";
import { duration } from "./reading.js";
import { Status, counted, sentence } from "./status.js";

const SPOTS = 0;
const WORK_MS = 50; // between two chances for the page to draw

/** Unlike a timer, this is not slowed in a background tab. */
const letPageDraw = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

const sum = (runs, key) => runs.reduce((total, run) => total + run[key], 0);

export function mountRuns(companion) {
  const panel = find("#runs-panel");
  const status = new Status(panel);
  const bar = panel.querySelector("progress");
  const downloader = new Downloader(companion);
  let running = false;

  function row(run) {
    const title = run.run === SPOTS ? "Saved readings" : `Run ${run.run}`;
    const facts = [counted(run.count, "reading"), run.interval_s && `every ${run.interval_s} s`];
    const start = run.start ? `from ${run.start.slice(0, 16).replace("T", " ")}` : "time unknown";
    const lines = [facts.filter(Boolean).join(", "), start].map((line) =>
      html("span", { class: "quiet" }, line),
    );
    const heading = [title, run.run !== SPOTS && run.mode, run.running && "recording"];
    const name = html("b", {}, heading.filter(Boolean).join(", "));
    const button = html("button", { class: "button" }, "Download");
    button.ariaLabel = `Download ${title}`;
    button.onclick = () => download(run.run);
    return html("li", { class: "line" }, html("p", {}, name, ...lines), button);
  }

  async function list() {
    const runs = await listRuns(companion.connection);
    const log = await companion.connection.ask("log");
    running = log.running;
    find("#run-list").replaceChildren(...runs.map(row).reverse());
    find("#download-all").hidden = !runs.length;
    setText(find("#record"), running ? `Stop run ${log.run}` : "Start a run");
    const room = `There is room for about ${duration(log.seconds_left)} of logging.`;
    setText(find("#room"), runs.length ? room : `The log is empty. ${room}`);
    return runs;
  }

  function showProgress(text, done, total) {
    bar.value = Math.min(done / (total || 1), 1);
    status.say(`${text} ${Math.floor(100 * bar.value)} %`);
  }

  function setBusy(busy) {
    bar.hidden = find("#cancel").hidden = !busy;
    for (const button of panel.querySelectorAll("button:not(#cancel)")) button.disabled = busy;
  }

  async function fetchAll(runs) {
    let bytes = 0;
    const progress = (more) => showProgress("Fetching…", (bytes += more), sum(runs, "bytes"));
    progress(0);
    for (const run of runs) run.files = await downloader.fetchRun(run, progress);
  }

  async function writeCsv(runs) {
    const texts = [];
    companion.python("begin_csv", runs);
    for (let drawnMs = Date.now(); ; ) {
      const { text, rows, warnings } = companion.python("more_csv");
      texts.push(text);
      if (warnings) return { texts, rows, warnings };
      if (Date.now() - drawnMs < WORK_MS) continue;
      showProgress("Writing the CSV…", rows, sum(runs, "count"));
      await letPageDraw();
      if (downloader.paused) throw new Paused();
      drawnMs = Date.now();
    }
  }

  /** Without a number, every run. */
  async function download(number) {
    downloader.paused = false;
    setBusy(true);
    showProgress("Fetching…", 0, 1);
    try {
      const all = await listRuns(companion.connection); // a run may have grown
      const runs = all.filter(({ run }) => run === (number ?? run));
      if (!runs.length) throw new Error("that is no longer on the instrument");
      await fetchAll(runs);
      const { texts, rows, warnings } = await writeCsv(runs);
      const stem = { undefined: "log", [SPOTS]: "saved-readings" }[number] ?? `run-${number}`;
      saveFile(`hygro-${stem}.csv`, texts, "text/csv");
      const saved = `hygro-${stem}.csv has ${counted(rows, "reading")}`;
      const lines = warnings.length ? [saved, ...warnings.map(sentence)] : [`${saved}, verified.`];
      status.say(lines.join("\n"), warnings.length > 0);
    } catch (error) {
      const paused = error instanceof Paused;
      const cause = paused ? "Paused." : sentence(error.message);
      status.say(`${cause} Nothing was erased, and Download carries on from here.`, !paused);
    }
    setBusy(false);
  }

  find("#download-all").onclick = () => download();
  find("#cancel").onclick = () => (downloader.paused = true);
  find("#record").onclick = () =>
    status.of(async () => {
      const log = await companion.connection.ask(running ? "log stop" : "log start");
      await list();
      return `Run ${log.run} has ${log.running ? "started" : "stopped"}.`;
    });
  return () => bar.hidden && list().catch((error) => status.say(sentence(error.message), true));
}
