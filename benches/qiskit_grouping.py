#!/usr/bin/env python3
"""Group Pauli terms with Qiskit and with subcolor, and compare groups, time and peak memory.

usage: qiskit_grouping.py SUBCOLOR TERMS

TERMS holds `coefficient STRING` lines. Needs `pip install qiskit` and GNU time.
Qiskit's time is that of `group_commuting` alone; subcolor's is that of the whole process.
"""

import json
import statistics
import subprocess
import sys
import time
from typing import NamedTuple


class Run(NamedTuple):
    groups: int
    seconds: float
    megabytes: float


def group_with_qiskit(path: str, relation: str) -> None:
    from qiskit.quantum_info import SparsePauliOp

    with open(path, encoding="utf-8") as lines:
        terms = [(string, complex(weight)) for weight, string in map(str.split, lines)]
    operator = SparsePauliOp.from_list(terms)
    started = time.perf_counter()
    groups = operator.group_commuting(qubit_wise=relation == "qubitwise")
    print(json.dumps({"colors": len(groups), "grouping_seconds": time.perf_counter() - started}))


def measure(command: list[str]) -> Run:
    started = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True, check=True
    )
    seconds = time.perf_counter() - started
    report = json.loads(done.stdout)
    kibibytes = int(done.stderr.splitlines()[-1])
    return Run(report["colors"], report.get("grouping_seconds", seconds), kibibytes * 1024 / 1e6)


def compare(subcolor: str, path: str, relation: str) -> None:
    command = [subcolor, "color", path, "--order", "degree", "--relation", relation, "--json"]
    runs = [measure(command) for _ in range(5)]
    ours = runs[0]._replace(seconds=statistics.median(run.seconds for run in runs))
    theirs = measure([sys.executable, __file__, "--qiskit", path, relation])
    for name, run in (("subcolor", ours), ("Qiskit", theirs)):
        print(f"{relation}, {name}: {run.groups} groups, {run.seconds:.3f} s, {run.megabytes:.0f} MB")
    print(
        f"{relation}: {theirs.seconds / ours.seconds:.0f}x faster (target 500), "
        f"1/{theirs.megabytes / ours.megabytes:.0f} of the memory (target 1/100)"
    )


def main() -> None:
    match sys.argv[1:]:
        case ["--qiskit", path, relation]:
            group_with_qiskit(path, relation)
        case [subcolor, path]:
            for relation in ("commute", "qubitwise"):
                compare(subcolor, path, relation)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
