// The Settings tab. The fields come from the firmware's table, and each is saved as it changes.

import { find, html, parseNumber } from "../../scripts/dom.js";
import { Status } from "./status.js";

export function mountSettings(companion) {
  const status = new Status(find("#settings-panel"));
  const rows = new Map(); // kept while they are the same, so that focus and typing survive
  let values;

  function makeRow({ key, label, unit, ...form }) {
    const input = makeInput(form);
    input.id = `setting-${key}`;
    const caption = unit ? `${label}, ${unit}` : label;
    const name = form.ticks ? "" : html("label", { for: input.id }, caption);
    const line = html("p", { class: "status", role: "status" });
    const row = { input, node: html("div", { class: "field" }, name, input, line), unsaved: false };
    const outcome = new Status(row.node);
    const again = html("button", { class: "button" }, "Try again");

    function word() {
      if (form.choices || form.ticks) return input.value;
      const number = input.value.trim() ? parseNumber(input.value) : null;
      if (Number.isNaN(number)) throw new Error("that is not a number");
      return companion.python("setting_word", key, number, values);
    }

    async function save() {
      const typed = input.value;
      row.unsaved = true;
      outcome.say("Saving…");
      let command;
      const saved = await outcome.of(async () => {
        command = `set ${key} ${word()}`;
        await companion.connection.ask(command);
      }, "Not saved. ");
      row.unsaved = !saved || input.value !== typed;
      if (saved) await refresh(); // one change may bring others
      else if (command) line.append(" ", again);
    }

    input.oninput = () => (row.unsaved = true);
    input.onchange = again.onclick = save;
    return row;
  }

  function rowFor({ text, ...field }) {
    const shape = JSON.stringify(field);
    if (!rows.has(shape)) rows.set(shape, makeRow(field));
    const row = rows.get(shape);
    if (!row.unsaved) row.input.value = text;
    return row.node;
  }

  const refresh = () =>
    status.of(async () => {
      ({ settings: values } = await companion.connection.ask("get"));
      const groups = companion.python("setting_groups", values);
      const nodes = groups.flatMap(({ title, fields }) => [heading(title), ...fields.map(rowFor)]);
      arrange(find("#settings"), nodes);
    });

  function heading(title) {
    if (!rows.has(title)) rows.set(title, { node: html("h2", {}, title) });
    return rows.get(title).node;
  }

  return refresh;
}

/** Each kind has a `value`. */
function makeInput({ choices, ticks, empty }) {
  const option = ([value, name]) => html("option", { value }, name);
  if (choices) return html("select", {}, ...choices.map(option));
  if (!ticks) return html("input", { type: "text", autocomplete: "off", placeholder: empty ?? "" });
  const boxes = ticks.map(([value]) => html("input", { type: "checkbox", value }));
  const labels = boxes.map((box, index) => html("label", {}, box, ticks[index][1]));
  return Object.defineProperty(html("div", { class: "ticks" }, ...labels), "value", {
    get: () => boxes.flatMap((box) => (box.checked ? [box.value] : [])).join(",") || "auto",
    set: (text) => boxes.forEach((box) => (box.checked = text.split(",").includes(box.value))),
  });
}

/** Without moving a node that stays, which would take the focus from it. */
function arrange(parent, nodes) {
  for (const child of [...parent.children]) if (!nodes.includes(child)) child.remove();
  nodes.forEach((node, index) => {
    if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  });
}
