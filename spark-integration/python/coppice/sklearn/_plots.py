"""Draws with matplotlib. Each function returns its axes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

_MOST_CATEGORIES = 4


def axes_for(ax: Any, **figure: Any) -> Any:
    from matplotlib import pyplot

    return ax if ax is not None else pyplot.subplots(**figure)[1]


def plain(text: str) -> str:
    """matplotlib would read what lies between two dollar signs as a formula."""
    return text.replace("$", r"\$")


def importances(sizes: Mapping[str, float], kind: str, most: int | None, ax: Any) -> Any:
    ax = axes_for(ax)
    shown = sorted(sizes, key=lambda name: -sizes[name])[:most][::-1]
    ax.barh(range(len(shown)), [sizes[name] for name in shown])
    ax.set_yticks(range(len(shown)), map(plain, shown))
    ax.set_xlabel(kind)
    return ax


def curves(by_rows: Mapping[str, Sequence[float]], metric: str, ax: Any, first: int = 1) -> Any:
    """A value that is NaN is of a round that was not measured."""
    ax = axes_for(ax)
    for name, values in by_rows.items():
        points = [(at, value) for at, value in enumerate(values, first) if value == value]
        ax.plot(*zip(*points), label=plain(name))
    ax.set(xlabel="round", ylabel=plain(metric))
    ax.legend()
    return ax


def tree(nodes: list[dict[str, Any]], features: list[dict[str, Any]], depth: int, ax: Any) -> Any:
    """Nodes and features are as in the model file. The root is at the left, and yes goes up."""
    boxes: list[tuple[int, float, str, bool]] = []
    lines: list[tuple[int, float, float, str]] = []

    def place(index: int, level: int) -> float:
        node = nodes[index]
        if "feature" not in node or level == depth:
            values = ", ".join(f"{own:.4g}" for own in node.get("values") or [node["value"]])
            row = float(sum(is_end for *_, is_end in boxes))
            boxes.append((level, row, values + (" ..." if "feature" in node else ""), True))
            return row
        sides = [node["left"], node["left"] + 1][:: 1 if node.get("listed_left", True) else -1]
        rows = [place(side, level + 1) for side in sides]
        boxes.append((level, sum(rows) / 2, _question(node, features[node["feature"]]), False))
        for side, to, word in zip(sides, rows, ["yes", "no"]):
            takes_gaps = (side == node["left"]) == node["default_left"]
            lines.append((level, sum(rows) / 2, to, word + ", missing" * takes_gaps))
        return sum(rows) / 2

    place(0, 0)
    levels, ends = max(box[0] for box in boxes) + 1, sum(box[3] for box in boxes)
    ax = axes_for(ax, figsize=(2.6 * levels, 1 + 0.4 * ends))
    for level, start, end, word in lines:
        ax.plot([level, level, level + 1], [start, end, end], color="0.6", linewidth=1)
        ax.text(level + 0.03, end, word, size=7, va="bottom", color="0.3")
    for level, row, text, is_end in boxes:
        frame = {"boxstyle": "round", "facecolor": "honeydew" if is_end else "white"}
        ax.text(level, row, plain(text), size=8, ha="center", va="center", bbox=frame)
    ax.set(xlim=(-0.5, levels - 0.5), ylim=(ends - 0.5, -0.7))
    ax.set_axis_off()
    return ax


def _question(node: dict[str, Any], feature: dict[str, Any]) -> str:
    if "threshold" in node:
        return f"{feature['name']} < {float(node['threshold']):.6g}"
    listed = [*range(node.get("categories_below", 0)), *node["categories"]]
    known = feature["categories"]
    names = [known[at] if at < len(known) else "others" for at in listed[:_MOST_CATEGORIES]]
    more = f" and {len(listed) - len(names)} more" if len(listed) > len(names) else ""
    return f"{feature['name']} in\n{', '.join(names)}{more}"
