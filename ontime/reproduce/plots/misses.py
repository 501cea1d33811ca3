"""The miss on a logarithmic axis: without feedback, and for a radio that moves."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ontime.reproduce.plots import style

_MISS_LABEL = "Share of packets missed"


def versus_delta(table: pd.DataFrame) -> Figure:
    """A column for each link, with the misses above their cost."""
    figure = style.new_figure(4.1)
    panels = figure.subplots(2, 2, sharex=True, sharey="row", height_ratios=(5, 4))
    for (misses, costs), (_, link) in zip(panels.T, table.groupby("link", sort=False), strict=True):
        for scheduler, rows in link.groupby("scheduler", sort=False):
            line = style.SCHEDULER_LOOKS[str(scheduler)].line
            misses.plot(rows["delta"], rows["miss"], **line)
            costs.plot(rows["delta"], rows["transmissions"], **line)
        burst = style.fixed(link, "burst")
        losses = "Independent losses" if pd.isna(burst) else f"Bursts of {burst:g} slots"
        misses.set_title(f"{losses}\n{style.setting_title(link, 'p', 'target')}")
        costs.set(xlabel=style.AXIS_LABELS["delta"], ylim=(0, 1.1 * table["transmissions"].max()))
        costs.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    panels[0, 0].set(yscale="log", ylabel=_MISS_LABEL)
    panels[0, 0].set_ylim(top=1)
    panels[1, 0].set_ylabel("Transmissions per packet")
    figure.align_ylabels()
    keys = [
        Line2D([], [], label=style.SCHEDULER_NAMES[name], **style.SCHEDULER_LOOKS[name].line)
        for name in table["scheduler"].unique()
    ]
    style.legend_below(figure, keys)
    return figure


def versus_doppler(table: pd.DataFrame) -> Figure:
    figure = style.new_figure(3.5)
    axes, keys = figure.subplots(), []
    seen = table[table["miss"] > 0]  # a logarithmic axis has no place for the others
    seen = seen.rename(columns={"miss": "simulated", "miss_low": "ci_low", "miss_high": "ci_high"})
    for scheduler, rows in table.groupby("scheduler", sort=False):
        look, marked = style.SCHEDULER_LOOKS[str(scheduler)], seen[seen["scheduler"] == scheduler]
        style.simulated(axes, marked, "doppler", look.points)
        axes.axhline(style.fixed(rows, "independent"), **look.line)
        keys.append(look.key(style.SCHEDULER_NAMES[str(scheduler)]))
    axes.set(xscale="log", yscale="log", xlabel="Doppler shift times slot length $F$")
    axes.set(ylabel=_MISS_LABEL, title=style.setting_title(table, "p", "target", "delta"))
    kmh = table["speed_kmh"].iloc[0] / table["doppler"].iloc[0]
    speeds = axes.secondary_xaxis("top", functions=(lambda f: f * kmh, lambda v: v / kmh))
    carrier, slot = style.fixed(table, "carrier") / 1e9, style.fixed(table, "slot") * 1e3
    speeds.set_xlabel(f"Speed (km/h) at {carrier:g} GHz, with slots of {slot:g} ms")
    speeds.xaxis.set_major_formatter("{x:g}")
    line, markers = style.method_keys()
    line.set_label("Independent slots, exact")
    style.legend_below(figure, [*keys, markers, line])
    return figure
