"""The plot of each named formula's error against the reference."""

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from hygro.calculator.comparison import COMPARED, SURFACES, errors_pct
from hygro.chart.ticks import MINUS

_DASHES = ("-", "--", "-.", ":")
_TICKS_PCT = (-2, -1, -0.5, -0.2, -0.1, -0.05, 0, 0.05, 0.1, 0.2, 0.5, 1, 2, 5)


def plot_errors() -> Figure:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True, width_ratios=(5, 2))
    names = [formula.name for formula in COMPARED]
    for axes, surface in zip(panels, SURFACES):
        for name, errors in errors_pct(surface).items():
            index = names.index(name)
            axes.plot(*zip(*errors.items()), _DASHES[index % 4], color=f"C{index}", label=name)
        axes.set(title=f"Over {surface}", xlabel="Temperature, °C")
        axes.grid(color="#dddddd", linewidth=0.5)
    # The best formulas are a hundred times better than the worst, and both must show.
    water = panels[0]
    water.set_yscale("asinh", linear_width=0.07)
    water.minorticks_off()
    water.set(yticks=_TICKS_PCT, ylim=(-2, 7), ylabel="Error of the saturation pressure, %")
    water.yaxis.set_major_formatter(FuncFormatter(lambda tick, _: f"{tick:g}".replace("-", MINUS)))
    handles, labels = water.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside right upper", frameon=False)
    return figure
