"""Figures 2 and 5, drawn from the paper's captions and text. Slot n spans n − 1 to n."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ontime.reproduce.plots import style
from ontime.reproduce.plots.drawing import arrow, canvas, label, span

_SLOTS: dict[str, tuple[str, dict[str, Any]]] = {
    "x": ("Lost", {"facecolor": "white", "hatch": "xxxxxx"}),
    "o": ("Received", {"facecolor": style.BLUE}),
    "e": ("Received early", {"facecolor": style.SKY}),
    "w": ("Held back", {"facecolor": style.SAND, "hatch": "/////"}),
}
_WINDOW: dict[str, Any] = {"facecolor": "#D9D9D9", "linewidth": 0}


def on_time_model() -> Figure:
    target, delta = 8, 2
    figure, axes = canvas(1.6, (-0.6, 30.4), (-4.3, 4.6))
    _slot_row(axes, 0, "." * 28)
    packets = (("m - 1", -4, "early"), ("m", 1, "on time"), ("m + 1", 3, "late"))
    for number, (name, deviation, fate) in enumerate(packets, start=1):
        due = number * target - 1
        _window(axes, 0, due, delta)
        label(axes, due - 0.5, -1.0, f"${name}T$" if name == "m" else f"$({name})T$")
        arrival = due + deviation
        _slot(axes, 0, arrival, **_SLOTS["o"][1])
        arrow(axes, (arrival - 0.5, 2.5), (arrival - 0.5, 1.1))
        label(axes, arrival - 0.5, 3.5, f"Packet ${name}$\n{fate}", linespacing=1)
    middle = 2 * target - 1
    span(axes, middle - target - 0.5, middle - 0.5, -2.1, "$T$")
    span(axes, middle - 0.5, middle + target - 0.5, -2.1, "$T$")
    for left in (middle - target - delta - 1, middle - target):
        arrow(axes, (left, 1.6), (left + delta, 1.6), "<|-|>")
        label(axes, left + delta / 2, 2.1, r"$\delta$")
    label(axes, 28.9, -1.0, "Slot")
    keys = [Patch(label=r"Target range, $2\delta + 1$ slots", **_WINDOW), _key("o")]
    axes.legend(
        handles=keys, loc="lower center", ncols=2, frameon=False, borderpad=0, handlelength=1.4
    )
    return figure


def strategies() -> Figure:
    target, delta, pitch = 8, 1, 6.0
    figure, axes = canvas(4.3, (-0.5, 20.2), (-3 * pitch - 4.8, 3.5))
    panels = (
        ("(a) Random: send at once, until it gets through", 8, "xxxo"),
        (r"(b) Delay: wait $n_\mathrm{d}$ slots, then send", 8, "wwwwwwxo"),
        ("(c) Drop: skip the packet, so $y = 0$ and $j = i + T$", 3, ""),
        (r"(d) Repeat: resend while early, up to $n_\mathrm{r}$ times", 8, "xexxexxxo"),
    )
    for row, (title, state, slots) in enumerate(panels):
        y, start, used = -row * pitch, 9 - state, len(slots)
        label(axes, -0.2, y + 2.9, title, ha="left", fontsize=8.5)
        for due, name in ((9, "$mT$"), (9 + target, "$(m + 1)T$")):
            _window(axes, y, due, delta)
            label(
                axes,
                due - 0.5 if due > 9 else due + 0.1,
                y + 1.7,
                name,
                ha="center" if due > 9 else "left",
            )
        _slot_row(axes, y, ("." * start + slots).ljust(19, "."))
        span(axes, start, 9, y + 1.7, "$i$")
        if used:
            span(axes, start, start + used, y - 0.9, "$y$")
        span(axes, start + used, 9 + target, y - 0.9, "$j$")
        axes.plot([start + used] * 2, [y - 1.3, y], color=style.INK, linewidth=0.5)
    keys = [*map(_key, _SLOTS), Patch(label="Target range", **_WINDOW)]
    keys.append(Patch(visible=False, label="$y = i + T - j$"))
    axes.legend(
        handles=keys, loc="lower center", ncols=3, frameon=False, borderpad=0, handlelength=1.4
    )
    return figure


def _slot_row(axes: Axes, y: float, slots: str) -> None:
    for number, kind in enumerate(slots, start=1):
        fill = _SLOTS[kind][1] if kind in _SLOTS else {"facecolor": "none"}
        _slot(axes, y, number, **fill)
    arrow(axes, (0, y), (len(slots) + 1, y))


def _slot(axes: Axes, y: float, number: int, **fill: Any) -> None:
    axes.add_patch(Rectangle((number - 1, y), 1, 1, edgecolor=style.GREY, linewidth=0.4, **fill))


def _window(axes: Axes, y: float, due: int, delta: int) -> None:
    axes.add_patch(Rectangle((due - delta - 1, y - 0.25), 2 * delta + 1, 1.5, zorder=0, **_WINDOW))
    axes.add_patch(Rectangle((due - 1, y), 1, 1, fill=False, linewidth=1.1, zorder=3))


def _key(kind: str) -> Patch:
    name, fill = _SLOTS[kind]
    return Patch(label=name, edgecolor=style.GREY, linewidth=0.4, **fill)
