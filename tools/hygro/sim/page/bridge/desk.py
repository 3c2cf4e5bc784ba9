"""What scripts/desk.js can ask for: the chart and the calculator. All is JSON."""

import json

from hygro.sim.page.bridge import calculator, chart, comparison

_FUNCTIONS = {
    "compare": comparison.compare,
    "chart_lines": chart.lines,
    "describe_form": calculator.describe_form,
    "calculate": calculator.calculate,
}


def answer(name: str, arguments: str) -> str:
    try:
        return json.dumps({"result": _FUNCTIONS[name](*json.loads(arguments))})
    except (ValueError, OverflowError) as error:
        return json.dumps({"refusal": str(error)})
