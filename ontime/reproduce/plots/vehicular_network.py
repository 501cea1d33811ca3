"""Figure 1, drawn from the paper's caption and introduction."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Arc, Circle, Ellipse, Polygon

from ontime.reproduce.plots import style
from ontime.reproduce.plots.drawing import Point, arrow, canvas, label

_FILL = "#F2F2F2"
_WIRED = style.LOOKS[0].line
_WIRELESS = style.LOOKS[1].line
# A car's side, one unit long, from its rear bumper.
_BODY = np.array(
    [(0, 0), (0, 0.17), (0.1, 0.2), (0.2, 0.36), (0.64, 0.36), (0.76, 0.21), (1, 0.16), (1, 0)]
)


def draw() -> Figure:
    figure, axes = canvas(2.5, (0, 70), (0, 50))
    axes.plot([0.5, 69.5], [6.6, 6.6], color=style.GREY, linewidth=0.8)

    _car(axes, (1.5, 10), 47)
    switch, control = (21.5, 18.5), (21.5, 23.6)
    sensors = {"Radar": (6, 15.3), "Positioning": (21.5, 13), "Camera": (42.5, 15.3)}
    sensors["Lidar"] = (29, 23.6)
    for name, (x, y) in (sensors | {"VCU": control}).items():
        axes.plot([switch[0], x, x], [switch[1], switch[1], y], **_WIRED)
        _box(axes, (x, y), name, style.SKY if name == "VCU" else "white")
    _box(axes, switch, "TSN switch", "white")
    axes.plot([21.5, 21.5], [25, 29.5], color=style.INK, linewidth=0.8, zorder=2)
    axes.add_patch(Circle((21.5, 29.5), 0.5, color=style.INK))

    _car(axes, (53, 7.7), 15.5)
    label(axes, 61, 16.2, "Other\nvehicles", ha="left", linespacing=1)
    _mast(axes, (43, 31), 11)
    label(axes, 43, 28.8, "5G base station")
    _cloud(axes, (61, 42.5), "Internet")
    axes.plot([43.8, 50, 50, 54], [38, 38, 42, 42], color=style.INK, linewidth=0.8, zorder=0)

    for start, end in (((22.6, 30.2), (39, 41)), ((45.5, 40), (58.5, 14.5))):
        arrow(axes, start, end, "<|-|>", linewidth=1.1, mutation_scale=8, **_WIRELESS)
    keys = [
        Line2D([], [], label="Wired TSN", **_WIRED),
        Line2D([], [], label="5G URLLC", **_WIRELESS),
    ]
    axes.legend(handles=keys, loc="upper left", frameon=False)
    label(axes, 35, 3, "VCU: vehicle control unit.  TSN: time-sensitive networking.", fontsize=7.5)
    return figure


def _box(axes: Axes, place: Point, text: str, fill: str) -> None:
    frame = {"boxstyle": "round,pad=0.25", "facecolor": fill, "edgecolor": style.INK}
    label(axes, *place, text, bbox=frame, zorder=4)


def _car(axes: Axes, rear: Point, length: float) -> None:
    outline = np.array(rear) + length * _BODY
    axes.add_patch(Polygon(outline, facecolor=_FILL, edgecolor=style.GREY, linewidth=0.9))
    for along in (0.2, 0.78):
        hub = (rear[0] + along * length, rear[1])
        axes.add_patch(Circle(hub, 0.07 * length, color=style.GREY))
        axes.add_patch(Circle(hub, 0.03 * length, color="white"))


def _mast(axes: Axes, foot: Point, height: float) -> None:
    x, y = foot
    rungs = np.array([(-2.4, 0), (0, 1), (2.4, 0), (-1.7, 0.3), (1.1, 0.55), (-0.7, 0.72)])
    axes.plot(x + rungs[:, 0], y + height * rungs[:, 1], color=style.INK, linewidth=0.8)
    for size in (2.6, 4.8):
        for facing in (0, 180):
            axes.add_patch(Arc((x, y + height), size, size, angle=facing, theta1=-35, theta2=35))


def _cloud(axes: Axes, centre: Point, text: str) -> None:
    puffs = [(-4, -0.6, 7, 5), (-0.8, 1.6, 7.5, 6.4), (3.8, 0, 7.5, 5.6), (0, -1.4, 10, 4.4)]
    for edge, zorder in ((1.4, 1), (0, 2)):  # outlines first, so that the fills hide their insides
        for dx, dy, width, height in puffs:
            place = (centre[0] + dx, centre[1] + dy)
            axes.add_patch(
                Ellipse(place, width, height, lw=edge, zorder=zorder, fc=_FILL, ec=style.GREY)
            )
    label(axes, *centre, text)
