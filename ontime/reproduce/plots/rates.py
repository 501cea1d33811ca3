"""Figures 7 to 10. A second, logarithmic panel shows `random`, which lies far lower."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ontime.reproduce.plots import style


def versus_delta(table: pd.DataFrame) -> Figure:
    return _two_panels(table, "delta")


def versus_target(table: pd.DataFrame) -> Figure:
    return _two_panels(table, "target")


def versus_p(table: pd.DataFrame) -> Figure:
    return _two_panels(table, "p")


def versus_packets(table: pd.DataFrame) -> Figure:
    figure = _two_panels(table, "packets", between=True)
    (upper, middle, _), optimal = figure.axes, table[table["scheduler"] == "mdp"]
    upper.set(xscale="log", ylim=(-0.025, 1.25 * table["ci_high"].max()))
    limit = style.fixed(optimal, "long_run")
    upper.legend(handles=[upper.axhline(limit, label="Long-run limit", **style.REFERENCE_LINE)])
    # Algorithm 2 plans for a known M; the simulation follows one policy whatever M is. Above,
    # their lines would lie on each other.
    shortfall = optimal["policy_value"] - optimal["theory"]
    label = "Simulated policy's exact rate\nminus the theory line above"
    middle.plot(optimal["packets"], shortfall, color=style.INK, marker=".", label=label)
    middle.set_ylabel("Difference")
    middle.margins(y=0.15)
    middle.legend(loc="lower right", handlelength=1.4, fontsize=7)
    return figure


def rate_axes(axes: Axes, table: pd.DataFrame, x: str) -> None:
    """Every scheduler of the table against `x`, on a linear scale."""
    style.compare_schedulers(axes, table, x)
    fixed = [name for name in style.SYMBOLS if name != x]
    axes.set(ylabel=style.RATE_LABEL, ylim=(-0.04, 1.04), title=style.setting_title(table, *fixed))
    if x in ("target", "delta"):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def _two_panels(table: pd.DataFrame, x: str, between: bool = False) -> Figure:
    """With `between`, an empty panel is left between the two."""
    heights = (5, 2.6, 3) if between else (5, 3)
    figure = style.new_figure(4.4 if between else 3.6)
    upper, *_, lower = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    rate_axes(upper, table, x)
    random = table[table["scheduler"] == "random"]
    style.compare(lower, random, x, style.SCHEDULER_LOOKS["random"])
    lower.set(xlabel=style.AXIS_LABELS[x], ylabel="Random alone")
    if (seen := random["theory"][random["theory"] > 0]).size:
        lower.set(yscale="log", ylim=(seen.min() / 3, seen.max() * 3))
    figure.align_ylabels()
    keys = [
        style.SCHEDULER_LOOKS[name].key(style.SCHEDULER_NAMES[name]) for name in ("mdp", "random")
    ]
    style.legend_below(figure, keys + style.method_keys())
    return figure
