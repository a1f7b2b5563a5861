"""Checks that each folder of the library includes only from itself and the folders below it.

usage: layering.py SOURCE_FOLDER
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = ["support", "algebra", "storage", "cpu", "device", "plan", "ops", "api"]  # lowest first
INCLUDE = re.compile(r'\s*#\s*(?:include|define\s+HWY_TARGET_INCLUDE)\s*["<]([^">]+)[">]')


def violations(root: Path) -> Iterator[str]:
    for source in sorted(root.rglob("*.[ch]pp")):
        layer = source.relative_to(root).parts[0]
        if layer not in LAYERS:
            yield f"{source}: not in one of the layers {', '.join(LAYERS)}"
            continue
        above = LAYERS[LAYERS.index(layer) + 1 :]
        for number, line in enumerate(source.read_text().splitlines(), start=1):
            if not (match := INCLUDE.match(line)):
                continue
            parts = match[1].split("/")
            if ".." in parts:
                yield f"{source}:{number}: write the path of {match[1]} from {root}/"
            elif parts[0] in above:
                yield f"{source}:{number}: {layer} may not include from {parts[0]}, above it"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(sys.argv[1]))) or None)
