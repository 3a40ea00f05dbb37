"""Arrays for the kernels that do not wait for NumPy's import.

All memory is a `Buffer`. Once something has imported NumPy, as the Python API does, new ones come
wrapped as NumPy arrays. Until then they come bare. A bare one can be measured, indexed, sliced and
passed to kernels, and turns to NumPy for all else: code written for NumPy works on either, and
only pays for the import.
"""

import sys

cimport cython
from cpython.buffer cimport PyBUF_FORMAT
from libc.stdint cimport uint8_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy

from ..support import lazy_numpy as np

from .base cimport address


cdef extern from "pages.h" nogil:
    const size_t LEAST_MAPPED "REACH_LEAST_MAPPED"
    void* map_pages "reach_map_pages"(size_t size)
    void unmap_pages "reach_unmap_pages"(void* start, size_t size)

# By NumPy's name of a type: its code in the buffer protocol, and its size.
cdef dict TYPES = {
    "bool": (b"?", 1),
    "uint8": (b"B", 1),
    "uint16": (b"H", 2),
    "int32": (b"i", 4),
    "uint32": (b"I", 4),
    "int64": (b"l" if sizeof(long) == 8 else b"q", 8),
    "uint64": (b"L" if sizeof(long) == 8 else b"Q", 8),
    "float64": (b"d", 8),
}

# Tests turn it off, to get bare buffers in a process that has NumPy.
WRAPPING = True


@cython.no_gc_clear  # a part that lost its owner would free the owner's memory
cdef class Memory:
    """Items of one type in a row, which it owns or which are a part of `owner`."""

    cdef uint8_t* start
    cdef Py_ssize_t count
    cdef bytes code
    cdef Memory owner
    cdef bint mapped
    cdef readonly Py_ssize_t itemsize
    cdef readonly str item_type

    def __dealloc__(self):
        if self.owner is not None or self.start == NULL:
            return
        if self.mapped:
            unmap_pages(self.start, self.count * self.itemsize)
        else:
            free(self.start)

    def __getbuffer__(self, Py_buffer* view, int flags):
        view.obj, view.buf, view.readonly = self, self.start, False
        view.len, view.itemsize = self.count * self.itemsize, self.itemsize
        view.format = <char*>self.code if flags & PyBUF_FORMAT else NULL
        view.ndim, view.shape, view.strides = 1, &self.count, &self.itemsize
        view.suboffsets = view.internal = NULL

    def __len__(self):
        return self.count

    def part(self, Py_ssize_t first, Py_ssize_t last):
        """The items from `first` up to `last`, in the same memory."""
        if not 0 <= first <= last <= self.count:
            raise IndexError(f"{first}:{last} is not within {self.count} items")
        cdef Memory part = _typed(self.item_type, last - first)
        part.owner = self if self.owner is None else self.owner
        part.start = self.start + first * self.itemsize
        return part


class Buffer(Memory):
    """A one-dimensional array, and a stand-in for NumPy's."""

    __slots__ = ()
    __hash__ = None

    def __getitem__(self, key):
        if isinstance(key, int):
            return memoryview(self)[key]
        if isinstance(key, slice) and key.step is None:
            first, last, _ = key.indices(len(self))
            return _offered(self.part(first, max(first, last)))
        return _wrapped(self)[key]

    def __setitem__(self, key, value):
        if isinstance(key, int) and isinstance(value, int):
            memoryview(self)[key] = value
        else:
            _wrapped(self)[key] = value

    def __iter__(self):
        return iter(memoryview(self))

    def tolist(self):
        return memoryview(self).tolist()

    def tobytes(self):
        return memoryview(self).tobytes()

    def __getattr__(self, name):
        return getattr(_wrapped(self), name)

    def __array_ufunc__(self, ufunc, method, *inputs, **keywords):
        if "out" in keywords:
            keywords["out"] = tuple(map(_wrapped, keywords["out"]))
        return getattr(ufunc, method)(*map(_wrapped, inputs), **keywords)

    def __array_function__(self, function, types, inputs, keywords):
        if "out" in keywords:
            keywords["out"] = _wrapped(keywords["out"])
        return _wrapped(self).__array_function__(function, (), inputs, keywords)


def _by_numpy(name):
    return lambda self, *arguments: getattr(_wrapped(self), name)(*arguments)


_ARITHMETIC = "add sub mul truediv floordiv mod pow lshift rshift and or xor".split()
_OTHERS = "lt le eq ne ge gt neg abs invert bool divmod contains repr reduce_ex".split()
for _name in _OTHERS + [side + each for each in _ARITHMETIC for side in ("", "r", "i")]:
    setattr(Buffer, f"__{_name}__", _by_numpy(f"__{_name}__"))


cdef Memory _typed(str item_type, Py_ssize_t count):
    cdef Memory made = Memory.__new__(Buffer)
    made.code, made.itemsize = TYPES[item_type]
    made.item_type, made.count = item_type, count
    return made


cdef object _allocate(Py_ssize_t count, str item_type, bint cleared, bint dense=True):
    cdef Memory made = _typed(item_type, count)
    if not 0 <= count <= sys.maxsize // 2 // made.itemsize:
        raise MemoryError
    cdef size_t size = max(count * made.itemsize, 1)
    made.mapped = dense and size >= LEAST_MAPPED
    if made.mapped:
        made.start = <uint8_t*>map_pages(size)
    else:
        made.start = <uint8_t*>(calloc(size, 1) if cleared else malloc(size))
    if made.start == NULL:
        raise MemoryError
    return _offered(made)


def _wrapped(array):
    return np.frombuffer(array, array.item_type) if isinstance(array, Memory) else array


cdef object _offered(Memory made):
    return _wrapped(made) if WRAPPING and "numpy" in sys.modules else made


def empty(count, str item_type):
    """An array of `count` items, of a type such as "int32"."""
    return _allocate(count, item_type, False)


def room_for(count, str item_type):
    """The same for a worst case that seldom comes: in small pages, so only what is used counts."""
    return _allocate(count, item_type, False, False)


def zeros(count, str item_type):
    return _allocate(count, item_type, True)


def array_of(values, str item_type):
    """An array of some Python integers."""
    made = empty(len(values), item_type)
    items = memoryview(made)
    for place, value in enumerate(values):
        items[place] = value
    return made


def copy_of_bytes(bytes text):
    made = empty(len(text), "uint8")
    memcpy(address(made, 1), <const char*>text, len(text))
    return made


def resized(array, Py_ssize_t kept, count):
    """A new array of `count` items, which starts with the first `kept` of this one."""
    if not 0 <= kept <= min(count, len(array)):
        raise IndexError(f"cannot keep {kept} items")
    made = empty(count, array.item_type if isinstance(array, Memory) else array.dtype.name)
    cdef Py_ssize_t size = array.itemsize
    memcpy(address(made, size), address(array, size), kept * size)
    return made
