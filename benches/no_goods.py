#!/usr/bin/env python3
"""Print the seconds that HiGHS takes for the best N solutions of a binary model, and their objectives.

After each solution a no-good cut excludes it, and HiGHS solves again.
"""

import sys
import time

import highspy


def main() -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(sys.argv[1])
    objectives: list[float] = []
    start = time.perf_counter()
    while len(objectives) < int(sys.argv[2]):
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        objectives.append(highs.getObjectiveValue())
        signs = [1.0 if value > 0.5 else -1.0 for value in highs.getSolution().col_value]
        highs.addRow(-highspy.kHighsInf, signs.count(1.0) - 1, len(signs), range(len(signs)), signs)
    print(time.perf_counter() - start, *objectives)


if __name__ == "__main__":
    main()
