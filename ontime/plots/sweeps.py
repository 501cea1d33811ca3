"""A first look at a sweep: one panel for each channel and scheduler."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ontime.plots import style
from ontime.tables import Table


def overview(table: Table) -> Figure:
    """The setting with the most values runs along x, and the next makes the lines.

    The others are held at their middle value, which the title gives.
    """
    channels, schedulers = table.distinct("channel"), table.distinct("scheduler")
    figure = style.new_figure(2.5 * len(channels), width=1.2 + 2.1 * len(schedulers))
    strips = figure.subfigures(len(channels), squeeze=False)[:, 0]
    for strip, channel in zip(strips, channels, strict=True):
        rows = table.where(channel=channel)
        grids = _grids(rows)
        x, series, *held = sorted(grids, key=lambda name: -_plottable(grids[name]))
        middle = {name: grids[name][len(grids[name]) // 2] for name in held}
        strip.suptitle(", ".join([channel, *(_named(*item) for item in middle.items())]), size=9)
        panels = strip.subplots(1, len(schedulers), sharey=True, squeeze=False)[0]
        for axes, scheduler in zip(panels, schedulers, strict=True):
            _panel(axes, rows.where(scheduler=scheduler, **middle), x, series)
            axes.set(title=scheduler, xlabel=style.AXIS_LABELS[x], ylim=(-0.04, 1.04))
        panels[0].set_ylabel("On-time rate")
        panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return figure


def _grids(rows: Table) -> dict[str, list[float | None]]:
    """The settings that this channel has. Under fading, p follows from the others."""
    names = [name for name in style.AXIS_LABELS if not _is_nan(rows.columns[name][0])]
    return {name: rows.distinct(name) for name in names if name != "p" or "snr_db" not in names}


def _panel(axes: Axes, rows: Table, x: str, series: str) -> None:
    values = rows.distinct(series)
    picks = np.unique(np.linspace(0, len(values) - 1, len(style.LOOKS)).round().astype(int))
    for look, pick in zip(style.LOOKS, picks, strict=False):
        line = rows.where(**{series: values[pick]})
        along, label = line[x].astype(float), _named(series, values[pick])
        axes.plot(
            along, line["theory"], label=label, marker="." if len(line) < 3 else "", **look.line
        )
        if "simulated" in line.columns:
            style.simulated(axes, along, line, look.points)
    if x in ("packets", "burst"):
        axes.set_xscale("log")
    elif x in ("target", "delta"):
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def _plottable(values: list[float | None]) -> int:
    return sum(value is not None for value in values)


def _is_nan(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)


def _named(name: str, value: float | None) -> str:
    if value is None:
        return "long run"
    return (
        f"${style.SYMBOLS[name]}$ = {value:g}" if name in style.SYMBOLS else f"{name} = {value:g}"
    )
