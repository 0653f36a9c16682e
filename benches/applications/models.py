#!/usr/bin/env python3
"""Writes seeded models of the kinds that applications embed, as LP files: models.py FOLDER SEED [KIND...]

Each is the formulation that a programmer would write first. Needs PuLP.
"""

import math
import random
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pulp import LpMaximize, LpProblem, LpVariable, lpSum

warnings.simplefilter("ignore", DeprecationWarning)

# Adds a model of a given size to a problem.
Builder = Callable[[LpProblem, random.Random, int], None]
KINDS: dict[str, tuple[Builder, tuple[int, ...]]] = {}


def kind(*sizes: int) -> Callable[[Builder], object]:
    return lambda build: KINDS.setdefault(build.__name__, (build, sizes))


def grid(name: str, *counts: int, low: float | None = 0, high: float | None = None, cat: str = "Continuous") -> Any:
    """A variable, or lists of them nested as deep as there are counts."""
    if not counts:
        return LpVariable(name, low, high, cat)
    return [grid(f"{name}_{i}", *counts[1:], low=low, high=high, cat=cat) for i in range(counts[0])]


def bits(name: str, *counts: int) -> Any:
    return grid(name, *counts, high=1, cat="Integer")


def distances(r: random.Random, n: int, m: int | None = None) -> list[list[int]]:
    a = [(r.uniform(0, 100), r.uniform(0, 100)) for _ in range(n)]
    b = a if m is None else [(r.uniform(0, 100), r.uniform(0, 100)) for _ in range(m)]
    return [[round(math.dist(p, q)) for q in b] for p in a]


@kind(15, 25, 40)
def bin_packing(p: LpProblem, r: random.Random, n: int) -> None:
    size, bins = [r.randint(20, 70) for _ in range(n)], 2 * n // 3
    x, used = bits("x", n, bins), bits("used", bins)
    p += lpSum(used)
    for i in range(n):
        p += lpSum(x[i]) == 1
    for b in range(bins):
        p += lpSum(size[i] * x[i][b] for i in range(n)) <= 100 * used[b]


@kind(5, 6, 8)
def job_shop(p: LpProblem, r: random.Random, n: int) -> None:
    m = 5
    order = [r.sample(range(m), m) for _ in range(n)]
    time = [[r.randint(1, 20) for _ in range(m)] for _ in range(n)]
    big, start, end = sum(map(sum, time)), grid("start", n, m), grid("finish")
    p += end
    for j in range(n):
        for a, b in zip(order[j], order[j][1:]):
            p += start[j][a] + time[j][a] <= start[j][b]
        p += start[j][order[j][-1]] + time[j][order[j][-1]] <= end
        for i in range(j):
            for k in range(m):
                first = bits(f"first_{i}_{j}_{k}")
                p += start[i][k] + time[i][k] <= start[j][k] + big * (1 - first)
                p += start[j][k] + time[j][k] <= start[i][k] + big * first


@kind(10, 20, 35)
def facilities(p: LpProblem, r: random.Random, n: int) -> None:
    m, d = 3 * n, distances(r, n, 3 * n)
    need = [r.randint(5, 35) for _ in range(m)]
    x, y = grid("ship", n, m), bits("open", n)
    p += lpSum(r.randint(1500, 4000) * v for v in y) + lpSum(d[i][j] * x[i][j] for i in range(n) for j in range(m))
    for j in range(m):
        p += lpSum(x[i][j] for i in range(n)) >= need[j]
    for i in range(n):
        p += lpSum(x[i]) <= r.randint(120, 300) * y[i]


