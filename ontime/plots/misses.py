"""The miss on a logarithmic axis: without feedback, and for a radio that moves."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ontime.plots import style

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
