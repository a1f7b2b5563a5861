"""Starts the benchmark binary on one library and reads what it prints."""

import importlib.util
import os
import subprocess
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

# Of the result's norm. FP32 sums differ by this much at most when their order changes.
TOLERANCE = 1e-3
JIT_CACHE = "GRAPHBLAS_CACHE_PATH"


class WorkerError(Exception):
    """The binary failed, crashed or ran out of time."""


@dataclass(frozen=True)
class Measurement:
    first: float
    later: float
    peak_bytes: int
    held_bytes: int
    hash: int
    projections: list[float]
    kernels: list[str]

    def agrees_with(self, other: "Measurement") -> bool:
        """The first projection is the norm. A NaN agrees with nothing."""
        pairs = zip(self.projections, other.projections, strict=True)
        return self.hash == other.hash and all(
            abs(a - b) <= TOLERANCE * self.projections[0] for a, b in pairs
        )

    def with_turn(self, other: "Measurement") -> "Measurement":
        """The shorter times and the higher peak of two turns."""
        return replace(
            self,
            first=min(self.first, other.first),
            later=min(self.later, other.later),
            peak_bytes=max(self.peak_bytes, other.peak_bytes),
        )


@dataclass(frozen=True)
class Worker:
    name: str
    binary: Path
    environment: dict[str, str] = field(default_factory=dict)

    def with_settings(self, name: str, **settings: str) -> "Worker":
        return replace(self, name=name, environment=self.environment | settings)

    def ask(self, *arguments: object, timeout: float | None = None) -> dict[str, list[str]]:
        try:
            done = subprocess.run(
                [self.binary, *map(str, arguments)],
                env=os.environ | self.environment,
                capture_output=True,
                text=True,
                timeout=timeout,
            )
        except subprocess.TimeoutExpired:
            raise WorkerError(f"took more than {timeout} s") from None
        if done.returncode != 0:
            raise WorkerError(done.stderr.strip() or f"ended with status {done.returncode}")
        answer = defaultdict(list)
        for line in done.stdout.splitlines():
            key, _, value = line.partition(" ")
            answer[key].append(value)
        return answer

    def ask_warm(self, *arguments: object, timeout: float) -> dict[str, list[str]]:
        """Asks again if SuiteSparse compiled a kernel meanwhile, so that no time includes that."""
        cache = self.environment.get(JIT_CACHE)
        if not cache:
            return self.ask(*arguments, timeout=timeout)
        while True:
            before = set(Path(cache).rglob("*.so"))
            answer = self.ask(*arguments, timeout=timeout)
            if set(Path(cache).rglob("*.so")) == before:
                return answer

    def time_once(self, graph: Path, job: str, timeout: float) -> float:
        return float(self.ask_warm("once", graph, job, timeout=timeout)["first"][0])

    def measure(
        self, graph: Path, job: str, seconds: float, timeout: float, with_kernels: bool
    ) -> Measurement:
        extra = ["kernels"] if with_kernels else []
        answer = self.ask_warm("run", graph, job, seconds, *extra, timeout=timeout)
        return Measurement(
            first=float(answer["first"][0]),
            later=float(answer["later"][0]),
            peak_bytes=int(answer["peak_bytes"][0]),
            held_bytes=int(answer["held_bytes"][0]),
            hash=int(answer["hash"][0]),
            projections=[float(value) for value in answer["projection"]],
            kernels=answer["kernel"],
        )


def find_wheel_library() -> Path | None:
    """The libgraphblas of the suitesparse-graphblas wheel, if this Python has it."""
    spec = importlib.util.find_spec("suitesparse_graphblas")
    if spec is None or spec.origin is None:
        return None
    return next(Path(spec.origin).parents[1].glob("suitesparse_graphblas.libs/libgraphblas*"), None)


def find_rivals(ours: Worker, libraries: dict[str, Path | None], kept: Path) -> list[Worker]:
    """Our own binary with each SuiteSparse 10 preloaded, and the build for the system's."""
    rivals = []
    for name, library in libraries.items():
        if not library:
            continue
        cache = (kept / f"jit-{name}").resolve()
        cache.mkdir(parents=True, exist_ok=True)
        settings = {"LD_PRELOAD": str(library.resolve()), JIT_CACHE: str(cache)}
        rival = ours.with_settings(name, **settings)
        if rival.ask("describe")["library"] != [settings["LD_PRELOAD"]]:
            raise WorkerError(f"{library} could not be preloaded")
        rivals.append(rival)
    system_binary = ours.binary.with_name("bitgb-bench-system")
    if system_binary.exists():
        rivals.append(replace(ours, name="system", binary=system_binary))
    return rivals
