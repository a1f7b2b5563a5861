"""Measures the figures of docs/mpi.md, and prints them as Markdown tables.

usage: measure.py BUILD_FOLDER {time,memory,traffic} GRAPH [--ranks N] [--algorithms A...]
"""

import argparse
import json
import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ALGORITHMS = ["bfs", "sssp", "pagerank", "components", "triangles"]


@dataclass
class Run:
    report: dict[str, Any]
    wall_seconds: float
    peak_megabytes: float  # of the largest process


def run(command: list[str], threads: int) -> Run:
    start = time.perf_counter()
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE, env=environment) as process:
        assert process.stdout is not None
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed")
    return Run(json.loads(text), time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    row(*titles)
    print("|---" * len(titles) + "|")


def compared(alone: float, spread: float) -> list[str]:
    return [f"{alone:.4g}", f"{spread:.4g}", f"{spread / alone:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("what", choices=["time", "memory", "traffic"])
    parser.add_argument("graph")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, default=ALGORITHMS)
    parser.add_argument("--repeats", type=int, default=5, help="of a timing; the median counts")
    options = parser.parse_args()
    ranks, tools = options.ranks, options.build / "bin"

    def alone(algorithm: str) -> Run:
        return run([f"{tools}/bitgb", "run", algorithm, options.graph], threads=ranks)

    def spread(algorithm: str) -> Run:
        launch = ["mpirun", "-n", str(ranks), f"{tools}/bitgb-mpi"]
        return run([*launch, "run", algorithm, options.graph], threads=1)

    if options.what == "time":
        header(
            "algorithm", "one process, s", "ranks, s", "ratio", "whole command", "ranks", "ratio"
        )
        for algorithm in options.algorithms:
            pairs = [(alone(algorithm), spread(algorithm)) for _ in range(options.repeats)]
            sides = list(zip(*pairs, strict=True))
            inner = [statistics.median(one.report["seconds"] for one in side) for side in sides]
            whole = [statistics.median(one.wall_seconds for one in side) for side in sides]
            row(algorithm, *compared(*inner), *compared(*whole))
    elif options.what == "memory":
        header("algorithm", "one process, MB", "largest rank, MB", "ratio")
        for algorithm in options.algorithms:
            row(
                algorithm,
                *compared(alone(algorithm).peak_megabytes, spread(algorithm).peak_megabytes),
            )
    else:
        header("algorithm", "grid", "imbalance", "products", "collectives", "bytes sent")
        for algorithm in options.algorithms:
            report = spread(algorithm).report
            products = sum(kernel["products"] for kernel in report["kernels"]) // ranks
            row(
                algorithm,
                report["grid"],
                report["imbalance"],
                products,
                report["collectives"],
                f"{report['bytes_sent']:,}",
            )


if __name__ == "__main__":
    main()
