"""NetworkX's `graphblas` back end gives the same answers on both libraries."""

import pytest
from libraries import on_both, output_of, require_python_graphblas


def same(theirs, ours):
    """Equal, but for the rounding of sums that were taken in another order."""
    if type(theirs) is not type(ours):
        return False
    if isinstance(theirs, dict):
        return theirs.keys() == ours.keys() and all(same(theirs[key], ours[key]) for key in ours)
    if isinstance(theirs, list):
        return len(theirs) == len(ours) and all(map(same, theirs, ours))
    return theirs == ours or ours == pytest.approx(theirs, rel=1e-9, abs=1e-12, nan_ok=True)


def test_every_algorithm():
    require_python_graphblas()
    theirs, ours = on_both(lambda library: output_of(library, "networkx_answers.py"))
    unanswered = [name for name in theirs if not any("value" in a for a in theirs[name].values())]
    print(f"{len(theirs)} algorithms, {sum(map(len, theirs.values()))} calls")
    print("with no answer on the wheel's own library:", unanswered)
    assert len(unanswered) < len(theirs) / 2, "too little to compare"

    different = [
        f"{name} on {call}: {ours[name][call]!s:.200}, not {expected!s:.200}"
        for name, calls in theirs.items()
        for call, expected in calls.items()
        if not same(expected, ours[name][call])
    ]
    if different:
        pytest.fail("\n".join(different), pytrace=False)
