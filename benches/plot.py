#!/usr/bin/env python3
"""Draw docs/performance.svg from the tables of docs/performance.md. Needs matplotlib."""

from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

DOCS = Path(__file__).resolve().parent.parent / "docs"
BAND_HEIGHT = 0.8

Row = dict[str, str]


def first_table(heading: str) -> list[Row]:
    section = (DOCS / "performance.md").read_text(encoding="utf-8").split(f"## {heading}\n")[1]
    table = next(block for block in section.split("\n\n") if block.startswith("|"))
    header, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()
    )
    return [dict(zip(header, row, strict=True)) for row in rows]


def number(cell: str) -> float:
    return float(cell.replace(",", ""))


def draw(axes: Axes, title: str, rows: list[Row], series: dict[str, list[float]]) -> None:
    """Bars start at 1, so that those pointing left are a peer's wins."""
    height = BAND_HEIGHT / len(series)
    for offset, (label, ratios) in enumerate(series.items()):
        places = [at - BAND_HEIGHT / 2 + (offset + 0.5) * height for at in range(len(rows))]
        axes.barh(places, [ratio - 1 for ratio in ratios], height, left=1, label=label)
    axes.set_yticks(range(len(rows)), [row["Model"] for row in rows])
    axes.invert_yaxis()
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.grid(axis="x", which="both", alpha=0.3)
    axes.set_axisbelow(True)
    axes.set(title=title, xlabel="Times as fast as the peer")
    axes.legend(loc="lower right")


def main() -> None:
    # A fixed salt and no date keep the file the same while the figures are.
    plt.rcParams.update({"svg.hashsalt": "inline-lp", "svg.fonttype": "none"})
    figure = plt.figure(figsize=(10, 5), layout="constrained")

    small = first_table("Small models")
    builds = {"release": "Times as fast", "debug": "In debug"}
    by_build = {build: [number(row[column]) for row in small] for build, column in builds.items()}
    draw(figure.add_subplot(1, 2, 1), "Small models, against microlp", small, by_build)

    miplib = first_table("Integer models")
    by_peer = {
        peer: [number(row[f"{peer}, ms"]) / number(row["inline-lp, ms"]) for row in miplib]
        for peer in ("microlp", "HiGHS")
    }
    draw(figure.add_subplot(1, 2, 2), "MIPLIB 3", miplib, by_peer)

    figure.savefig(DOCS / "performance.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