@kind(3, 6, 10)
def lot_sizing(p: LpProblem, r: random.Random, n: int) -> None:
    periods = 12
    make, stock, setup = grid("make", n, periods), grid("stock", n, periods), bits("setup", n, periods)
    p += lpSum(c * setup[i][t] + h * stock[i][t] for i in range(n)
               for c, h in [(r.randint(150, 600), r.randint(1, 4))] for t in range(periods))
    for t in range(periods):
        for i in range(n):
            p += (stock[i][t - 1] if t else 0) + make[i][t] - stock[i][t] == r.randint(0, 100)
            p += make[i][t] <= 10000 * setup[i][t]
        p += lpSum(make[i][t] for i in range(n)) <= 100 * n


@kind(5, 10, 20)
def unit_commitment(p: LpProblem, r: random.Random, n: int) -> None:
    hours, top = 24, [r.randint(50, 400) for _ in range(n)]
    out, on, start = grid("out", n, hours), bits("on", n, hours), bits("start", n, hours)
    cost = [(round(r.uniform(15, 45), 2), r.randint(200, 900), r.randint(300, 4000)) for _ in range(n)]
    p += lpSum(a * out[g][t] + b * on[g][t] + c * start[g][t] for g, (a, b, c) in enumerate(cost) for t in range(hours))
    for t in range(hours):
        load = round(sum(top) * (0.55 + 0.25 * math.sin(t / 3.8) + r.uniform(-0.04, 0.04)))
        p += lpSum(out[g][t] for g in range(n)) == load
        p += lpSum(top[g] * on[g][t] for g in range(n)) >= round(1.1 * load)
        for g in range(n):
            p += out[g][t] <= top[g] * on[g][t]
            p += out[g][t] >= top[g] // 3 * on[g][t]
            p += start[g][t] >= on[g][t] - (on[g][t - 1] if t else 0)
            p += lpSum(start[g][max(0, t - 3):t + 1]) <= on[g][t]
            if t:
                p += out[g][t] - out[g][t - 1] <= top[g] // 2


@kind(48, 96, 288)
def home_battery(p: LpProblem, r: random.Random, n: int) -> None:
    fill, drain, buy, sell = (grid(name, n) for name in ("fill", "drain", "buy", "sell"))
    level, filling, buying = grid("level", n, low=1, high=13.5), bits("filling", n), bits("buying", n)
    price = [round(0.12 + 0.17 * math.sin(t / 7.6) + r.uniform(-0.04, 0.04), 4) for t in range(n)]
    p += lpSum((price[t] + 0.03) * buy[t] - price[t] * sell[t] for t in range(n))
    for t in range(n):
        p += level[t] == (level[t - 1] if t else 5) + 0.95 * fill[t] - drain[t] * (1 / 0.95)
        p += buy[t] - sell[t] + drain[t] - fill[t] == r.uniform(0.1, 1.2) - max(0, 2 * math.sin(t / 7.6 + 2))
        p += fill[t] <= 2.5 * filling[t]
        p += drain[t] <= 2.5 * (1 - filling[t])
        p += buy[t] <= 10 * buying[t]
        p += sell[t] <= 10 * (1 - buying[t])


