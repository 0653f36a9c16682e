#!/usr/bin/env python3
"""Race inline-lp against HiGHS (one thread, no gap) on model files, in CPU seconds.

A solver that runs out of time is charged the limit. The ratio is a geometric mean, with 10 ms
added to each time, over the models that either solver finishes. Needs the package highspy.
"""

import argparse
import json
import math
import resource
import statistics
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

sys.set_int_max_str_digits(0)

HIGHS = """
import sys, time, highspy
h = highspy.Highs()
for option, value in dict(output_flag=False, threads=1, mip_rel_gap=0.0).items():
    h.setOptionValue(option, value)
start = time.process_time()
h.readModel(sys.argv[1])
h.run()
print(time.process_time() - start, h.getInfo().objective_function_value, h.modelStatusToString(h.getModelStatus()))
"""

# Seconds, and the objective or another verdict; None where time ran out.
Result = tuple[float, float | str | None]


def run(command: list[str], seconds: int) -> tuple[float, str | None]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    limit = lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit)
    if done.returncode not in (0, 3, -9, -24):
        sys.exit(f"{command[-1]}: exit {done.returncode}: {done.stderr[:300]}")
    spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return spent, done.stdout if done.returncode == 0 else None


def ours(binary: str, model: Path, seconds: int) -> Result:
    spent, output = run([binary, "solve", "--json", str(model)], seconds)
    if output is None:
        return seconds, None
    answer = json.loads(output)
    return spent, float(Fraction(answer["objective"])) if answer["status"] == "optimal" else answer["status"]


def highs(model: Path, seconds: int) -> Result:
    _, output = run([sys.executable, "-c", HIGHS, str(model)], seconds + 1)
    if output is None or float(output.split()[0]) > seconds:
        return seconds, None
    spent, objective, status = output.strip().lower().split(maxsplit=2)
    return float(spent), float(objective) if status == "optimal" else status


def differ(a: float | str | None, b: float | str | None) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return not math.isclose(a, b, rel_tol=1e-5, abs_tol=1e-4)
    return a is not None and b is not None and a != b


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the inline-lp executable")
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("--ratio", type=float, help="exit 1 above this ratio, or with fewer finished than HiGHS")
    args = parser.parse_args()

    ratios: list[float] = []
    finished, peer_finished, worst, disagreements = 0, 0, 0, 0
    for model in args.models:
        (time, answer), (peer_time, peer_answer) = ours(args.binary, model, args.seconds), highs(model, args.seconds)
        finished += answer is not None
        peer_finished += peer_answer is not None
        disagreements += differ(answer, peer_answer)
        if answer is not None or peer_answer is not None:
            ratios.append((time + 0.01) / (peer_time + 0.01))
            worst += ratios[-1] > 5
        mark = "  DIFFER" * differ(answer, peer_answer)
        print(f"{model.name:28} {time:7.3f} {peer_time:7.3f}  {answer!s:22} {peer_answer!s:22}{mark}", flush=True)
    ratio = statistics.geometric_mean(ratios)
    print(f"finished {finished} of {len(args.models)} (HiGHS {peer_finished}); {ratio:.2f} of HiGHS's time; "
          f"over five times as slow on {worst}; {disagreements} disagree")
    return int(disagreements > 0 or args.ratio is not None and (ratio > args.ratio or finished < peer_finished))


if __name__ == "__main__":
    sys.exit(main())
