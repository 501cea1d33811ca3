"""The cost of a miss limit, above the policies that reach it."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ontime.reproduce.plots import style

# By kind of mode: the cost's name and scale, and the level's name.
_KINDS = {
    "power_db": ("Energy per packet", "log", "Power (dB)"),
    "links": ("Copies per packet", "linear", "Links"),
    "bits": ("Mean distortion", "log", "Bits a sample"),
}
_MARKED = (style.LOOKS[0], style.LOOKS[2], style.LOOKS[3], style.LOOKS[5])


def cost_of_limit(table: pd.DataFrame) -> Figure:
    cost_name, scale, level_name = _KINDS[style.fixed(table, "modes")]
    figure = style.new_figure(4.4)
    costs, levels = figure.subplots(2, height_ratios=[3, 2])
    figure.suptitle(style.setting_title(table, "p", "target", "delta"), fontsize=9)
    costs.set(xlabel="Limit on the miss share", ylabel=cost_name)
    _draw_costs(costs, table.drop_duplicates("miss_limit"), scale)

    keys = []
    policies = table.dropna(subset="slots_left").groupby("miss_limit", sort=False)
    for index, (_, policy) in enumerate(policies):
        look, limit = _MARKED[index % len(_MARKED)], style.fixed(policy, "miss_limit")
        costs.plot(limit, style.fixed(policy, "cost"), **look.points, markersize=4.5, zorder=3)
        # Shifted sideways to keep policies apart. A mix is a vertical step, and idling a gap.
        slots = policy["slots_left"] - 0.12 * (index - (len(policies) - 1) / 2)
        levels.plot(slots, policy["level"], **look.line | look.points)
        keys.append(look.key(f"Limit {_power_of_ten(limit)}"))
    levels.set(xlabel="Slots left in the window", ylabel=level_name, ymargin=0.1)
    levels.set_xlim(2 * style.fixed(table, "delta") + 1.5, 0.5)
    levels.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    levels.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 3, 6, 10]))
    if keys:
        style.legend_below(figure, keys, columns=3)
    return figure


def _draw_costs(axes: Axes, curve: pd.DataFrame, scale: str) -> None:
    limits, least = curve["miss_limit"], style.fixed(curve, "least_miss")
    axes.plot(limits, curve["fixed_cost"], label="Best fixed mode", **style.look(1).line)
    axes.plot(limits, curve["cost"], label="Adaptive", color=style.INK)
    if least > limits.min():
        axes.axvspan(least, limits.min(), color=style.PALE, linewidth=0, label="Out of reach")
    axes.set(xscale="log", xmargin=0)
    axes.invert_xaxis()
    if scale == "log" and curve["cost"].notna().any():
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
    above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
    axes.legend(ncols=3, frameon=False, columnspacing=0.9, handlelength=1.9, **above)


def _power_of_ten(value: float) -> str:
    digits, exponent = f"{value:.1e}".split("e")
    factor = "" if digits == "1.0" else rf"{digits} \times "
    return f"${factor}10^{{{int(exponent)}}}$"