@kind(8, 14, 24)
def rota(p: LpProblem, r: random.Random, n: int) -> None:
    days, x, most, least = 14, bits("x", n, 14, 3), grid("most"), grid("least")
    p += lpSum(r.randint(0, 5) * v for a in x for b in a for v in b) + 10 * (most - least)
    for d in range(days):
        for s in range(3):
            p += lpSum(x[i][d][s] for i in range(n)) >= max(1, n // 4 - (s == 2))
    for i in range(n):
        total = lpSum(v for day in x[i] for v in day)
        p += total <= most
        p += total >= least
        for d in range(days):
            p += lpSum(x[i][d]) <= 1
            if d:
                p += x[i][d - 1][2] + x[i][d][0] <= 1
            if d >= 4:
                p += lpSum(v for day in x[i][d - 4:d + 1] for v in day) <= 4


@kind(12, 18, 26)
def tour(p: LpProblem, r: random.Random, n: int) -> None:
    d, rank = distances(r, n), grid("rank", n, high=n - 1)
    x = {(i, j): bits(f"x_{i}_{j}") for i in range(n) for j in range(n) if i != j}
    p += lpSum(d[i][j] * v for (i, j), v in x.items())
    for i in range(n):
        p += lpSum(x[i, j] for j in range(n) if j != i) == 1
        p += lpSum(x[j, i] for j in range(n) if j != i) == 1
    for (i, j), v in x.items():
        if j:
            p += rank[j] >= rank[i] + 1 - n * (1 - v)


@kind(12, 20, 30)
def makespan(p: LpProblem, r: random.Random, n: int) -> None:
    m, time = n // 4, [r.randint(10, 99) for _ in range(n)]
    x, end = bits("x", n, m), grid("finish")
    p += end
    for i in range(n):
        p += lpSum(x[i]) == 1
    for k in range(m):
        p += lpSum(time[i] * x[i][k] for i in range(n)) <= end


@kind(10, 16, 24)
def network_design(p: LpProblem, r: random.Random, n: int) -> None:
    d = distances(r, n)
    arcs = [(i, j) for i in range(n) for j in range(n) if i != j and (r.random() < 5 / n or j == i + 1)]
    flow, built = {a: grid("flow_%d_%d" % a) for a in arcs}, {a: bits("built_%d_%d" % a) for a in arcs}
    need = [0] + [r.randint(1, 20) for _ in range(n - 1)]
    p += lpSum(d[i][j] * (flow[i, j] + 40 * built[i, j]) for i, j in arcs)
    for k in range(1, n):
        p += lpSum(flow[a] for a in arcs if a[1] == k) - lpSum(flow[a] for a in arcs if a[0] == k) == need[k]
    for a in arcs:
        p += flow[a] <= sum(need) * built[a]


@kind(25, 40, 60)
def projects(p: LpProblem, r: random.Random, n: int) -> None:
    p.sense, x = LpMaximize, bits("x", n)
    use = [[r.randint(1, 99) for _ in range(n)] for _ in range(4)]
    p += lpSum((sum(row[i] for row in use) // 4 + r.randint(0, 40)) * x[i] for i in range(n))
    for row in use:
        p += lpSum(a * v for a, v in zip(row, x)) <= sum(row) // 3


@kind(20, 35, 60)
def assign_tasks(p: LpProblem, r: random.Random, n: int) -> None:
    m = 6
    x, load = bits("x", n, m), [[r.randint(5, 25) for _ in range(m)] for _ in range(n)]
    p += lpSum((40 - load[i][k] + r.randint(-8, 8)) * x[i][k] for i in range(n) for k in range(m))
    for i in range(n):
        p += lpSum(x[i]) == 1
    for k in range(m):
        p += lpSum(load[i][k] * x[i][k] for i in range(n)) <= int(0.8 * sum(row[k] for row in load) / m)


@kind(100, 250, 500)
def cover(p: LpProblem, r: random.Random, n: int) -> None:
    x = bits("x", n)
    p += lpSum(r.randint(3, 9) * v for v in x)
    for _ in range(n // 2):
        p += lpSum(r.sample(x, 7)) >= 1


@kind(100, 300, 600)
def squad(p: LpProblem, r: random.Random, n: int) -> None:
    p.sense, x, captain = LpMaximize, bits("x", n), bits("captain", n)
    price = [r.randint(40, 130) / 10 for _ in range(n)]
    points = [round(c * r.uniform(0.5, 1.1), 2) for c in price]
    p += lpSum(points[i] * (x[i] + captain[i]) for i in range(n))
    p += lpSum(c * v for c, v in zip(price, x)) <= 100
    p += lpSum(captain) == 1
    for role, count in enumerate((2, 5, 5, 3)):
        p += lpSum(x[role::4]) == count
    for club in range(19):
        p += lpSum(x[club::19]) <= 3
    for i in range(n):
        p += captain[i] <= x[i]


# Continuous models, on floats as a program computes them.


@kind(50, 300, 2000)
def lp_regression(p: LpProblem, r: random.Random, n: int) -> None:
    w, miss = grid("w", 12, low=None), grid("miss", n)
    p += lpSum(miss)
    for i in range(n):
        row = [r.gauss(0, 1) for _ in w]
        error = lpSum(a * v for a, v in zip(row, w)) - (sum(row) + r.gauss(0, 1))
        p += miss[i] >= error
        p += miss[i] >= -error


@kind(20, 80, 250)
def lp_game(p: LpProblem, r: random.Random, n: int) -> None:
    p.sense, x, value = LpMaximize, grid("x", n), grid("value", low=None)
    p += value
    p += lpSum(x) == 1
    for _ in range(n):
        p += lpSum(r.uniform(-1, 1) * v for v in x) >= value


@kind(100, 500, 2500)
def lp_portfolio(p: LpProblem, r: random.Random, n: int) -> None:
    x, loss, level = grid("x", 40, high=0.2), grid("loss", n), grid("level", low=None)
    p += level + lpSum(loss) * (1 / (0.05 * n))
    p += lpSum(x) == 1
    for k in range(n):
        market = r.gauss(0, 0.01)
        p += loss[k] >= -lpSum((market + r.gauss(0.001, 0.02)) * v for v in x) - level


@kind(30, 150, 600)
def lp_decision_process(p: LpProblem, r: random.Random, n: int) -> None:
    value = grid("value", n, low=None)
    p += lpSum(value)
    for s in range(n):
        for _ in range(4):
            weights = [r.random() for _ in range(4)]
            p += value[s] >= r.random() + lpSum(0.95 * w / sum(weights) * v for w, v in zip(weights, r.sample(value, 4)))


@kind(96, 1000, 8760)
def lp_storage(p: LpProblem, r: random.Random, n: int) -> None:
    fill, drain, level, size = grid("fill", n, high=5), grid("drain", n, high=5), grid("level", n), grid("size")
    price = [50 + 30 * math.sin(t / 3.82) + r.gauss(0, 8) for t in range(n)]
    p += lpSum(price[t] * (fill[t] - drain[t]) for t in range(n)) + 1.2 * n * size
    for t in range(n):
        p += level[t] == (0.999 * level[t - 1] if t else 0) + math.sqrt(0.9) * fill[t] - drain[t] * (1 / math.sqrt(0.9))
        p += level[t] <= size


def text(p: LpProblem) -> str:
    """The LP file, with every float in full; PuLP's own writer rounds to 12 digits."""
    terms = lambda e: "\n  ".join(f"{'-' if a < 0 else '+'} {abs(a)!r} {v.name}" for v, a in e.items())
    lines = ["Maximize" if p.sense == LpMaximize else "Minimize", f" obj: {terms(p.objective)}", "Subject To"]
    for i, c in enumerate(p.constraints.values()):
        lines.append(f" c{i}: {terms(c)} {('=', '>=', '<=')[c.sense]} {-c.constant or 0!r}")
    lines.append("Bounds")
    for v in p.variables():
        lines.append(f" {'-inf' if v.lowBound is None else v.lowBound} <= {v.name} <= {'+inf' if v.upBound is None else v.upBound}")
    whole = [f" {v.name}" for v in p.variables() if v.cat == "Integer"]
    return "\n".join(lines + ["Generals"] * bool(whole) + whole + ["End", ""])


def main() -> None:
    """Writes the kinds that the command line names, or else all that have been declared."""
    folder, seed = Path(sys.argv[1]), sys.argv[2]
    folder.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[3:] or KINDS:
        build, sizes = KINDS[name]
        for size in sizes:
            problem = LpProblem(name)
            build(problem, random.Random(f"{name} {size} {seed}"), size)
            (folder / f"{name.replace('_', '-')}-{size}.lp").write_text(text(problem))


if __name__ == "__main__":
    main()
