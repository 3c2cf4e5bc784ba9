// The Calculator tab: a form, whose answer bridge/calculator.py works out as it is filled in.

import { find, html, parseNumber, setText } from "./dom.js";
import { mountSheet } from "./sheet.js";

// Each task's label, and the properties that its target may be.
const TASKS = {
  state: ["One state of the air"],
  heat: ["Heat", ["t_c", "rh_pct"]],
  cool: ["Cool", ["t_c", "rh_pct"]],
  humidify: ["Humidify", ["rh_pct", "t_c"]],
  compress: ["Compress or expand", ["pressure_pa", "rh_pct"]],
  mix: ["Mix"],
  compare: ["Compare the formulas"],
};
const FIRST_TARGETS = { heat: 40, cool: 10, humidify: 90, compress: 800000 };
const REMARKS = {
  ice_bulb: "The wet bulb is that of a frozen wick.",
  ill_conditioned: "These two properties barely fix the state: use another pair if you have one.",
  dew_point_below_range: "The dew point is below −100 °C, where the model ends.",
  outside_formula: "What is left out lies outside this formula's range.",
};

const options = (entries) => entries.map(([value, label]) => html("option", { value }, label));
const sentence = (words) => `${words[0].toUpperCase()}${words.slice(1)}.`;

/** Gives the function that shows it, which builds it the first time. */
export function mountCalculator(desk) {
  let showSheet;
  return () => (showSheet ??= build(desk))();
}

function build(desk) {
  const { quantities, properties, formulas } = desk("describe_form");
  const form = find("#question");
  const sheet = mountSheet(desk);
  const entry = (...parts) => makeEntry(quantities, ...parts);
  const task = makeList("Work out", Object.entries(TASKS).map(([name, [label]]) => [name, label]));
  const formula = makeList("Formula", [["", "The instrument's"], ...formulas.map((f) => [f, f])]);
  const system = makeList("Answer in", [["si", "SI units"], ["ip", "Inch-pound units"]]);
  const air = [entry("First", properties, "t_c", 25), entry("Second", properties, "rh_pct", 50)];
  const pressure = entry("Pressure", ["pressure_pa"], "pressure_pa", 101325);
  const target = entry("Target", ["t_c"], "t_c", 0);
  const second = [entry("Third", properties, "t_c", 5), entry("Fourth", properties, "rh_pct", 80)];
  const share = html("input", { type: "text", value: 50, "aria-label": "Its share, %" });
  const part = (title, ...rows) =>
    html("div", { class: "stack" }, html("h2", {}, title), ...rows.map((row) => row.element ?? row));
  const parts = {
    air: part("The air", ...air, pressure),
    target: part("To", target),
    second: part("With", ...second, html("label", { class: "entry" }, "Its share", share, "%")),
  };
  form.append(task.element, formula.element, system.element, ...Object.values(parts));

  function arrange() {
    const chosen = task.select.value;
    const [, targets] = TASKS[chosen];
    formula.element.hidden = chosen !== "state";
    system.element.hidden = parts.air.hidden = chosen === "compare";
    parts.target.hidden = !targets;
    parts.second.hidden = chosen !== "mix";
    if (targets) target.offer(targets, targets[0], FIRST_TARGETS[chosen]);
  }

  function calculate() {
    let found = {};
    let remark;
    try {
      found = desk("calculate", {
        task: task.select.value,
        formula: formula.select.value,
        system: system.select.value,
        air: air.map((one) => one.read()),
        pressure: pressure.read(),
        target: target.read(),
        second: second.map((one) => one.read()),
        share_pct: numberIn(share),
      });
      remark = found.flags?.map((flag) => REMARKS[flag] ?? "").join(" ") ?? "";
    } catch (error) {
      if (!error.refused) throw error;
      remark = sentence(error.message);
    }
    setText(find("#remark"), remark.trim());
    find("#remark").classList.toggle("wrong", !found.tables);
    find("#answer").replaceChildren(...(found.tables ?? []).map(table));
    sheet.offer(found);
  }

  form.onsubmit = (event) => event.preventDefault();
  form.oninput = ({ target: changed }) => {
    if (changed === task.select) arrange();
    calculate();
  };
  arrange();
  calculate();
  return sheet.draw;
}

function makeList(label, entries) {
  const select = html("select", { "aria-label": label }, ...options(entries));
  const name = html("span", { class: "name" }, label);
  return { select, element: html("label", { class: "control" }, name, select) };
}

/** A property, a number and a unit. */
function makeEntry(quantities, name, ...first) {
  const property = html("select", { "aria-label": `${name} property` });
  const number = html("input", { type: "text", "aria-label": `${name} value` });
  const unit = html("select", { "aria-label": `${name} unit` });
  const offerUnits = () =>
    unit.replaceChildren(...options(quantities[property.value][1].map((one) => [one, one])));
  function offer(keys, key, value) {
    property.replaceChildren(...options(keys.map((one) => [one, quantities[one][0]])));
    property.value = key;
    number.value = value;
    offerUnits();
  }
  property.oninput = offerUnits;
  offer(...first);
  const read = () => [property.value, numberIn(number), unit.value];
  return { element: html("div", { class: "entry" }, property, number, unit), offer, read };
}

/** What is hidden does not count. */
function numberIn(input) {
  const number = input.closest("#question [hidden]") ? 0 : parseNumber(input.value);
  if (Number.isFinite(number)) return number;
  const problem = input.value.trim() ? `“${input.value}” is not a number` : "a value is missing";
  throw Object.assign(new Error(`${problem}; write it like 21.5`), { refused: true });
}

function table({ caption, head, rows }) {
  const row = ([first, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, first), ...cells.map((c) => html("td", {}, c)));
  return html(
    "table",
    {},
    caption ? html("caption", {}, caption) : "",
    head ? html("tr", {}, ...head.map((title) => html("th", { scope: "col" }, title))) : "",
    ...rows.map(row),
  );
}
