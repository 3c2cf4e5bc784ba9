// The page's own MicroPython, which runs an unchanged humidair for the chart and the calculator.

import { interpreterFactory } from "../engine/interpreter.js";

/** Gives a function that calls the `answer` of a module. Bad input throws, with `refused` set. */
export async function startDesk(engine, module = "hygro.sim.page.bridge.desk") {
  const micropython = await (await interpreterFactory(engine))();
  micropython.runPython(`from ${module} import answer`);
  const answer = micropython.globals.get("answer");
  return (name, ...values) => {
    const { result, refusal } = JSON.parse(answer(name, JSON.stringify(values)));
    if (refusal) throw Object.assign(new Error(refusal), { refused: true });
    return result;
  };
}
