#!/usr/bin/env python3
"""Write LP files with thousands of indicators, sets or semi-continuous variables, and race SCIP on them.

Most of their variables have no upper bound. Times are CPU seconds. Needs the package pyscipopt.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

import pyscipopt

Terms = list[tuple[int, str]]


def spelt(terms: Terms) -> str:
    return "\n  ".join(f"{weight:+d} {name}" for weight, name in terms)


@dataclass
class File:
    costs: Terms = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    bounds: list[str] = field(default_factory=list)
    binaries: list[str] = field(default_factory=list)
    semis: list[str] = field(default_factory=list)
    sets: list[str] = field(default_factory=list)

    def add_set(self, kind: int, names: list[str]) -> None:
        members = "\n  ".join(f"{name}:{place + 1}" for place, name in enumerate(names))
        self.sets.append(f"s{len(self.sets)}: S{kind}:: {members}")

    def text(self) -> str:
        rows = [f"c{number}: {row}" for number, row in enumerate(self.rows)]
        sections = {"Minimize": [f"cost: {spelt(self.costs)}"], "Subject To": rows, "Bounds": self.bounds}
        sections |= {"Binaries": self.binaries, "Semi-continuous": self.semis, "SOS": self.sets}
        parts = [heading + "".join(f"\n {line}" for line in lines) for heading, lines in sections.items() if lines]
        return "\n".join(parts) + "\nEnd\n"


def suppliers(draw: random.Random) -> File:
    """Each of 400 needs is met by five suppliers with a fixed charge."""
    file = File()
    for need in range(400):
        for source in range(5):
            buy, on = f"x{need}_{source}", f"b{need}_{source}"
            file.costs += [(draw.randint(1, 9), buy), (draw.randint(20, 90), on)]
            file.rows.append(f"{on} = 0 -> {buy} <= 0")
            file.binaries.append(on)
        file.rows.append(f"{spelt([(1, f'x{need}_{source}') for source in range(5)])} >= {draw.randint(5, 30)}")
    return file


def lot_sizing(draw: random.Random) -> File:
    file = File()
    for item in range(40):
        for period in range(12):
            make, on, stock = (f"{name}{item}_{period}" for name in "xbs")
            file.costs += [(draw.randint(1, 3), make), (draw.randint(50, 200), on), (1, stock)]
            before = f" + s{item}_{period - 1}" if period else ""
            file.rows += [f"{make} - {stock}{before} = {draw.randint(0, 40)}", f"{on} = 0 -> {make} <= 0"]
            file.binaries.append(on)
    return file


def job_shop(draw: random.Random) -> File:
    file, size = File(costs=[(1, "span")]), 6
    lengths = [[draw.randint(1, 30) for _ in range(size)] for _ in range(size)]
    for job in range(size):
        route = draw.sample(range(size), size)
        for machine, following in zip(route, [f"t{job}_{machine}" for machine in route[1:]] + ["span"]):
            file.rows.append(f"{following} - t{job}_{machine} >= {lengths[job][machine]}")
        for other in range(job):
            for machine in range(size):
                first, one, two = f"b{job}_{other}_{machine}", f"t{job}_{machine}", f"t{other}_{machine}"
                file.rows.append(f"{first} = 1 -> {two} - {one} >= {lengths[job][machine]}")
                file.rows.append(f"{first} = 0 -> {one} - {two} >= {lengths[other][machine]}")
                file.binaries.append(first)
    return file


def outliers(draw: random.Random) -> File:
    """A plane with free weights that gets the fewest points wrong. No big M exists even at the optimum."""
    file = File(bounds=[f"w{axis} free" for axis in range(4)])
    for point in range(120):
        place = [draw.randint(-20, 20) for _ in range(3)]
        side = 1 if sum(place) + draw.gauss(0, 4) > 0 else -1
        terms = [(side * value, f"w{axis}") for axis, value in enumerate([*place, 1])]
        file.costs.append((1, f"b{point}"))
        file.rows.append(f"b{point} = 0 -> {spelt(terms)} >= 1")
        file.binaries.append(f"b{point}")
    return file


def complementarity(draw: random.Random) -> File:
    """A banded linear complementarity problem: of each variable and its slack, one is zero."""
    file, count = File(), 500
    for row in range(count):
        terms = [(draw.randint(-3, 3), f"x{column}") for column in (row - 1, row + 1) if 0 <= column < count]
        file.rows.append(f"{spelt([*terms, (7, f'x{row}'), (-1, f'w{row}')])} = {draw.randint(-9, 9)}")
        file.costs.append((draw.randint(-1, 5), f"x{row}"))
        file.add_set(1, [f"x{row}", f"w{row}"])
    return file


def one_of_each(draw: random.Random) -> File:
    """A knapsack that takes at most one item of each of 1,500 groups."""
    file, weights = File(), []
    for group in range(1500):
        names = [f"x{group}_{item}" for item in range(4)]
        file.costs += [(-draw.randint(10, 60), name) for name in names]
        file.bounds += [f"{name} <= {draw.randint(1, 5)}" for name in names]
        weights += [(draw.randint(5, 40), name) for name in names]
        file.add_set(1, names)
    file.rows.append(f"{spelt(weights)} <= 40000")
    return file


def tariffs(draw: random.Random) -> File:
    """1,000 broken lines as convex weights, which share one need."""
    file, amounts = File(), []
    for seller in range(1000):
        names, amount, cost = [f"l{seller}_{point}" for point in range(6)], 0, 0
        for name in names[1:]:
            length = draw.randint(5, 20)
            amount, cost = amount + length, cost + length * draw.randint(5, 30)
            file.costs.append((cost, name))
            amounts.append((amount, name))
        file.rows.append(f"{spelt([(1, name) for name in names])} = 1")
        file.add_set(2, names)
    file.rows.append(f"{spelt(amounts)} >= 30001")
    return file


def least_orders(draw: random.Random) -> File:
    file = File()
    for need in range(500):
        names = [f"x{need}_{source}" for source in range(4)]
        file.costs += [(draw.randint(3, 9), name) for name in names]
        file.bounds += [f"{name} >= {draw.randint(5, 40)}" for name in names]
        file.semis += names
        file.rows.append(f"{spelt([(1, name) for name in names])} >= {draw.randint(5, 30)}")
    return file


KINDS: list[Callable[[random.Random], File]] = [
    suppliers,
    lot_sizing,
    job_shop,
    outliers,
    complementarity,
    one_of_each,
    tariffs,
    least_orders,
]


def by_inline_lp(binary: str, path: Path, limit: float) -> tuple[float, float | None]:
    command = [binary, "solve", "--json", "--time-limit", str(limit), str(path)]
    child = subprocess.Popen(command, stdout=subprocess.PIPE)
    assert child.stdout is not None
    answer = json.loads(child.stdout.read())
    usage = os.wait4(child.pid, 0)[2]
    optimum = float(Fraction(answer["objective"])) if answer["status"] == "optimal" else None
    return usage.ru_utime + usage.ru_stime, optimum


def by_scip(path: Path, limit: float) -> tuple[float, float | None]:
    model, start = pyscipopt.Model(), time.process_time()
    model.hideOutput()
    model.readProblem(str(path))
    model.setParam("limits/time", limit)
    model.optimize()
    return time.process_time() - start, model.getObjVal() if model.getStatus() == "optimal" else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the inline-lp executable")
    parser.add_argument("seed", type=int)
    parser.add_argument("kinds", nargs="*", help="all, if none is named")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--keep", type=Path, help="a folder for the files")
    args = parser.parse_args()
    sys.set_int_max_str_digits(0)
    disagreements = 0
    print("| Kind | inline-lp, s | SCIP, s |\n| --- | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for kind in (kind for kind in KINDS if kind.__name__ in args.kinds or not args.kinds):
            path = (args.keep or Path(folder)) / f"{kind.__name__}.lp"
            path.write_text(kind(random.Random(args.seed)).text())
            attempts = [by_inline_lp(args.binary, path, args.seconds), by_scip(path, args.seconds)]
            times = [f"{seconds:.2f}" if optimum is not None else "no answer" for seconds, optimum in attempts]
            print(f"| {kind.__name__} | {times[0]} | {times[1]} |", flush=True)
            (_, ours), (_, theirs) = attempts
            if ours is not None and theirs is not None and not math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-5):
                print(f"{kind.__name__}: ours is {ours}, SCIP's is {theirs}", file=sys.stderr)
                disagreements += 1
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
