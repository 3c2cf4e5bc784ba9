// The Chart tab: the true and the measured air, on a chart and in a table.

import { find, remPixels, svg, whenChanged } from "./dom.js";
import { makePlot, paper } from "./paper.js";
import { mountReadout } from "./readout.js";

const TRAIL_POINTS = 90;
const KEY = [["probe", "Thermocouple"]];

/** @param {Function} desk see desk.js */
export function mountChart(desk) {
  const root = find("#chart svg");
  const marks = svg("g");
  const showReadout = mountReadout();
  let plot = null;
  let trail = [];
  const forgetTheScene = whenChanged(() => ([plot, trail] = [null, []]));
  const extendTrail = whenChanged((point) => point && trail.push(point));
  const drawPaper = whenChanged((axes, width, height) => {
    plot = makePlot(axes, width, height, 0.75 * remPixels());
    root.replaceChildren(paper(plot, desk("chart_lines", axes), { key: KEY }), marks);
  });
  const drawMarks = whenChanged((chart) => marks.replaceChildren(...points(plot, chart, trail)));

  return ({ air, measured, values }) => {
    forgetTheScene(values.scene);
    const { chart, readout } = desk("compare", air, measured, plot?.axes ?? null);
    showReadout(readout);
    const { width, height } = root.getBoundingClientRect();
    extendTrail(chart.measured);
    trail = trail.slice(-TRAIL_POINTS);
    // MicroPython's dictionaries have no fixed order, which would pass for a change.
    drawPaper(Object.fromEntries(Object.entries(chart.axes).sort()), width, height, values.scene);
    drawMarks(chart, width, height);
  };
}

/** The true and the measured air, the way the measurement came, and the thermocouple. */
function points({ em, bottom, x, y, path, holds }, chart, trail) {
  const dot = (name, r, [t, ratio]) => svg("circle", { class: name, r, cx: x(t), cy: y(ratio) });
  const marks = [svg("path", { class: "trail", d: path(trail.filter(holds)) })];
  if (chart.probe && holds(chart.probe)) {
    const [t, ratio] = chart.probe;
    const top = Math.min(y(ratio), bottom - em);
    marks.push(svg("path", { class: "probe", d: `M${x(t)} ${bottom}V${top}` }));
  }
  for (const end of chart.guides) {
    marks.push(svg("path", { class: "guide", d: path([chart.true, end]) }));
  }
  if (chart.true) marks.push(dot("true", 0.75 * em, chart.true));
  if (chart.measured && holds(chart.measured))
    marks.push(dot("measured", 0.4 * em, chart.measured));
  return marks;
}
