#!/usr/bin/env python3
"""Writes seeded models that a plain branch and bound stalls on, as LP files: structures.py FOLDER SEED [KIND...]

Each kind has one structure that a search has to see. Needs PuLP.
"""

import itertools
import math
import random
from collections.abc import Iterator

from models import KINDS, bits, grid, kind, main
from pulp import LpMaximize, LpProblem, lpSum

KINDS.clear()


def counts(name: str, n: int, high: int | None = None) -> list:
    return grid(name, n, high=high, cat="Integer")


def patterns(sizes: list[int], room: int) -> Iterator[tuple[int, ...]]:
    """How many of each size fit together, in every way."""
    if not sizes:
        yield ()
        return
    for count in range(room // sizes[0] + 1):
        for rest in patterns(sizes[1:], room - count * sizes[0]):
            yield (count, *rest)


@kind(4, 5, 7)
def offcuts(p: LpProblem, r: random.Random, n: int) -> None:
    sizes, planks = [10 * v for v in r.sample(range(45, 135), n)], r.sample((2400, 3000, 3600), r.randint(1, 2))
    ways = [(plank, way) for plank in planks for way in patterns(sizes, plank) if any(way)]
    x = counts("cut", len(ways))
    p += lpSum((plank - sum(a * b for a, b in zip(way, sizes))) * v for (plank, way), v in zip(ways, x))
    for i in range(n):
        p += lpSum(way[i] * v for (_, way), v in zip(ways, x)) == r.randint(40, 250)


@kind(5, 6, 8)
def exact_weight(p: LpProblem, r: random.Random, n: int) -> None:
    """Weights near multiples of one number leave large totals out of reach."""
    unit, x = r.randint(3000, 30000), counts("ingot", n)
    weights = [unit] + [r.randint(2, 9) * unit + r.randint(-4, 6) for _ in range(n - 1)]
    p += lpSum(x)
    p += lpSum(w * v for w, v in zip(weights, x)) == r.randint(unit**2 // 10, unit**2 // 2)


@kind(8, 10, 12)
def gear_stages(p: LpProblem, r: random.Random, n: int) -> None:
    logs, limit = [math.log(v / 20) for v in r.sample(range(29, 170), n)], r.uniform(18, 26)
    total = lpSum(w * v for w, v in zip(logs, counts("stage", n)))
    p += total
    if r.random() < 0.5:
        p += total >= limit
    else:
        p.sense = LpMaximize
        p += total <= limit


@kind(3, 4, 5)
def gift_boxes(p: LpProblem, r: random.Random, n: int) -> None:
    p.sense, sizes = LpMaximize, [r.randint(7, 10), *r.sample(range(2, 6), r.randint(1, 2))]
    ways = [way for size in sizes for way in patterns([1] * n, size) if sum(way) == size]
    price, x = {size: size * size * 4 + r.randint(5, 40) for size in sizes}, counts("box", len(ways))
    p += lpSum(price[sum(way)] * v for way, v in zip(ways, x))
    for i in range(n):
        p += lpSum(way[i] * v for way, v in zip(ways, x)) <= r.randint(12, 30)
    for size in sizes:
        p += lpSum(v for way, v in zip(ways, x) if sum(way) == size) <= r.randint(8, 14)


@kind(3, 4, 5)
def bracket(p: LpProblem, r: random.Random, n: int) -> None:
    """Any truss within a weight, of bars that are thickened by plates. It has no objective."""
    joints, plates, load = list(itertools.product(range(n + 1), range(4))), (6, 12, 40, 90), r.randint(700, 1000) / n
    bars = [(a, b) for a, b in itertools.combinations(joints, 2) if b[0] and math.dist(a, b) < 1.5]
    moves = {joint: grid("move_%d_%d" % joint, 2, low=-9, high=9) for joint in joints if joint[0]}
    pulls: dict[tuple, list] = {(joint, axis): [] for joint in moves for axis in range(2)}
    areas = []
    for k, (a, b) in enumerate(bars):
        span = (3 * (b[0] - a[0]), 4 * (b[1] - a[1]))
        length = math.hypot(*span)
        most, ends = round(0.056 * length, 6), [(joint, sign) for joint, sign in ((a, -1), (b, 1)) if joint[0]]
        stretch, share = grid(f"stretch_{k}", low=-most, high=most), grid(f"share_{k}", 4, low=-most, high=most)
        force, on = grid(f"force_{k}", low=None), bits(f"plate_{k}", 4)
        areas.append(3 + lpSum(w * v for w, v in zip(plates, on)))
        p += stretch == lpSum(sign * span[axis] / length * moves[joint][axis] for joint, sign in ends for axis in range(2))
        p += force == 420 / length * (3 * stretch + lpSum(w * v for w, v in zip(plates, share)))
        p += stretch + round(0.00044 * length, 6) * areas[-1] >= 0
        for i, sign in itertools.product(range(4), (1, -1)):
            p += sign * share[i] <= most * on[i]
            p += sign * (share[i] - stretch) <= most * (1 - on[i])
        for thinner, thicker in zip(on, on[1:]):
            p += thinner >= thicker
        for (joint, sign), axis in itertools.product(ends, range(2)):
            pulls[joint, axis].append(sign * span[axis] / length * force)
    for (joint, axis), terms in pulls.items():
        p += lpSum(terms) == (-round(load) if axis == 1 and joint[1] == 0 else 0)
    p += lpSum(areas) <= r.randint(65, 80) * len(bars)
    p += 0 * on[0]


@kind(48, 168, 336)
def shift_cover(p: LpProblem, r: random.Random, n: int) -> None:
    """Shifts with a break, that start in any period of a cycle. They have one or two lengths, and may cost more at night."""
    lengths = r.choice(((8,), (16,), (8, 4), (8, 6), (10, 8)))
    periods, premium = n // len(lengths), r.choice((0, 0, 5))
    hours = [[t for t in range(length + 1) if t != length // 2] for length in lengths]
    x = [counts(f"start_{length}", periods) for length in lengths]
    wages = [20 * length + r.randint(5, 30) for length in lengths]
    p += lpSum((wage + premium * sum((t + h) % 24 >= 16 for h in worked)) * starts[t]
               for wage, worked, starts in zip(wages, hours, x) for t in range(periods))
    swing = r.choice((3, 6, 9))
    for t in range(periods):
        need = round(14 + swing * math.sin(t * math.pi / 12) + r.uniform(-3, 3))
        p += lpSum(starts[(t - h) % periods] for worked, starts in zip(hours, x) for h in worked) >= need


# Models made of many pairwise conflicts.


def pairs(r: random.Random, n: int, density: float) -> list[tuple[int, int]]:
    return [pair for pair in itertools.combinations(range(n), 2) if r.random() < density]


@kind(60, 90, 120)
def conflict_guests(p: LpProblem, r: random.Random, n: int) -> None:
    p.sense, x = LpMaximize, bits("x", n)
    p += lpSum(r.randint(10, 30) * v for v in x)
    for i, j in pairs(r, n, 0.3):
        p += x[i] + x[j] <= 1


@kind(20, 30, 40)
def conflict_colours(p: LpProblem, r: random.Random, n: int) -> None:
    x, used = bits("x", n, 10), bits("used", 10)
    p += lpSum(used)
    for i in range(n):
        p += lpSum(x[i]) == 1
        for c in range(10):
            p += x[i][c] <= used[c]
    for (i, j), c in itertools.product(pairs(r, n, 0.35), range(10)):
        p += x[i][c] + x[j][c] <= 1


@kind(25, 40, 55)
def conflict_exams(p: LpProblem, r: random.Random, n: int) -> None:
    x = bits("x", n, 8)
    p += lpSum(r.randint(0, 9) * v for slots in x for v in slots)
    for slots in x:
        p += lpSum(slots) == 1
    for (i, j), t in itertools.product(pairs(r, n, 0.25), range(8)):
        p += x[i][t] + x[j][t] <= 1


@kind(150, 400, 800)
def conflict_labels(p: LpProblem, r: random.Random, n: int) -> None:
    p.sense, x, side = LpMaximize, bits("x", n), math.sqrt(n) / 2.5
    spots = [(r.uniform(0, side), r.uniform(0, side)) for _ in x]
    p += lpSum(r.randint(1, 20) * v for v in x)
    for i, j in itertools.combinations(range(n), 2):
        if max(abs(a - b) for a, b in zip(spots[i], spots[j])) < 1:
            p += x[i] + x[j] <= 1


@kind(100, 200, 400)
def conflict_bookings(p: LpProblem, r: random.Random, n: int) -> None:
    stays = [(start, start + r.randint(2, 14)) for start in (r.randrange(100) for _ in range(n))]
    p.sense, x = LpMaximize, bits("x", n, 3)
    p += lpSum((end - start) * r.randint(8, 12) * v for (start, end), rooms in zip(stays, x) for v in rooms)
    for rooms in x:
        p += lpSum(rooms) <= 1
    for i, j in itertools.combinations(range(n), 2):
        if stays[i][0] < stays[j][1] and stays[j][0] < stays[i][1]:
            for one, other in zip(x[i], x[j]):
                p += one + other <= 1


if __name__ == "__main__":
    main()
