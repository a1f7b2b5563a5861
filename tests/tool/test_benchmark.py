"""The benchmark runs every job and report, and notices results that differ.

The variable BITGB_BUILD holds the build folder.
"""

import csv
import os
import subprocess
import sys
import tempfile
import unittest
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path
from xml.etree import ElementTree

BENCH = Path(__file__).parents[2] / "bench"
sys.path.insert(0, str(BENCH))

from session import Session, best_delta  # noqa: E402
from suite import Graph  # noqa: E402
from worker import JIT_CACHE, Measurement, Worker  # noqa: E402


class FixedWorker:
    def __init__(self, name, digest, projections):
        self.name = name
        self.measure = lambda *_: Measurement(1, 1, 1, 1, digest, projections, [])


class TimedWorker:
    """Gives one of its times, and one of its digests, at each turn."""

    def __init__(self, name, times, digests=(7, 7, 7)):
        self.name = name
        self.turns = list(zip(times, digests, strict=True))

    def measure(self, *_):
        seconds, digest = self.turns.pop(0)
        return Measurement(seconds, seconds, 1, 1, digest, [], [])


class Benchmark(unittest.TestCase):
    def test_every_report_runs_and_agrees(self):
        with tempfile.TemporaryDirectory() as folder:
            options = ["--build", os.environ["BITGB_BUILD"], "--output", folder, "--seconds", "0"]
            options += ["--graphs", "geometric8", "--rivals", "wheel", "--turns", "1"]
            subprocess.run([sys.executable, "-B", BENCH / "compare.py", *options], check=True)
            rows = list(csv.DictReader(Path(folder, "results.csv").read_text().splitlines()))
            if any(row["run_by"] == "wheel" for row in rows):
                self.assertIn(
                    "pagerank", ElementTree.parse(f"{folder}/speed.svg").getroot().itertext()
                )
        ran = {(row["job"], row["run_by"]) for row in rows if float(row["later_s"]) > 0}
        self.assertLessEqual(
            {("assign", "ours"), ("square", "cpu b2sr-32"), ("pagerank", "planner")}, ran
        )

    def test_a_different_result_is_a_fault(self):
        workers = [
            FixedWorker("ours", 7, [10, 1]),
            FixedWorker("rounded", 7, [10, 1.001]),
            FixedWorker("wrong", 8, [10, 1]),
            FixedWorker("far", 7, [10, 1.1]),
            FixedWorker("nan", 7, [10, float("nan")]),
        ]
        session = Session([Graph("g", Path(), 1, 1, 1, {})], 0, 1)
        with redirect_stderr(StringIO()):
            list(session.run("pagerank", workers))
        self.assertEqual([fault.split()[3] for fault in session.faults], ["wrong", "far", "nan"])

    def test_turns_keep_the_shortest_time_of_each_contender(self):
        ours, near = TimedWorker("ours", [5, 3, 4]), TimedWorker("near", [6, 7, 2])
        far = TimedWorker("far", [20, 1, 1])
        session = Session([Graph("g", Path(), 1, 1, 1, {})], 0, 1, turns=3)
        (case,) = session.run("pagerank", [ours, near, far])
        self.assertEqual([result.later for result in case.by_worker.values()], [3, 2, 20])

    def test_a_result_that_changes_between_turns_is_a_fault(self):
        session = Session([Graph("g", Path(), 1, 1, 1, {})], 0, 1, turns=3)
        with redirect_stderr(StringIO()):
            list(session.run("pagerank", [TimedWorker("ours", [1, 1, 1], [7, 8, 7])]))
        self.assertEqual(len(session.faults), 1)

    def test_the_search_for_a_delta_finds_the_fastest(self):
        for fastest in [1, 16, 256, 4096]:
            found = best_delta(lambda delta, at=fastest: max(delta / at, at / delta), 256)
            self.assertEqual(found, fastest)

    def test_a_run_that_compiled_a_kernel_is_repeated(self):
        with tempfile.TemporaryDirectory() as cache:
            compiling = f"test -e {cache}/k.so && echo first 1 || echo first 9; touch {cache}/k.so"
            worker = Worker("source", Path("/bin/sh"), {JIT_CACHE: cache})
            self.assertEqual(worker.ask_warm("-c", compiling, timeout=60)["first"], ["1"])

    def test_scaling_compares_a_pair_of_graphs(self):
        with tempfile.TemporaryDirectory() as folder:
            options = ["--build", os.environ["BITGB_BUILD"], "--output", folder, "--seconds", "0"]
            options += ["--graphs", "debruijn8,debruijn10", "--rivals", "none"]
            command = [sys.executable, "-B", BENCH / "compare.py", "scaling", *options]
            output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        self.assertRegex(output, r"pagerank +debruijn8 debruijn10 +4\.0( +\d+\.\d\d){3}\n")


if __name__ == "__main__":
    unittest.main()
