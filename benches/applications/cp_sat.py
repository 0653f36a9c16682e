#!/usr/bin/env python3
"""Solves an MPS file with CP-SAT on one worker, as race.py's peer: cp_sat.py FILE SECONDS

Every variable is made an integer, so this suits only models whose other variables are whole at some
optimum. Prints one JSON object. Needs the package ortools, which cannot share a process with highspy.
"""

import json
import sys
import time

from ortools.linear_solver.python import model_builder


def main() -> None:
    path, limit = sys.argv[1], float(sys.argv[2])
    model = model_builder.Model()
    if not model.import_from_mps_file(path):
        sys.exit(f"{path} cannot be read")
    for index in range(model.num_variables):
        model.var_from_index(index).is_integral = True
    solver = model_builder.Solver("sat")
    solver.set_solver_specific_parameters("num_workers: 1")
    solver.set_time_limit_in_seconds(limit)
    start = time.process_time()
    status = solver.solve(model)
    seconds = time.process_time() - start
    is_finished = status in (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.INFEASIBLE)
    has_solution = status in (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.FEASIBLE)
    objective = float(solver.objective_value) if has_solution else None
    print(json.dumps({"seconds": seconds if is_finished else limit, "is_finished": is_finished, "objective": objective}))


if __name__ == "__main__":
    main()
