// Turns the declaration of a control (see scenes/controls.py) into native form elements.

import { fixed, html, setText } from "./dom.js";

/**
 * @typedef {object} Declaration
 * @property {"slider" | "choice" | "switch" | "action"} kind
 * @property {string} key
 * @property {string} label
 * @property {Array<[any, string]>} [options] of a choice: value and label
 * @property {"segments" | "list"} [look] of a choice; by default, what suits its options
 *
 * @typedef {object} Control
 * @property {string} key
 * @property {HTMLElement} element
 * @property {(value: any) => void} show sets the value without calling back
 */

const MOST_SEGMENTS = 3;
const BUILDERS = { slider, choice, switch: toggle, action };

/** @param {Declaration} declaration @param {(value: any) => void} onChange @returns {Control} */
export function makeControl(declaration, onChange) {
  return { key: declaration.key, ...BUILDERS[declaration.kind](declaration, onChange) };
}

/** Fill `parent` with controls, and give a function that shows an object of their values. */
export function mountControls(parent, declarations, onChange) {
  const controls = declarations.map((one) => makeControl(one, (value) => onChange(one.key, value)));
  parent.replaceChildren(...controls.map((control) => control.element));
  return (values) => controls.forEach((control) => control.show(values[control.key]));
}

function labelled(tag, label, ...parts) {
  return html(tag, { class: "control" }, html("span", { class: "name" }, label), ...parts);
}

function slider({ label, lowest, highest, step, unit }, onChange) {
  const range = { min: lowest, max: highest, step };
  const input = html("input", { type: "range", "aria-label": label, ...range });
  const output = html("output", { "aria-hidden": true });
  const places = (String(step).split(".")[1] ?? "").length;
  input.oninput = () => onChange(input.valueAsNumber);
  const show = (value) => {
    const text = `${fixed(value, places)} ${unit}`;
    if (output.textContent === text) return;
    input.value = value;
    input.setAttribute("aria-valuetext", text);
    setText(output, text);
  };
  return { element: labelled("label", label, input, output), show };
}

function choice(declaration, onChange) {
  const look =
    declaration.look ?? (declaration.options.length > MOST_SEGMENTS ? "list" : "segments");
  return (look === "list" ? list : segments)(declaration, onChange);
}

function segments({ key, label, options }, onChange) {
  const radios = new Map();
  const group = html("div", { class: "segments", role: "radiogroup", "aria-label": label });
  for (const [value, text] of options) {
    const radio = html("input", { type: "radio", name: key, class: "unseen" });
    radio.onchange = () => onChange(value);
    radios.set(value, radio);
    group.append(html("label", {}, radio, text));
  }
  const show = (value) => (radios.get(value).checked = true);
  return { element: labelled("div", label, group), show };
}

function list({ label, options }, onChange) {
  const entries = options.map(([, text]) => html("option", {}, text));
  const select = html("select", { "aria-label": label }, ...entries);
  select.onchange = () => onChange(options[select.selectedIndex][0]);
  let shown;
  const show = (value) => {
    // Setting the index at every frame would fight someone who is moving through the open list.
    if (value !== shown) select.selectedIndex = options.findIndex(([one]) => one === value);
    shown = value;
  };
  return { element: labelled("label", label, select), show };
}

function toggle({ label }, onChange) {
  const input = html("input", { type: "checkbox" });
  input.onchange = () => onChange(input.checked);
  const element = html("label", { class: "control" }, input, html("span", {}, label));
  return { element, show: (value) => (input.checked = value) };
}

function action({ label }, onChange) {
  const element = html("button", { class: "button primary" }, label);
  element.onclick = () => onChange(null);
  return { element, show: () => {} };
}
