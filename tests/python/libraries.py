"""Runs Python on the wheel's own library, and on ours as the README says: by LD_PRELOAD."""

import functools
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

PROGRAMS = Path(__file__).parent / "programs"
WHEEL, OURS = "wheel", "ours"


def python(library, *arguments):
    """Runs the interpreter in an empty folder, which also takes the operators that it compiles."""
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"PYTHONPATH": PROGRAMS, "OMP_WAIT_POLICY": "passive"}
        env["GRAPHBLAS_CACHE_PATH"] = folder
        # python-graphblas's tests would take this for their own CI, and switch the compiler off.
        env.pop("GITHUB_ACTIONS", None)
        if library == OURS:
            env["LD_PRELOAD"] = os.environ["BITGB_LIBRARY"]
        command = [sys.executable, *arguments]
        return subprocess.run(command, env=env, cwd=folder, capture_output=True, text=True)


def output_of(library, program):
    """The JSON that one of programs/ prints."""
    done = python(library, "-Wignore", PROGRAMS / program)
    assert done.returncode == 0, f"{program} on {library}: status {done.returncode}\n{done.stderr}"
    return json.loads(done.stdout)


def on_both(job):
    """job(WHEEL) and job(OURS), run side by side."""
    with ThreadPoolExecutor() as pool:
        return tuple(pool.map(job, [WHEEL, OURS]))


@functools.cache
def _import_python_graphblas():
    return python(WHEEL, "-c", "import graphblas.core.vector")


def require_python_graphblas():
    """Skips the test if python-graphblas does not start on this wheel even without our library."""
    if (done := _import_python_graphblas()).returncode != 0:
        error = done.stderr.strip().rpartition("\n")[2]
        pytest.skip(f"python-graphblas does not start on the wheel's own library: {error}")
