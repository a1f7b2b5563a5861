"""Finds the graphs to run, and prepares each once in a form that loads quickly."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from worker import Worker, WorkerError

# From the SuiteSparse Matrix Collection and SNAP. They are not part of this project.
PUBLIC = [
    "bcsstk33",
    "net25",
    "delaunay_n14",
    "jagmesh6",
    "cnr-2000",
    "minnesota",
    "Erdos02",
    "usroads",
    "wing",
    "email-Enron",
    "facebook_combined",
    "p2p-Gnutella31",
]
GENERATED = [
    "solid32",
    "mycielskian13",
    "geometric19",
    "streets1024",
    "debruijn20",
    "kronecker18",
    "uniform19",
]
# The same families with up to 400,000 entries, for a run that names no graphs.
QUICK = [
    "solid12",
    "mycielskian10",
    "geometric13",
    "streets128",
    "debruijn14",
    "kronecker12",
    "uniform13",
]
GRAPH_FILE = re.compile(r"(.+?)\.(mtx|txt|csv|tsv|el|edges)(\.gz|\.xz)?", re.IGNORECASE)
TILE_SIZES = [4, 8, 16, 32]
CLUSTERED_ENTRIES_A_TILE = 2


@dataclass(frozen=True)
class Graph:
    name: str
    path: Path
    vertices: int
    entries: int
    square_work: int
    tiles: dict[int, int]  # by tile size
    depth: int = 1  # the levels of a search from the first source

    @property
    def group(self) -> str:
        clustered = self.entries >= CLUSTERED_ENTRIES_A_TILE * self.tiles[4]
        return "clustered" if clustered else "scattered"


def files_in(folder: Path | None) -> dict[str, Path]:
    paths = sorted(folder.iterdir()) if folder else []
    return {match[1]: path for path in paths if (match := GRAPH_FILE.fullmatch(path.name))}


def source_of(name: str, files: dict[str, Path]) -> list[str]:
    """The worker's arguments for a name: a file of the folder, or a family and a size."""
    if name in files:
        return [str(files[name].resolve())]
    if name not in PUBLIC and (match := re.fullmatch(r"([a-z]+)(\d+)", name)):
        return [match[1], match[2]]
    raise WorkerError(f"{name} is neither a graph of the folder nor a generator, such as solid32")


def prepare(name: str, files: dict[str, Path], cache: Path, worker: Worker) -> Graph:
    source = source_of(name, files)
    origin = [*source, files[name].stat().st_mtime if name in files else 0]
    path, facts_path = cache / f"{name}.graph", cache / f"{name}.json"
    known = path.exists() and facts_path.exists()
    facts = json.loads(facts_path.read_text()) if known else {}
    if facts.get("origin") != origin or "depth" not in facts:
        cache.mkdir(parents=True, exist_ok=True)
        facts = {**worker.ask("prepare", path, *source), "origin": origin}
        facts_path.write_text(json.dumps(facts))
    return Graph(
        name=name,
        path=path,
        vertices=int(facts["vertices"][0]),
        entries=int(facts["entries"][0]),
        square_work=int(facts["square_work"][0]),
        tiles=dict(zip(TILE_SIZES, map(int, facts["tiles"]), strict=True)),
        depth=int(facts["depth"][0]),
    )
