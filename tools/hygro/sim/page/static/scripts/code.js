// The Code tab: edit, run and stop a program of one's own, or change the firmware.

import { fetchPack } from "../engine/interpreter.js";
import { decodeText, find, html, notify, saveFile, setText, whenChanged } from "./dom.js";
import { tracebackReader } from "./tracebacks.js";
import { Workspace } from "./workspace.js";

const LARGEST_KB = 200;
const FILE_NAME = /^[\p{L}\p{N}_-][\p{L}\p{N}_ .()-]{0,59}\.\w{1,8}$/u;

const baseName = (path) => path.split("/").at(-1);

/** The editor and the source are fetched when the tab first opens. Gives what opens it. */
export function mountCode(bench) {
  let opening = null;
  let lastError = null;
  let onError = (...error) => (lastError = error);
  bench.on(
    "output",
    tracebackReader((...error) => onError(...error)),
  );
  async function open() {
    const source = fetchPack("engine/source.pack");
    const [{ Editor }, originals] = await Promise.all([import("./editor.js"), source]);
    onError = mountPanel(bench, new Workspace(bench, originals), Editor);
    if (lastError) onError(...lastError);
  }
  return () => (opening ??= open());
}

/** Gives a function that shows an error. @param {Workspace} workspace */
function mountPanel(bench, workspace, Editor) {
  const chooser = find("#file");
  const errorBar = find("#code-error");
  let path = null;
  let followError = true; // only the first after Run: a failing firmware repeats its own
  const editor = new Editor(
    (text) => {
      if (path) workspace.edit(path, text);
      showFiles();
    },
    { s: save, Enter: run },
  );

  const showChoices = whenChanged((groups) => {
    const option = ([value, label]) => html("option", { value }, label);
    const group = ([label, entries]) => html("optgroup", { label }, ...entries.map(option));
    chooser.replaceChildren(...groups.filter(([, entries]) => entries.length).map(group));
  });

  function showFiles() {
    if (!path) return;
    const entry = (one) => [one, one.slice(1) + (workspace.drafts.has(one) ? " •" : "")];
    const firmware = workspace.firmwarePaths();
    const own = new Set([...workspace.ownPaths(), ...(workspace.isFirmware(path) ? [] : [path])]);
    showChoices([
      ["Your files", [...own].map(entry)],
      ["Firmware, changed", firmware.filter((one) => workspace.isOnFlash(one)).map(entry)],
      ["Firmware", firmware.filter((one) => !workspace.isOnFlash(one)).map(entry)],
    ]);
    chooser.value = path;
    setText(find("#discard"), workspace.isFirmware(path) ? "Restore original" : "Delete");
    find("#discard").disabled = !workspace.isOnFlash(path) && !workspace.drafts.has(path);
  }

  function open(chosen) {
    path = null; // loading is no edit
    editor.open(workspace.text(chosen));
    path = chosen;
    showFiles();
  }

  function save() {
    return workspace.save(path).finally(showFiles);
  }

  /** Every draft is saved, since the program may import it. Firmware runs by a reset. */
  async function run() {
    const chosen = path;
    errorBar.hidden = followError = true;
    editor.markLine(null);
    const saves = [...new Set([chosen, ...workspace.drafts.keys()])].map((p) => workspace.save(p));
    await Promise.all([...saves, bench.stop()]).finally(showFiles);
    errorBar.hidden = followError = true;
    await (workspace.isFirmware(chosen) ? bench.restart("reset") : bench.runFile(chosen));
  }

  async function discard() {
    const firmware = workspace.isFirmware(path);
    const done = workspace.discard(path);
    errorBar.hidden = true;
    editor.replace(firmware ? workspace.text(path) : "");
    workspace.drafts.delete(path);
    showFiles();
    notify(`${firmware ? "Restored" : "Deleted"}. Ctrl-Z in the editor brings your text back.`);
    await Promise.all([done, firmware && bench.restart("reset")]);
    errorBar.hidden = true;
  }

  /** Over a file that exists, it is left unsaved, so that nothing is lost by a slip. */
  async function upload(file) {
    if (file.size > 1000 * LARGEST_KB) return notify(`${file.name} is over ${LARGEST_KB} kB.`);
    const text = decodeText(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, "\n");
    if (/[\0\uFFFD]/.test(text)) return notify(`${file.name} is not text. Save it as UTF-8.`);
    const target = file.name === baseName(path) ? path : pathFor(file.name);
    if (!target) return;
    const exists = workspace.isOnFlash(target) || workspace.drafts.has(target);
    if (target !== path) open(target);
    editor.replace(text);
    if (exists) notify(`Uploaded over ${target.slice(1)}. Save to keep it.`);
    else await save();
  }

  function showError(message, frames) {
    const places = frames.map(({ file, line }) => ({ at: workspace.find(file), line })).reverse();
    // The deepest of the student's own lines says more than the library's beneath it.
    const place = places.find(({ at }) => workspace.isOnFlash(at));
    if (!place || message.startsWith("KeyboardInterrupt")) return;
    const button = errorBar.querySelector("button");
    setText(button, `${baseName(place.at)}, line ${place.line}`);
    setText(errorBar.querySelector("span"), message);
    errorBar.hidden = false;
    button.onclick = () => {
      if (place.at !== path) open(place.at);
      editor.markLine(place.line);
    };
    if (followError) button.onclick();
    followError = false;
  }

  const naming = find("#new-file");
  const uploader = find("#upload");
  chooser.onchange = () => open(chooser.value);
  find("#run").onclick = run;
  find("#stop").onclick = () => bench.stop();
  find("#save").onclick = save;
  find("#discard").onclick = discard;
  find("#download").onclick = () => saveFile(baseName(path), [editor.text], "text/x-python");
  find("#new").onclick = () => naming.showModal();
  naming.querySelector("[type=button]").onclick = () => naming.close();
  naming.onsubmit = ({ target }) => {
    const name = target.elements.name.value.trim();
    const chosen = pathFor(name.includes(".") ? name : `${name}.py`);
    if (chosen) open(chosen);
  };
  uploader.onchange = async () => {
    const files = [...uploader.files];
    uploader.value = ""; // so that the same file can be chosen again
    for (const file of files) await upload(file);
  };
  bench.on("files", (paths) => {
    const stale = paths.includes(path) && editor.text !== workspace.text(path);
    if (stale && workspace.isOnFlash(path)) open(path); // a program has written to it
    showFiles();
  });
  addEventListener("beforeunload", (event) => workspace.drafts.size && event.preventDefault());
  open(workspace.ownPaths()[0]);
  find("#code-panel").inert = false;
  return showError;
}

function pathFor(name) {
  if (FILE_NAME.test(name)) return `/${name}`;
  notify(`“${name}” will not do as a name. Use letters, digits and _, as in my_program.py.`);
  return null;
}
