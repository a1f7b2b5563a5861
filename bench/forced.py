"""The reports that force this library's choices: each kernel, the planner, and mxv's bandwidth."""

from session import Case, Session
from suite import TILE_SIZES, Graph
from worker import Worker

KERNELS = [
    "bin-bin-bin",
    "bin-bin-bin-masked",
    "bin-bin-full",
    "bin-bin-full-masked",
    "bin-full-full",
    "bin-full-full-masked",
    "square",
    "bin-bin-sum",
    "bin-bin-sum-masked",
]
PLANNED = ["bfs-levels", "pagerank", "components", "triangles", "square"]
GOOD_CHOICE = 1.15  # times the best forced choice
INDEX_BYTES = 4
SLICE_INDEX_BYTES = 2


def forced_workers(ours: Worker) -> list[Worker]:
    """A worker is named by the device and format that its trace must show."""
    has_gpu = not ours.ask("describe")["device"][0].startswith("none")
    formats = {"csr": "off"} | {f"b2sr-{size}": str(size) for size in TILE_SIZES}
    return [
        ours.with_settings(f"{device} {name}", BITGB_DEVICE=device, BITGB_TILES=tiles)
        for device in (["cpu", "cuda"] if has_gpu else ["cpu"])
        for name, tiles in formats.items()
    ]


def print_header(title: str, workers: list[Worker], last: str = "") -> None:
    names = "".join(f"{worker.name:>13}" for worker in workers)
    print(f"\n{title}\n{'job':22}{'graph':19}{names}{last}")


def times_row(case: Case, workers: list[Worker], mark_other_path: bool) -> str:
    row = f"{case.job:22}{case.graph.name:19}"
    for worker in workers:
        if result := case.by_worker.get(worker.name):
            paths = [kernel.replace("csr-slices", "csr") for kernel in result.kernels]
            ran = not mark_other_path or any(f" {worker.name} " in path for path in paths)
            row += f"{result.later * 1e3:12.3f}{' ' if ran else '*'}"
        else:
            row += f"{'failed':>12} "
    return row


def report_kernels(session: Session, jobs: list[str], ours: Worker) -> None:
    workers = forced_workers(ours)
    title = "Kernels: ms for a later run. On cuda, csr is cuSPARSE. * marks a path not as forced."
    print_header(title, workers)
    for job in jobs:
        for case in session.run(job, workers, kernels=True):
            print(times_row(case, workers, mark_other_path=True), flush=True)


def report_planner(session: Session, jobs: list[str], ours: Worker) -> None:
    workers = [ours.with_settings("planner"), *forced_workers(ours)]
    print_header("The planner against forced choices: ms for a later run", workers, "  over best")
    ratios = []
    for job in jobs:
        for case in session.run(job, workers):
            planned, *forced = (result.later for result in case.by_worker.values())
            if forced:
                ratios.append(planned / min(forced))
                row = times_row(case, workers, mark_other_path=False)
                print(f"{row}{ratios[-1]:10.2f}", flush=True)
    good = sum(ratio <= GOOD_CHOICE for ratio in ratios)
    print(f"The planner is within {GOOD_CHOICE - 1:.0%} of the best in {good} of {len(ratios)}.")


def mxv_bytes(graph: Graph, matrix_format: str, matrix_value: int, vector_value: int) -> float:
    """The least that mxv must move: the matrix, the vector and the result, once each."""
    vectors = 2 * graph.vertices * vector_value
    if matrix_format.startswith("b2sr-"):
        size = int(matrix_format.removeprefix("b2sr-"))
        tiles = graph.tiles[size] * (INDEX_BYTES + size * size / 8)
        return vectors + tiles + graph.vertices / size * INDEX_BYTES
    if matrix_format == "csr-slices":  # a row may have more slices than the one counted here
        return vectors + graph.entries * SLICE_INDEX_BYTES + graph.vertices
    return vectors + graph.entries * (INDEX_BYTES + matrix_value) + graph.vertices * INDEX_BYTES


def report_bandwidth(session: Session, ours: Worker) -> None:
    limit = float(ours.ask("bandwidth")["bytes_a_second"][0])
    print(
        f"\nmxv on the CPU. Memory reads at {limit / 1e9:.1f} GB/s; a cached graph can pass that."
    )
    print(f"{'job':15}{'graph':19}{'format':11}{'MB':>8}{'GB/s':>8}{'share':>8}")
    worker = ours.with_settings("cpu", BITGB_DEVICE="cpu")
    for job, value_bytes in {"bin-full-full": (0, 4), "fp64-mxv": (8, 8)}.items():
        for case in session.run(job, [worker], kernels=True):
            result = case.by_worker[worker.name]
            matrix_format = result.kernels[0].split()[2]
            moved = mxv_bytes(case.graph, matrix_format, *value_bytes)
            rate = moved / result.later
            figures = f"{moved / 1e6:8.1f}{rate / 1e9:8.1f}{rate / limit:8.0%}"
            print(f"{job:15}{case.graph.name:19}{matrix_format:11}{figures}", flush=True)
