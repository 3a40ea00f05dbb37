import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli.core.labels import texts
from reachcli.core.run import Run
from reachcli.graph.labels import IntegerLabels, RangeLabels, TextLabels


@pytest.mark.parametrize(
    "labels",
    [
        RangeLabels(-2, 5),
        IntegerLabels(np.array([-(2**63), 0, 2**63 - 1])),
        RangeLabels(0, 0),
        TextLabels.of(["b", "ab", "caf\udce9", "0"]),
        TextLabels.of([]),
    ],
)
def test_finding(labels, threads):
    wanted = [*map(str, labels), "a", "", "00", "-0", "+1", "3", str(2**63), str(-(2**63) - 1)]
    expected = [*range(len(labels)), *[-1] * 8]
    assert labels.find_all(Run(threads), TextLabels.of(wanted)).tolist() == expected
    assert [labels.find(label) for label in wanted] == [None if i < 0 else i for i in expected]
    assert list(pickle.loads(pickle.dumps(labels))) == list(labels)
    assert list(labels.take(np.arange(1, len(labels), dtype=np.int32))) == list(labels)[1:]


def test_suggestions():
    labels = TextLabels.of(["libc6", "curl", "libcurl4", "zlib1g", "a"])
    assert labels.suggest("CURL") == labels.suggest(" curl") == labels.suggest("crul") == ["curl"]
    assert labels.suggest("libc") == ["libc6", "libcurl4"]
    assert labels.suggest("zebra") == labels.suggest("b") == labels.suggest("") == []
    numbers = IntegerLabels(np.array([5, 9]))
    assert [numbers.suggest(x) for x in (7, "9.0", 10**30, "x")] == [["5", "9"], ["9"], ["9"], []]


def edit_distance(left, right):
    row = list(range(len(right) + 1))
    for i, a in enumerate(left, 1):
        above, row = row, [i]
        for j, b in enumerate(right):
            row.append(min(above[j] + (a != b), above[j + 1] + 1, row[j] + 1))
    return row[-1]


@given(st.text("abc", min_size=1, max_size=64), st.text("abc", max_size=64))
def test_distances(wanted, label):
    labels = TextLabels.of([label.upper()])
    longer = label.startswith(wanted) and label != wanted
    expected = 1 if longer else 2 * edit_distance(wanted, label)
    assert texts.distances(Run(), labels.text, labels.offsets, wanted.encode())[0] == expected
