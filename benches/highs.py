#!/usr/bin/env python3
"""Print the seconds that HiGHS takes to read and solve a file, and the objective.

The interpreter's start-up is left out, and a quick model is timed by its best run.
"""

import sys
import time

import highspy


def solve(path: str) -> tuple[float, float]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    start = time.perf_counter()
    highs.readModel(path)
    highs.run()
    return time.perf_counter() - start, highs.getObjectiveValue()


def main() -> None:
    runs = [solve(sys.argv[1])]
    while len(runs) < 5 and sum(seconds for seconds, _ in runs) < 0.5:
        runs.append(solve(sys.argv[1]))
    print(*min(runs))


if __name__ == "__main__":
    main()
