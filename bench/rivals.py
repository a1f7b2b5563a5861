"""The reports that set this library beside SuiteSparse:GraphBLAS: speed and storage."""

from dataclasses import dataclass
from statistics import geometric_mean, mean

from jobs import ALGORITHMS, MORE_ALGORITHMS, PAPER_FIVE
from session import Case, Session
from worker import Worker

MIB = 2**20


@dataclass(frozen=True)
class Comparison:
    """Each ratio is against the rival that does best by that measure."""

    job: str
    graph: str
    group: str
    first: float  # speed-ups
    later: float
    memory: float  # our peak over the rival's


def compare(case: Case, ours: str) -> Comparison | None:
    own = case.by_worker[ours]
    rivals = {name: result for name, result in case.by_worker.items() if name != ours}
    row = f"{case.job:21}{case.graph.name:19}{own.first * 1e3:10.3f}{own.later * 1e3:10.3f}"
    row += f"{own.peak_bytes / MIB:8.1f}"
    if not rivals:
        print(row, *own.kernels, sep="  ")
        return None
    fastest = min(rivals, key=lambda name: rivals[name].later)
    first = min(result.first for result in rivals.values())
    later = rivals[fastest].later
    peak = min(result.peak_bytes for result in rivals.values())
    ratios = first / own.first, later / own.later, own.peak_bytes / peak
    row += f"  {fastest:7}{first * 1e3:10.3f}{later * 1e3:10.3f}{peak / MIB:8.1f}"
    print(row + "".join(f"{ratio:8.2f}" for ratio in ratios), *own.kernels, sep="  ", flush=True)
    return Comparison(case.job, case.graph.name, case.graph.group, *ratios)


def alike(ours: Worker, rivals: list[Worker]) -> list[Worker]:
    """The rivals that are built with the same algorithms as ours."""
    provider = ours.ask("describe")["algorithms"]
    return [rival for rival in rivals if rival.ask("describe")["algorithms"] == provider]


def report_speed(
    session: Session, jobs: list[str], ours: Worker, rivals: list[Worker], kernels: bool
) -> list[Comparison]:
    """A rival built with other algorithms than ours runs only the single operations."""
    matched = alike(ours, rivals)
    for rival in rivals:
        if rival not in matched:
            print(f"The {rival.name} rival has other algorithms, so it runs only the operations.")

    print(f"\n{'':40}{'ours':^28}{'the faster rival':^37}{'speed-up':^16}{'memory':>8}")
    times = f"{'first ms':>10}{'later ms':>10}{'MiB':>8}"
    print(f"{'job':21}{'graph':19}{times}{'':9}{times}{'first':>8}{'later':>8}{'ratio':>8}")
    comparisons = []
    for job in jobs:
        workers = [ours, *(matched if job in ALGORITHMS + MORE_ALGORITHMS else rivals)]
        for case in session.run(job, workers, kernels):
            if comparison := compare(case, ours.name):
                comparisons.append(comparison)
    if len(comparisons) > 1:
        summarise(comparisons)
    return comparisons


def summarise(comparisons: list[Comparison]) -> None:
    def average(values: list[float]) -> str:
        return f"{geometric_mean(values):11.2f}" if values else f"{'-':>11}"

    print("\nSpeed-ups: geometric means, then the worst cases")
    titles = ["later", "clustered", "scattered", "first", "worst later", "worst first"]
    print(f"{'job':21}" + "".join(f"{title:>12}" for title in [*titles, "most memory"]))
    groups = {c.job: [c.job] for c in comparisons}
    if all(job in groups for job in PAPER_FIVE):
        groups["paper's five"] = PAPER_FIVE
    for name, jobs in groups.items():
        chosen = [c for c in comparisons if c.job in jobs]
        print(
            f"{name:21}",
            average([c.later for c in chosen]),
            average([c.later for c in chosen if c.group == "clustered"]),
            average([c.later for c in chosen if c.group == "scattered"]),
            average([c.first for c in chosen]),
            f"{min(c.later for c in chosen):11.2f}",
            f"{min(c.first for c in chosen):11.2f}",
            f"{max(c.memory for c in chosen):11.2f}",
        )


def report_storage(session: Session, ours: Worker, rivals: list[Worker]) -> None:
    print(
        f"\nA graph held as tiles alone\n{'graph':19}{'group':11}{'KiB':>10}{'rival':>10}   ratio"
    )
    clustered = []
    for case in session.run("store", [ours, *rivals]):
        own, *others = (result.held_bytes for result in case.by_worker.values())
        row = f"{case.graph.name:19}{case.graph.group:11}{own / 1024:10.0f}"
        if others:
            row += f"{min(others) / 1024:10.0f}{own / min(others):8.2f}"
            if case.graph.group == "clustered":
                clustered.append(own / min(others))
        print(row, flush=True)
    if clustered:
        print(f"The mean ratio on clustered graphs is {mean(clustered):.2f}.")
