// The calculator's chart: blank, or with the states and processes that were added to it.

import { find, parseNumber, remPixels, saveFile, setText, svg, whenChanged } from "./dom.js";
import { makePlot, paper, text } from "./paper.js";

// Within the margins of both A4 and US Letter, on their sides.
const PAPER = { widthMm: 255, heightMm: 185, pixelsPerMm: 4, em: 11 };

/** Gives `offer`, for the answer that "Add to chart" would add, and `draw`. */
export function mountSheet(desk) {
  const form = find("#sheet-form");
  const fields = form.elements;
  const view = find("#sheet-view svg");
  const added = [];
  let offered = {};
  let pressure_pa = 101325;

  function drawing(width, height, em) {
    const axes = { pressure_pa };
    for (const name of ["lowest_c", "highest_c", "highest_g_kg"]) {
      axes[name] = parseNumber(fields[name].value);
      if (Number.isNaN(axes[name])) throw new RangeError("The chart's limits must be numbers");
    }
    const plot = makePlot(axes, width, height, em);
    const lines = desk("chart_lines", axes, plot.roomy ? 2 : 1);
    return [paper(plot, lines, { blank: fields.blank.checked }), marks(plot, added)];
  }

  const redraw = whenChanged((width, height) => {
    let problem = "";
    try {
      view.replaceChildren(...drawing(width, height, 0.7 * remPixels()));
    } catch (error) {
      if (!error.refused && !(error instanceof RangeError)) throw error;
      view.replaceChildren();
      problem = `No chart: ${error.message.replace(/^The/, "the")}.`;
    }
    setText(find("#sheet-remark"), problem);
    find("#print-sheet").disabled = find("#save-sheet").disabled = Boolean(problem);
  });

  function draw() {
    const { width, height } = view.getBoundingClientRect();
    // A chart holds for one pressure: that of the form, until something is on it.
    if (!added.length) pressure_pa = offered.pressure_pa ?? pressure_pa;
    find("#add-marks").disabled = !offered.marks || offered.pressure_pa !== pressure_pa;
    redraw(width, height, [...new FormData(form)], added, pressure_pa);
  }

  function onPaper() {
    const [width, height] = [PAPER.widthMm, PAPER.heightMm].map((mm) => mm * PAPER.pixelsPerMm);
    const rules = [...document.styleSheets].flatMap(({ cssRules }) => [...cssRules]);
    const style = rules.filter((rule) => rule.selectorText?.startsWith(".chart"));
    const size = { width: `${PAPER.widthMm}mm`, height: `${PAPER.heightMm}mm` };
    return svg(
      "svg",
      { class: "chart", viewBox: `0 0 ${width} ${height}`, ...size },
      svg("style", {}, ...style.map(({ cssText }) => cssText)),
      ...drawing(width, height, PAPER.em),
    );
  }

  /** The limits grow, by tens, to take a state in. */
  function takeIn([t, ratio]) {
    const widen = (field, extreme, value) => {
      const limit = extreme(parseNumber(field.value) || 0, value);
      field.value = String(limit).replace("-", "−");
    };
    widen(fields.lowest_c, Math.min, 10 * Math.floor(t / 10));
    widen(fields.highest_c, Math.max, 10 * Math.ceil(t / 10));
    widen(fields.highest_g_kg, Math.max, 10 * Math.ceil(ratio / 10));
  }

  find("#add-marks").onclick = () => {
    added.push({ marks: offered.marks, path: offered.path });
    offered.marks.forEach(takeIn);
    draw();
  };
  find("#clear-marks").onclick = () => {
    added.length = 0;
    draw();
  };
  find("#save-sheet").onclick = () =>
    saveFile("chart.svg", [new XMLSerializer().serializeToString(onPaper())], "image/svg+xml");
  find("#print-sheet").onclick = () => {
    find("#printed").replaceChildren(onPaper());
    print();
  };
  addEventListener("afterprint", () => find("#printed").replaceChildren());
  form.oninput = draw;
  form.onsubmit = (event) => event.preventDefault();

  const offer = (answer) => {
    offered = answer;
    draw();
  };
  return { offer, draw };
}

/** States are numbered in the order in which they came; one that comes again keeps its number. */
function marks({ em, x, y, path, holds }, added) {
  const states = new Map(added.flatMap((one) => one.marks).map((one) => [String(one), one]));
  const dot = ([t, ratio], index) => [
    svg("circle", { class: "state", cx: x(t), cy: y(ratio), r: 0.4 * em }),
    text(String(index + 1), [x(t) + 0.4 * em, y(ratio) - 0.5 * em], { class: "label state-label" }),
  ];
  return svg(
    "g",
    { "font-size": em },
    ...added.map((one) => svg("path", { class: "process", d: path(one.path.filter(holds)) })),
    ...[...states.values()].flatMap((state, index) => (holds(state) ? dot(state, index) : [])),
  );
}
