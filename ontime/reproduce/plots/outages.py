"""Unavailability against the survival time."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ontime.reproduce.plots import style

_LOWEST = 1e-12


def versus_survival(table: pd.DataFrame) -> Figure:
    figure = style.new_figure(3.3)
    axes, keys = figure.subplots(), []
    for index, (burst, rows) in enumerate(table.groupby("burst", sort=True)):
        look = style.look(index)
        axes.plot(rows["survival"], rows["theory"], **look.line)
        axes.plot(rows["survival"], rows["simulated"], linestyle="none", zorder=3, **look.points)
        keys.append(look.key(f"Bursts of {burst:g} slot{'' if burst == 1 else 's'}"))
    axes.set_ylim(max(table["theory"].min() / 3, _LOWEST), 1)
    axes.set(yscale="log", xlabel="Survival time $N$ (packets)", ylabel="Unavailability")
    axes.set_title("Earliest deadline (edf), " + style.setting_title(table, "p", "target", "delta"))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    theory, _ = style.method_keys()
    marker = Line2D(
        [], [], color=style.GREY, marker="o", mfc="white", ls="none", label="Simulation"
    )
    style.legend_below(figure, [*keys, theory, marker])
    return figure
