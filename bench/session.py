"""Runs cases on several workers in turn, checks that their results agree, and keeps the record."""

import csv
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

import jobs
from suite import Graph
from worker import Measurement, Worker, WorkerError

# A worker so many times slower than another cannot be the one to beat, whatever the noise.
OUTCLASSED = 2
DELTA_FACTOR = 4


@dataclass(frozen=True)
class Case:
    graph: Graph
    job: str
    by_worker: dict[str, Measurement]


def contenders(case: Case, workers: Sequence[Worker]) -> list[Worker]:
    """The first worker, and those of the others that may yet be the fastest of them."""
    own, *others = workers
    results = [case.by_worker[worker.name] for worker in others]
    return [own] + [
        worker
        for worker, result in zip(others, results, strict=True)
        if result.later <= OUTCLASSED * min(other.later for other in results)
        or result.first <= min(other.first for other in results)
    ]


def best_delta(seconds_with: Callable[[int], float], first: int) -> int:
    """Steps up from the first delta for as long as that is faster, or else down."""
    best, shortest = first, seconds_with(first)
    for factor in (DELTA_FACTOR, 1 / DELTA_FACTOR):
        while best > 1 or factor > 1:
            delta = max(1, int(best * factor))
            if delta >= 2**30 or (seconds := seconds_with(delta)) >= shortest:
                break
            best, shortest = delta, seconds
        if best != first:
            break
    return best


@dataclass
class Session:
    graphs: list[Graph]
    seconds: float
    timeout: float
    turns: int = 1
    reusable: dict[str, Path] = field(default_factory=dict)  # by worker: where results are kept
    cases: list[Case] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def run(self, job: str, workers: Sequence[Worker], kernels: bool = False) -> Iterator[Case]:
        """Yields each graph's case, unless the first worker, which the others must match, fails."""
        for graph in self.graphs:
            if jobs.is_too_large(job, graph):
                print(f"{job} on {graph.name}: not run, as it is too much work")
                continue
            case = Case(graph, job, {})
            faults = len(self.faults)
            tuned = self._with_delta(case, workers) if job in jobs.FIRST_DELTAS else workers
            self._take_turn(case, tuned, kernels)
            if workers[0].name not in case.by_worker:
                continue
            for _ in range(1, self.turns):
                if len(self.faults) > faults:
                    break
                self._take_turn(case, contenders(case, tuned), kernels)
            self.cases.append(case)
            yield case

    def _with_delta(self, case: Case, workers: Sequence[Worker]) -> list[Worker]:
        """All get the delta that is best for the first rival."""
        rival = workers[min(1, len(workers) - 1)]

        def given(worker: Worker, delta: int) -> Worker:
            return worker.with_settings(worker.name, BENCH_DELTA=str(delta))

        def seconds_with(delta: int) -> float:
            return given(rival, delta).time_once(case.graph.path, case.job, self.timeout)

        delta = jobs.FIRST_DELTAS[case.job]
        if not self.reusable:  # a rival's kept times would be those of another delta
            with suppress(WorkerError):  # the case itself reports it
                delta = best_delta(seconds_with, delta)
        return [given(worker, delta) for worker in workers]

    def _take_turn(self, case: Case, workers: Sequence[Worker], kernels: bool) -> None:
        where = f"{case.job} on {case.graph.name}"
        for worker in workers:
            try:
                result = self._measure(worker, case.graph, case.job, kernels)
            except WorkerError as error:
                self._fault(f"{where}: {worker.name}: {error}")
                continue
            known = case.by_worker.get(worker.name)
            case.by_worker[worker.name] = known.with_turn(result) if known else result
            reference = case.by_worker.get(workers[0].name)
            if reference and not result.agrees_with(reference):
                self._fault(f"{where}: {worker.name} and {workers[0].name} DISAGREE")

    def write_csv(self, path: Path) -> None:
        with path.open("w", newline="") as file:
            table = csv.writer(file)
            table.writerow(
                ["job", "graph", "group", "run_by", "first_s", "later_s", "peak_bytes", "kernels"]
            )
            for case in self.cases:
                # A spreadsheet would take a leading "=" in a file's name for a formula.
                name = ("" if case.graph.name[0].isalnum() else "'") + case.graph.name
                for worker, result in case.by_worker.items():
                    figures = [result.first, result.later, result.peak_bytes]
                    kernels = "; ".join(result.kernels)
                    table.writerow([case.job, name, case.graph.group, worker, *figures, kernels])

    def _measure(self, worker: Worker, graph: Graph, job: str, kernels: bool) -> Measurement:
        folder = self.reusable.get(worker.name)
        kept = folder / f"{job}-{graph.name}.json" if folder else None
        if kept and kept.exists() and kept.stat().st_mtime > graph.path.stat().st_mtime:
            return Measurement(**json.loads(kept.read_text()))
        result = worker.measure(graph.path, job, self.seconds, self.timeout, kernels)
        if kept:
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_text(json.dumps(asdict(result)))
        return result

    def _fault(self, text: str) -> None:
        self.faults.append(text)
        print(text, file=sys.stderr)
