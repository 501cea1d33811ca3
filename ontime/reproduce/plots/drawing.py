"""Strokes for the schematics."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from ontime.reproduce.plots import style

Point = tuple[float, float]


def canvas(height: float, x: Point, y: Point) -> tuple[Figure, Axes]:
    """A column-wide figure with no axes to be seen."""
    figure = Figure(figsize=(style.COLUMN_WIDTH, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=x, ylim=y)
    axes.set_axis_off()
    return figure, axes


def label(axes: Axes, x: float, y: float, text: str, **options: Any) -> None:
    plain: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 8}
    axes.text(x, y, text, **plain | options)


def arrow(axes: Axes, start: Point, end: Point, heads: str = "-|>", **options: Any) -> None:
    plain: dict[str, Any] = {"color": style.INK, "linewidth": 0.6, "mutation_scale": 6}
    axes.add_patch(
        FancyArrowPatch(start, end, arrowstyle=heads, shrinkA=0, shrinkB=0, **plain | options)
    )


def span(axes: Axes, left: float, right: float, y: float, text: str) -> None:
    """A measured length, with its name in a gap."""
    arrow(axes, (left, y), (right, y), "<|-|>")
    label(axes, (left + right) / 2, y, text, bbox={"color": "white", "pad": 0.8})
