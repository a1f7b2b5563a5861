"""The report on growth: time and memory for each entry, on a graph and on a far larger one."""

from jobs import ALGORITHMS, BELLMAN_FORD
from session import Session
from worker import Worker, WorkerError

# In pairs. The second has ten times the entries, or sixteen where sizes are powers of two.
GRAPHS = [
    *["solid32", "solid69"],
    *["streets1024", "streets3239"],
    *["geometric18", "geometric22"],
    *["debruijn19", "debruijn23"],
    *["uniform18", "uniform22"],
]
# The rounds of k-truss and Bellman-Ford grow with the graph, so an entry is no unit of their work.
JOBS = [job for job in ALGORITHMS if job not in ["k-truss", *BELLMAN_FORD]]


def report_scaling(session: Session, jobs: list[str], workers: list[Worker]) -> None:
    if len(session.graphs) % 2:
        raise WorkerError("scaling takes its graphs in pairs: a small one, then a large one")
    print("\nFrom a graph to a larger one: the growth of times and of peak memory, by entry")
    titles = "".join(f"{worker.name + ' first':>14}{'later':>7}{'memory':>7}" for worker in workers)
    print(f"{'job':14}{'graphs':28}{'entries':>8}{titles}")
    for job in jobs:
        cases = {case.graph.name: case.by_worker for case in session.run(job, workers)}
        for small, large in zip(session.graphs[::2], session.graphs[1::2], strict=True):
            size = large.entries / small.entries
            row = f"{job:14}{small.name + ' ' + large.name:28}{size:8.1f}"
            for worker in workers:
                before, after = (cases.get(g.name, {}).get(worker.name) for g in (small, large))
                if before and after:
                    row += f"{after.first / before.first / size:14.2f}"
                    row += f"{after.later / before.later / size:7.2f}"
                    row += f"{after.peak_bytes / before.peak_bytes / size:7.2f}"
                else:
                    row += f"{'failed':>28}"
            print(row, flush=True)
