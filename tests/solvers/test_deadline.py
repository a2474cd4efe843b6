import pytest

from extremum.solvers.deadline import deadline
from extremum.solvers.errors import LimitError


def test_endless_work_is_stopped_even_if_it_catches_exceptions():
    with pytest.raises(LimitError, match="seconds for one exact solution"), deadline(0.02):
        while True:
            try:
                sum(range(1000))
            except Exception:
                continue
