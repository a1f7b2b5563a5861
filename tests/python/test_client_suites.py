"""Each test of the clients' own suites that passes on the wheel's own library passes on ours."""

from collections import Counter
from fnmatch import fnmatchcase

import pytest
from libraries import WHEEL, on_both, output_of, python, require_python_graphblas
from programs.recorder import read_log

SHORT_VALUES = "imports a bitmap with half as many values as places"
BAD_INDEX = "wants GrB_INVALID_OBJECT where the specification has GrB_INDEX_OUT_OF_BOUNDS"
USER_REDUCTION = "wants a reduction by a user's operator refused, which the specification allows"
WORDING = "wants SuiteSparse's wording of a printed object or an error"

# Patterns of the tests that may fail on our library alone, but not crash.
DIFFERENCES = {
    "test_matrix.py::test_reduce_row_udf": USER_REDUCTION,
    "test_matrix.py::test_ss_import_export?methods?-False?": SHORT_VALUES,
    "test_matrix.py::test_to_csr_from_csc": BAD_INDEX,
    "test_matrix.py::test_from_list_of_dicts": BAD_INDEX,
    "*::*suitesparse_graphblas.api.*print": WORDING,
    "*::*suitesparse_graphblas.api.grb_type.grb_type_set_int32": WORDING,
    "test_doctest.py::test_run_doctests": "stops at the first such example; they also run singly",
}
OVERRUNNING = "test_vector.py::test_udt"


def run_suite(library, package, log, *options):
    """The outcome of each test. After a crash, a new process takes the tests that are left."""
    # Other styles of traceback can hit a fault in the parser of Python 3.11.
    command = ["-m", "pytest", "--tb=native", "-p", "recorder", "-p", "no:cacheprovider"]
    command += ["--continue-on-collection-errors", f"--outcomes={log}", "--pyargs", package]
    while True:
        before = read_log(log)
        done = python(library, *command, *options)
        if done.returncode >= 0:
            return read_log(log)
        assert read_log(log) != before, f"crashed outside any test, on {library}:\n{done.stderr}"


def compare(theirs, ours, required=lambda test: False, excused=()):
    """Prints the totals, and fails on each test that does worse on our library."""
    for library, outcomes in [("the wheel's own library", theirs), ("ours", ours)]:
        print(f"on {library}:", dict(Counter(outcome for outcome, _ in outcomes.values())))
    assert any(outcome == "passed" for outcome, _ in theirs.values()), "nothing to compare with"

    worse = []
    for test, (expected, _) in theirs.items():
        outcome, detail = ours.get(test, ("did not run", ""))
        if outcome == "passed" or test in excused:
            continue
        reasons = [why for pattern, why in DIFFERENCES.items() if fnmatchcase(test, pattern)]
        if outcome == "failed" and reasons:
            print(f"differs: {test} {reasons[0]}")
        elif (required(test) and expected != "skipped") or expected not in (outcome, "crashed"):
            worse.append(f"{test}: {outcome} here, {expected} on the wheel's own library\n{detail}")
    if worse:
        pytest.fail("\n".join(worse), pytrace=False)


def test_suitesparse_graphblas(tmp_path):
    def outcomes(library):
        return run_suite(library, "suitesparse_graphblas", tmp_path / library, "--doctest-modules")

    compare(*on_both(outcomes))


def test_python_graphblas(tmp_path):
    require_python_graphblas()

    def outcomes(library):
        return run_suite(library, "graphblas", tmp_path / library, f"--last={OVERRUNNING}")

    theirs, ours = on_both(outcomes)
    excused = []
    crashed = ours.get(OVERRUNNING) == ("crashed", "")
    if crashed and (excess := output_of(WHEEL, "operator_overrun.py")) > 0:
        print(f"{OVERRUNNING} crashed: its own operator writes {excess} bytes past its result")
        excused.append(OVERRUNNING)
    # The wheel's own compiler may not work where it is installed. Ours must.
    compare(theirs, ours, lambda test: test.startswith("test_ssjit.py"), excused)
