import pytest

from reachcli import ArgumentError, LimitError
from reachcli.spark.ingest.graph import Sizing


def test_sizing():
    assert Sizing().count(100) == 16 and Sizing().count(10**10) == 1250
    assert Sizing(piece_size=30).count(100) == 4
    for wish in (
        {"pieces": 0},
        {"pieces": 10**6},
        {"piece_size": 1.5},
        {"pieces": 2, "piece_size": 2},
    ):
        with pytest.raises(ArgumentError):
            Sizing(**wish)
    with pytest.raises(LimitError, match="raise piece_size"):
        Sizing(piece_size=1).count(10**6)
