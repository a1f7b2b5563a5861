"""Times Bit-GraphBLAS beside SuiteSparse:GraphBLAS, and against its own forced choices.

Each case runs in a process of its own, on each library in turn, and the results must agree.
A first run is on a freshly built matrix, so it includes packing. Times are the shortest seen.
"""

import argparse
import os
import sys
from pathlib import Path

import forced
import jobs
import plot
import rivals
import scaling
import suite
from session import Session
from worker import Worker, WorkerError, find_rivals, find_wheel_library

# And scaling, run alone.
REPORTS = ["speed", "lagraph", "storage", "bandwidth", "kernels", "planner"]
RIVALS = ["source", "wheel", "system"]
EXAMPLES = """examples:
  compare.py speed --jobs pagerank,triangles --graphs solid32,kronecker16
  compare.py speed --suite ~/graphs       the standard suite, with its public graphs from there
  compare.py lagraph --source LIBRARY     the rest of LAGraph, against a build from source too
  compare.py --folder ~/my-graphs         every report, on every graph of a folder
  compare.py scaling                      on its own pairs of graphs, of up to 76 million entries
"""


def parse_arguments() -> argparse.Namespace:
    def words(text: str) -> list[str]:
        return text.split(",")

    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add(
        "reports",
        nargs="*",
        metavar="REPORT",
        help=f"{', '.join(REPORTS)}; all by default. Or scaling",
    )
    add("--build", type=Path, default=Path("build"), help="the build folder")
    add("--output", type=Path, help="the folder for results.csv and speed.svg; BUILD/bench")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--suite", type=Path, help="a folder with the suite's public graphs")
    where.add_argument("--folder", type=Path, help="run every graph of this folder instead")
    add("--graphs", type=words, help="only these: files of the folder, or generators like solid32")
    add("--jobs", type=words, help="only these")
    add("--rivals", type=words, default=RIVALS, help=f"{', '.join(RIVALS)} or none")
    add("--source", type=Path, help="a SuiteSparse 10 library built from source, with its JIT")
    add("--wheel", type=Path, default=find_wheel_library(), help="a SuiteSparse 10 library")
    add("--threads", type=int, default=len(os.sched_getaffinity(0)))
    add(
        "--seconds",
        type=float,
        default=0,
        help="for tuning: repeat later runs this long, not four times",
    )
    add("--turns", type=int, default=1, help="of each library at every case")
    add("--timeout", type=float, default=1800, help="seconds after which a case fails")
    add("--reuse", action="store_true", help="for tuning: time each rival's case only once, ever")
    add("--kernels", action="store_true", help="show the kernels of each case in the speed report")
    arguments = parser.parse_args()
    if arguments.reports == ["scaling"]:
        arguments.graphs = arguments.graphs or scaling.GRAPHS
    elif unknown := set(arguments.reports) - set(REPORTS):
        choices = f"{', '.join(REPORTS)}, or scaling alone"
        parser.error(f"no report {min(unknown)} here; choose from {choices}")
    if unknown := set(arguments.rivals) - {*RIVALS, "none"}:
        parser.error(f"no rival {min(unknown)}; choose from {', '.join(RIVALS)}, none")
    return arguments


def choose_graphs(arguments: argparse.Namespace, ours: Worker) -> list[suite.Graph]:
    files = suite.files_in(arguments.suite or arguments.folder)
    if arguments.graphs:
        names = arguments.graphs
    elif arguments.folder:
        names = list(files)
    elif not arguments.suite:
        names = suite.QUICK
    else:
        names = [name for name in suite.PUBLIC if name in files] + suite.GENERATED
        if missing := [name for name in suite.PUBLIC if name not in files]:
            print(f"Not run, as the --suite folder lacks them: {', '.join(missing)}.")
    if not names:
        raise WorkerError(f"there are no graphs in {arguments.folder}")
    return [suite.prepare(name, files, arguments.build / "bench/graphs", ours) for name in names]


def run(arguments: argparse.Namespace) -> list[str]:
    threads = str(arguments.threads)
    ours = Worker(
        "ours", arguments.build.resolve() / "bin/bitgb-bench", {"OMP_NUM_THREADS": threads}
    )
    about = ours.ask("describe")
    if unknown := set(arguments.jobs or []) - set(about["job"]):
        raise WorkerError(f"no job {min(unknown)}; this build has {', '.join(about['job'])}")
    libraries = {"source": arguments.source, "wheel": arguments.wheel}
    found = find_rivals(ours, libraries, arguments.build / "bench/kept")
    others = [rival for rival in found if rival.name in arguments.rivals]

    caption = f"{about['algorithms'][0]} algorithms and single operations, "
    caption += f"{threads} threads, {about['isa'][0]}"
    print(f"{caption}; GPU: {about['device'][0]}")
    for worker in [ours, *others]:
        print(f"{worker.name}: {worker.ask('describe')['library'][0]}")

    graphs = choose_graphs(arguments, ours)
    session = Session(graphs, arguments.seconds, arguments.timeout, arguments.turns)
    if arguments.reuse:
        session.turns = 1
        kept = arguments.build / "bench/kept" / f"{about['algorithms'][0]}-{threads}"
        session.reusable = {rival.name: kept / rival.name for rival in others}
    output = arguments.output or arguments.build / "bench"
    output.mkdir(parents=True, exist_ok=True)

    def chosen(usual: list[str]) -> list[str]:
        return arguments.jobs or [job for job in usual if job in about["job"]]

    reports = arguments.reports or REPORTS
    if "speed" in reports:
        usual = chosen(jobs.ALGORITHMS + jobs.TRAVERSALS + jobs.OPERATIONS)
        if speed := rivals.report_speed(session, usual, ours, others, arguments.kernels):
            plot.draw(
                speed, f"Speed-up over SuiteSparse:GraphBLAS: {caption}", output / "speed.svg"
            )
    if "lagraph" in reports and not (arguments.jobs and "speed" in reports):
        rivals.report_speed(session, chosen(jobs.MORE_ALGORITHMS), ours, others, arguments.kernels)
    if "storage" in reports:
        rivals.report_storage(session, ours, others)
    if "bandwidth" in reports:
        forced.report_bandwidth(session, ours)
    if "kernels" in reports:
        forced.report_kernels(session, chosen(forced.KERNELS), ours)
    if "planner" in reports:
        forced.report_planner(session, chosen(forced.PLANNED), ours)
    if "scaling" in reports:
        scaling.report_scaling(session, chosen(scaling.JOBS), [ours, *rivals.alike(ours, others)])
    session.write_csv(output / "results.csv")
    print(f"\nThe figures are in {output}.")
    return session.faults


if __name__ == "__main__":
    try:
        faults = run(parse_arguments())
    except (WorkerError, OSError) as error:
        sys.exit(f"compare.py: {error}")
    sys.exit("\n".join(["These cases failed:", *faults]) if faults else None)
