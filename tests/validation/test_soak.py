"""A quick part of benchmarks/soak.py: every question against solving afresh with the numbers."""

import pytest
from soak import soak


@pytest.mark.parametrize("seed", [*range(4), *range(5, 12), 32, 42, 59, 60, 90, 983, 992, 1058])
def test_nothing_is_found(seed):
    faults, compared = soak(seed)
    assert faults == []
    assert compared.total() >= 8
