#!/usr/bin/env python3
"""Give inline-lp and a peer the same time limit on model files, and compare their times and answers.

Times are CPU seconds. Ours is the whole process, and HiGHS's is reading and solving, on one thread
with no gap. Where we do not finish, the best solutions are compared. Needs the package highspy.
With --cp-sat the peer is CP-SAT instead, on one worker. Its time leaves out reading the file.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import highspy

# Added to each time before a ratio is taken, so that starting a process does not decide it.
CUSHION = 0.01
# How far HiGHS's own tolerances can move an objective.
RELATIVE_SLACK, ABSOLUTE_SLACK = 1e-6, 1e-5
LIMIT_REACHED = 3


@dataclass
class Attempt:
    seconds: float
    is_finished: bool
    # That of the best solution, if there is one.
    objective: float | None


@dataclass
class Race:
    ours: Attempt
    theirs: Attempt
    is_maximised: bool

    def ratio(self) -> float:
        return (self.ours.seconds + CUSHION) / (self.theirs.seconds + CUSHION)

    def is_tie(self) -> bool:
        one, other = self.ours.objective, self.theirs.objective
        if one is None or other is None:
            return one == other
        return math.isclose(one, other, rel_tol=RELATIVE_SLACK, abs_tol=ABSOLUTE_SLACK)

    def is_ours_as_good(self) -> bool:
        one, other = self.ours.objective, self.theirs.objective
        if one is None or other is None:
            return other is None
        return self.is_tie() or (one > other) == self.is_maximised

    def disagrees(self) -> bool:
        """Whether a finished solver was bettered by the other."""
        if self.is_tie():
            return False
        return self.theirs.is_finished if self.is_ours_as_good() else self.ours.is_finished


def run_ours(binary: str, model: Path, limit: float) -> Attempt:
    command = [binary, "solve", "--json", "--time-limit", str(limit), str(model)]
    child = subprocess.Popen(command, stdout=subprocess.PIPE)
    assert child.stdout is not None
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, LIMIT_REACHED):
        sys.exit(f"{model}: inline-lp ended with status {child.returncode}")
    objective = json.loads(output).get("objective")
    is_finished = child.returncode == 0
    seconds = usage.ru_utime + usage.ru_stime if is_finished else limit
    return Attempt(seconds, is_finished, None if objective is None else float(Fraction(objective)))


def run_cp_sat(python: str, binary: str, model: Path, limit: float) -> Attempt:
    with tempfile.TemporaryDirectory() as folder:
        converted = Path(folder, "model.mps")
        subprocess.run([binary, "convert", model, converted], check=True, capture_output=True)
        script = Path(__file__).with_name("cp_sat.py")
        return Attempt(**json.loads(subprocess.check_output([python, script, converted, str(limit)])))


def race(binary: str, model: Path, limit: float, cp_sat_python: str | None) -> Race:
    highs = highspy.Highs()
    for name, value in [("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0), ("time_limit", limit)]:
        highs.setOptionValue(name, value)
    start = time.process_time()
    highs.readModel(str(model))
    is_maximised = highs.getObjectiveSense()[1] == highspy.ObjSense.kMaximize
    if cp_sat_python:
        return Race(run_ours(binary, model, limit), run_cp_sat(cp_sat_python, binary, model, limit), is_maximised)
    highs.run()
    seconds = time.process_time() - start
    is_finished = highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit
    has_solution = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    theirs = Attempt(seconds if is_finished else limit, is_finished, highs.getObjectiveValue() if has_solution else None)
    return Race(run_ours(binary, model, limit), theirs, is_maximised)


def summarise(races: list[Race], peer: str) -> None:
    ours, theirs = sum(one.ours.is_finished for one in races), sum(one.theirs.is_finished for one in races)
    print(f"Of {len(races)} models, inline-lp finishes {ours} and {peer} {theirs}.")
    ratios = [one.ratio() for one in races if one.ours.is_finished or one.theirs.is_finished]
    if ratios:
        print(f"Share of {peer}'s time: {statistics.geometric_mean(ratios):.2f}, and at worst {max(ratios):.1f}.")
    unfinished = [one for one in races if not one.ours.is_finished]
    if unfinished:
        as_good = sum(one.is_ours_as_good() for one in unfinished)
        print(f"Our best solution is at least as good on {as_good} of the {len(unfinished)} that we do not finish.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the inline-lp executable")
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=10.0, help="the time limit")
    parser.add_argument("--cp-sat", metavar="PYTHON", help="race CP-SAT, through a Python that has ortools")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)

    races: list[Race] = []
    for model in arguments.models:
        one = race(arguments.binary, model, arguments.seconds, arguments.cp_sat)
        races.append(one)
        cells = [f"{attempt.seconds:7.3f} s {attempt.objective!s:22}" for attempt in (one.ours, one.theirs)]
        print(f"{model.name:28}", *cells, "DISAGREE" if one.disagrees() else "", flush=True)
    summarise(races, "CP-SAT" if arguments.cp_sat else "HiGHS")
    return int(any(one.disagrees() for one in races))


if __name__ == "__main__":
    sys.exit(main())
