"""Times five NetworkX algorithms on this library and on the suitesparse-graphblas wheel's own.

Run it in an environment with bit-graphblas, graphblas-algorithms, networkx and scipy. Each library
runs in processes of its own, in turns, and each time is the shortest seen. The answers must agree.
"""

import argparse
import importlib
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

LIBRARIES = {"ours": ["-m", "bit_graphblas"], "stock": []}
GRAPHS = ["solid:20", "kronecker:14"]
WEIGHTED = "single_source_bellman_ford_path_length"
ALGORITHMS: dict[str, dict[str, float]] = {
    "single_source_shortest_path_length": {},
    WEIGHTED: {},
    "pagerank": {"tol": 1e-10},
    "triangles": {},
    "k_truss": {"k": 4},
}
RUNS = 3  # in each process; the first is on a new matrix

Timings = dict[str, dict[str, float]]  # for each algorithm: "first", "later" and "answer"


def digest(result: Any) -> float:
    """One number that depends on every vertex's value."""
    if hasattr(result, "matrix"):
        return float(result.matrix.nvals)
    return float(sum((1 + vertex % 7) * value for vertex, value in result.items()))


def measure(path: Path, library: str) -> Timings:
    # Imported here, since the process that only compares must load neither library.
    gb, ga, nx = map(importlib.import_module, ["graphblas", "graphblas_algorithms", "networkx"])
    if ("Bit-GraphBLAS" in gb.ss.about["library_about"]) != (library == "ours"):
        sys.exit(f"the wrong library answers for '{library}'")
    rows, columns, _ = gb.io.mmread(path).to_coo()
    source = int(rows[len(rows) // 2])

    def new_graph(name: str, rows: Any, columns: Any) -> Any:
        weights = 1 + (rows * columns + rows + columns) % 255 if name == WEIGHTED else 1
        matrix = gb.Matrix.from_coo(rows, columns, weights)
        return ga.Graph(matrix.wait())

    def call(name: str, graph: Any, source: int) -> Any:
        arguments = [source] if name.startswith("single_source") else []
        result = getattr(nx, name)(graph, *arguments, **ALGORITHMS[name])
        (result.matrix if hasattr(result, "matrix") else result.vector).wait()
        return result

    timings = {}
    for name in ALGORITHMS:
        # A small graph takes the imports and Python's other work of a first call out of the times.
        call(name, new_graph(name, *gb.io.from_networkx(nx.complete_graph(9)).to_coo()[:2]), 0)
        graph = new_graph(name, rows, columns)
        seconds = []
        for _ in range(RUNS):
            start = time.perf_counter()
            result = call(name, graph, source)
            seconds.append(time.perf_counter() - start)
        timings[name] = {"first": seconds[0], "later": min(seconds[1:]), "answer": digest(result)}
    return timings


def compare(path: Path, turns: int) -> None:
    seen: dict[str, list[Timings]] = {library: [] for library in LIBRARIES}
    for _ in range(turns):
        for library, options in LIBRARIES.items():
            command = [sys.executable, *options, __file__, "--measure", str(path), library]
            seen[library].append(json.loads(subprocess.check_output(command)))

    def least(library: str, name: str, key: str) -> float:
        return min(timings[name][key] for timings in seen[library])

    print(f"{'':40}{'stock ms':>10}{'ours ms':>10}{'later':>8}{'first':>8}")
    for name in seen["ours"][0]:
        if not math.isclose(*(least(library, name, "answer") for library in seen), rel_tol=1e-6):
            sys.exit(f"the libraries disagree on {name}")
        stock, ours = least("stock", name, "later"), least("ours", name, "later")
        first = least("stock", name, "first") / least("ours", name, "first")
        print(f"{name:40}{stock * 1e3:10.1f}{ours * 1e3:10.1f}{stock / ours:8.2f}{first:8.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=GRAPHS, help="FAMILY:SIZE of `bitgb generate`")
    parser.add_argument("--turns", type=int, default=3)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        print(json.dumps(measure(Path(arguments.measure[0]), arguments.measure[1])))
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.mtx"
        for graph in arguments.graphs:
            tool = Path(sys.executable).with_name("bitgb")
            subprocess.run([tool, "generate", *graph.split(":"), "--output", path], check=True)
            compare(path, arguments.turns)


if __name__ == "__main__":
    main()
