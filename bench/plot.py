"""Draws the speed-ups as SVG: a row for each job, a dot for each graph, on a logarithmic axis."""

import math
from pathlib import Path
from statistics import geometric_mean
from xml.etree.ElementTree import Element, ElementTree, SubElement

from jobs import ALGORITHMS, MORE_ALGORITHMS, TRAVERSALS
from rivals import Comparison

WIDTH, LEFT, RIGHT, TOP, ROW = 760, 140, 690, 64, 24
COLOURS = {"clustered": "#0072b2", "scattered": "#e69f00"}


def add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    def spell(value: object) -> str:
        return f"{value:.1f}" if isinstance(value, float) else str(value)

    named = {name.replace("_", "-"): spell(value) for name, value in attributes.items()}
    element = SubElement(parent, tag, named)
    element.text = text
    return element


def draw_key(svg: Element, caption: str) -> None:
    add(svg, "text", caption, x=10, y=20, font_weight="bold")
    for place, (group, colour) in enumerate(COLOURS.items()):
        add(svg, "circle", cx=LEFT + 150 * place, cy=42, r=4, fill=colour)
        add(svg, "text", f"a {group} graph", x=LEFT + 150 * place + 8, y=46)
    mean_x = LEFT + 150 * len(COLOURS)
    add(svg, "rect", x=mean_x - 1, y=33, width=2, height=18)
    add(svg, "text", "their geometric mean, also given on the right", x=mean_x + 8, y=46)


def draw(comparisons: list[Comparison], caption: str, path: Path) -> None:
    jobs = list(dict.fromkeys(c.job for c in comparisons))
    algorithms = ALGORITHMS + MORE_ALGORITHMS
    groups = {
        "graph algorithms, later runs": [job for job in jobs if job in algorithms],
        "traversals, later runs": [job for job in jobs if job in TRAVERSALS],
        "single operations, later runs": [j for j in jobs if j not in algorithms + TRAVERSALS],
    }
    rows = [row for heading, members in groups.items() if members for row in [heading, *members]]
    powers = [math.log2(c.later) for c in comparisons]
    least, most = math.floor(min(-1, *powers)), math.ceil(max(1, *powers))
    bottom = TOP + ROW * len(rows)

    def x_of(speed_up: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log2(speed_up) - least) / (most - least)

    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {WIDTH} {bottom + 30}")
    svg.set("style", "font: 12px sans-serif")
    add(svg, "rect", width="100%", height="100%", fill="white")
    draw_key(svg, caption)

    for power in range(least, most + 1):
        x = x_of(2**power)
        add(svg, "line", x1=x, x2=x, y1=TOP, y2=bottom, stroke="#ddd" if power else "#555")
        label = f"{2**power}" if power >= 0 else f"1/{2**-power}"
        add(svg, "text", label, x=x, y=bottom + 16, text_anchor="middle")

    for row, job in enumerate(rows):
        y = TOP + ROW * (row + 0.5)
        if job in groups:
            add(svg, "rect", x=0, y=y - ROW / 2, width=WIDTH, height=ROW, fill="#f2f2f2")
            add(svg, "text", job, x=10, y=y + 4, font_weight="bold")
            continue
        chosen = [c for c in comparisons if c.job == job]
        add(svg, "text", job, x=LEFT - 12, y=y + 4, text_anchor="end")
        for c in chosen:
            dot = add(
                svg, "circle", cx=x_of(c.later), cy=y, r=4, fill=COLOURS[c.group], opacity=0.7
            )
            add(dot, "title", f"{c.graph}: {c.later:.2f}")
        average = geometric_mean(c.later for c in chosen)
        add(svg, "rect", x=x_of(average) - 1, y=y - 9, width=2, height=18)
        add(svg, "text", f"{average:.2f}", x=WIDTH - 10, y=y + 4, text_anchor="end")
    ElementTree(svg).write(path, encoding="utf-8")
