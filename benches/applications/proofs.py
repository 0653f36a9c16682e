#!/usr/bin/env python3
"""Times proofs of model files in CPU seconds, beside SCIP's exact mode writing its certificate."""

import argparse
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# A proof counts as prompt within this many times the ordinary solve, or within a second.
PROMPT_FACTOR = 10


@dataclass
class Run:
    seconds: float
    succeeded: bool
    output: str


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str | Path], limit: int) -> Run:
    """The system kills the process at the limit, since SCIP's exact mode can ignore its own."""
    before = cpu_seconds()
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit)),
    )
    return Run(cpu_seconds() - before, done.returncode == 0, done.stdout + done.stderr)


def megabytes(path: Path) -> float:
    return path.stat().st_size / 1e6


def ours(binary: Path, model: Path, proof: Path, limit: int, checker: Path | None) -> dict[str, float]:
    figures = {"solve": run([binary, "solve", model], limit).seconds}
    proving = run([binary, "solve", model, "--proof", proof], limit)
    if not proof.exists():
        if "panicked" in proving.output:
            sys.exit(f"{model}: {proving.output}")
        return figures
    checks = [run([binary, "check", model, proof], 10 * limit)]
    if checker:
        checks.append(run([checker, "--model", model, proof], 100 * limit))
    for check in checks:
        if not check.succeeded:
            sys.exit(f"{model}: {check.output}")
    return figures | {"prove": proving.seconds, "check": checks[0].seconds, "MB": megabytes(proof)}


def scip(binary: Path, model: Path, proof: Path, limit: int) -> dict[str, float]:
    script = f"set exact enable TRUE set certificate filename {proof} read {model} optimize quit"
    proving = run([binary, "-c", script], limit)
    if not (proving.succeeded and "problem is solved" in proving.output):
        return {}
    return {"SCIP": proving.seconds, "SCIP MB": megabytes(proof)}


def summarise(rows: list[dict[str, float]]) -> None:
    proven = [row for row in rows if "prove" in row]
    prompt = [row for row in proven if row["prove"] <= max(1, PROMPT_FACTOR * row["solve"])]
    both = [row for row in proven if "SCIP" in row]
    print(f"of {len(rows)}: {len(proven)} proofs, {len(prompt)} prompt; SCIP {sum('SCIP' in row for row in rows)}")
    for title, some in ("all proofs", proven), ("proven by both", both):
        if some:
            print(f"{title}:", ", ".join(f"{key} {sum(row.get(key, 0) for row in some):.2f}" for key in some[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--inline-lp", type=Path, help="the command to time")
    parser.add_argument("--scip", type=Path, help="SCIP 10 or later")
    parser.add_argument("--checker", type=Path, help="a further checker, run as CHECKER --model MODEL PROOF")
    parser.add_argument("--limit", type=int, default=10, help="CPU seconds for each proof")
    args = parser.parse_args()
    columns, rows = ["solve", "prove", "check", "MB", "SCIP", "SCIP MB"], []
    print(f"{'':28}", *(f"{column:>8}" for column in columns))
    for model in args.models:
        row: dict[str, float] = {}
        with tempfile.TemporaryDirectory() as folder:
            if args.inline_lp:
                row |= ours(args.inline_lp, model, Path(folder, "ours.vipr"), args.limit, args.checker)
            if args.scip:
                row |= scip(args.scip, model, Path(folder, "scip.vipr"), args.limit)
        print(f"{model.stem:28}", *(f"{row[key]:8.3f}" if key in row else f"{'-':>8}" for key in columns), flush=True)
        rows.append(row)
    summarise(rows)


if __name__ == "__main__":
    main()
