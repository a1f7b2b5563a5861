"""The wheels inline the iterators, and so read our structs with the layout of their own version."""

import math

import pytest
from libraries import OURS, on_both, output_of, require_python_graphblas


def test_through_cffi():
    theirs, ours = on_both(lambda library: output_of(library, "wheel_iterators.py"))
    assert "Bit-GraphBLAS" in ours["about"]
    assert "Bit-GraphBLAS" not in theirs["about"]
    assert ours["walks"] == dict.fromkeys(theirs["walks"], ours["set"])


def test_through_python_graphblas():
    require_python_graphblas()
    answers = output_of(OURS, "first_steps.py")
    assert answers["keys"] == [2, 64, 777]
    assert answers["values"] == [-3, 5, 8]
    assert answers["items"] == [[0, 3, 0.5], [0, 9, 1.5], [500, 1, 2.5]]
    # hub = 1 + 0.3 leaf and leaf = 1 + 0.1 hub give them as 13 to 11.
    katz = [13, 11, 11, 11]
    expected = [x / math.hypot(*katz) for x in katz]
    assert list(answers["katz"].values()) == pytest.approx(expected, abs=1e-5)
