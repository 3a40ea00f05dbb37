"""A bare buffer behaves as the NumPy array that it stands in for."""

import gc
import pickle

import numpy as np
import pytest

from reachcli.core import buffers


@pytest.fixture
def bare(monkeypatch):
    monkeypatch.setattr(buffers, "WRAPPING", False)


def _in_place(array):
    array -= 1
    np.add(array, 2, out=array)
    np.cumsum(array, out=array)
    array[1:3] = 7
    array[0] = 5
    return array


@pytest.mark.parametrize(
    "use",
    [
        lambda a: a[-1],
        lambda a: a[1:][:-1],
        lambda a: a[3:1],
        lambda a: a[::2],
        lambda a: a[a > 1],
        lambda a: np.arange(9)[a],
        lambda a: 2 * a - a[::-1] == a,
        lambda a: np.concatenate([a, a]),
        lambda a: a.astype(np.int64).max(),
        lambda a: [*a, *a.tolist(), *a.tobytes()],
        lambda a: pickle.loads(pickle.dumps(a)),
        _in_place,
    ],
)
def test_a_bare_buffer_stands_in(bare, use):
    buffer = buffers.array_of([3, 1, 4, 1, 5], "int32")
    assert isinstance(buffer, buffers.Buffer)
    found, wanted = use(buffer), use(np.int32([3, 1, 4, 1, 5]))
    assert np.asarray(found).tolist() == np.asarray(wanted).tolist()


@pytest.mark.parametrize("count", [0, 5, 1 << 17, (1 << 20) + 1])
@pytest.mark.parametrize("item_type", ["bool", "uint16", "int32", "int64", "uint64"])
def test_zeros_are_zero_even_in_memory_that_was_used(count, item_type):
    buffers.empty(count, item_type)[:] = 1
    array = buffers.zeros(count, item_type)
    assert type(array) is np.ndarray and array.dtype == item_type and array.shape == (count,)
    assert not array.any()


def test_a_part_outlives_its_whole(bare):
    part = buffers.resized(np.arange(1 << 18), 1 << 18, 1 << 19)[5:9][1:]
    buffers.zeros(1 << 19, "int64")
    assert part.tolist() == [6, 7, 8]
    with pytest.raises(IndexError):
        part[3]


def test_too_much_is_a_memory_error():
    with pytest.raises(MemoryError):
        buffers.empty(1 << 61, "int64")
    with pytest.raises(MemoryError):
        buffers.empty(1 << 58, "uint8")


def test_a_part_in_a_cycle_of_garbage_leaves_the_memory_to_its_owner(monkeypatch):
    monkeypatch.setattr(buffers, "WRAPPING", False)
    whole = buffers.array_of(range(100), "int32")
    part = whole[50:]
    garbage = [part]
    garbage.append(garbage)
    del part, garbage
    gc.collect()
    assert whole.tolist() == list(range(100))
