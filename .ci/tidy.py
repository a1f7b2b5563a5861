"""Runs clang-tidy once on each of our C and C++ files.

usage: tidy.py BUILD_FOLDER [WORD...]   (with words, only the units with such a file's path)

A unity build's unit includes the files of a folder, but some checks look only at the main file. So
the files are pasted into one, and the lines of a finding are translated back.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Unit:
    path: Path
    command: dict[str, str]
    origins: list[str] = field(default_factory=list)  # "file:line" of each pasted line


def pasted(command: dict[str, str], path: Path) -> Unit:
    unity = Path(command["file"])
    sources = [Path(name) for name in re.findall(r'#include "(.+)"', unity.read_text())]
    texts = {source: source.read_text().splitlines() for source in sources}
    path.write_text("".join(f"{line}\n" for lines in texts.values() for line in lines))
    folders = "".join(f" -iquote {folder}" for folder in {source.parent for source in sources})
    line = re.sub(rf" -c \S*{re.escape(unity.name)}", f"{folders} -c {path}", command["command"])
    origins = [f"{name}:{at + 1}" for name, lines in texts.items() for at in range(len(lines))]
    return Unit(path, command | {"file": str(path), "command": line}, origins)


def units_of(build: Path, folder: Path) -> list[Unit]:
    """Some files are compiled for several targets; one command for each will do."""
    units: dict[Path, Unit] = {}
    for command in json.loads((build / "compile_commands.json").read_text()):
        source = Path(command["file"])
        if source in units or "nvcc" in command["command"]:
            continue
        command["command"] = re.sub(
            r" -mmemset-strategy=\S+", "", command["command"]
        )  # GCC's alone
        if source.parent.name == "Unity":
            units[source] = pasted(command, folder / f"{len(units)}_{source.name}")
        elif not source.is_relative_to(build):
            units[source] = Unit(source, command)
    return list(units.values())


def passes(unit: Unit, folder: Path) -> bool:
    config = Path(__file__).parent.parent / ".clang-tidy"
    command = ["clang-tidy", "--quiet", f"--config-file={config}", f"-p={folder}", str(unit.path)]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    text = run.stdout + (run.stderr if run.returncode != 0 else "")
    if unit.origins:
        place = rf"{re.escape(str(unit.path))}:(\d+)"
        text = re.sub(place, lambda match: unit.origins[int(match[1]) - 1], text)
    print(text, end="", flush=True)
    return run.returncode == 0


def main() -> None:
    build, words = Path(sys.argv[1]).resolve(), sys.argv[2:]
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    units = units_of(build, folder)
    (folder / "compile_commands.json").write_text(json.dumps([unit.command for unit in units]))
    if words:
        units = [u for u in units if any(w in f"{u.path}{u.origins}" for w in words)]
    units.sort(key=lambda unit: -unit.path.stat().st_size)  # so that a parallel run ends evenly
    with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool:
        results = list(pool.map(lambda unit: passes(unit, folder), units))
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
