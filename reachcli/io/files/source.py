"""A file, pipe or file object as UTF-8 bytes, whatever its compression and encoding."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from ...support import memory
from ...support.errors import ArgumentError, InputError, LimitError, spelled
from .compression import MAGIC_SIZE, compression_of, expanded
from .encodings import as_utf8, encoding_of

if TYPE_CHECKING:
    from typing import TypeAlias

Readable: TypeAlias = "str | os.PathLike[str] | IO[bytes]"

# The size of a read, and of a pipe's buffer where the system lets us choose.
FIRST_READ, READ = 1 << 16, 1 << 20
MOST_LAYERS = 3  # of compression: a stream can be made to expand to itself


class Source:
    """The bytes of one input, which are read block by block.

    `data` holds what has been read and not dropped. A plain file is also open at `descriptor`, with
    its text from byte `offset` to byte `size`.
    """

    def __init__(self, name: str, blocks: Iterator[bytes]) -> None:
        self.name, self.blocks = name, blocks
        self.data, self.ended = bytearray(), False
        self.descriptor: int | None = None
        self.offset = self.size = 0
        self.skipped = 0  # lines
        self.guesses: dict[str, str] = {}

    def read_more(self) -> None:
        """Wait for one more block."""
        block = next(self.blocks, b"")
        self.data += block
        self.ended = not block

    def fill(self, size: int) -> None:
        """Read until `data` has this size, or the input ends."""
        while len(self.data) < size and not self.ended:
            self.read_more()

    def head(self, size: int) -> tuple[bytes, bool]:
        """The first bytes, and whether they are all."""
        self.fill(size + 1)
        return bytes(self.data[:size]), len(self.data) <= size

    def whole(self) -> bytearray:
        while not self.ended:
            memory.require(len(self.data) // 2, f"the rest of {self.name}")
            self.fill(len(self.data) * 5 // 4 + READ)
        return self.data

    def expand(self) -> None:
        for _ in range(MOST_LAYERS):
            self._read_signature()
            if not (kind := compression_of(bytes(self.data[:MAGIC_SIZE]))):
                return
            self.guesses.setdefault("compression", kind)
            self.blocks = expanded(self._hand_over(), kind, self.name)

    def decode(self, given: str | None) -> None:
        encoding, mark = encoding_of(bytes(self.data[:64]), given)
        del self.data[:mark]
        self.offset += mark
        if not encoding.startswith("utf-8"):
            self.guesses["encoding"] = encoding
            self.blocks = as_utf8(self._hand_over(), encoding, self.name)

    def skip_lines(self, count: int) -> None:
        while self.skipped < count:
            self.fill(FIRST_READ)
            if not self.data:
                raise InputError(
                    f"{spelled('skip')} is {count}, but there are {self.skipped} lines; lower it",
                    self.name,
                )
            lines = self.data[:FIRST_READ].splitlines(keepends=True)[: count - self.skipped]
            size, last = sum(map(len, lines)), lines[-1]
            self.fill(size + 1)
            size += self.data[size - 1 : size + 1] == b"\r\n"
            self.skipped += len(lines) - (last[-1] not in b"\r\n" and size < len(self.data))
            del self.data[:size]
            self.offset += size

    def _read_signature(self) -> None:
        """A co-process may send one short line and then wait, so a whole line must do."""
        while len(self.data) < 64 and not self.ended and b"\n" not in self.data:
            self.read_more()

    def _hand_over(self) -> Iterator[bytes]:
        """Give up all the bytes, read or not, to a layer such as a decompressor."""
        blocks = chain([bytes(self.data)], () if self.ended else self.blocks)
        self.data, self.ended, self.descriptor = bytearray(), False, None
        return filter(None, blocks)


@contextmanager
def opened(given: Readable) -> Iterator[Source]:
    """The expanded content. Whatever goes wrong with it inside the block is a ReachError."""
    file, name, ours = _open(given)
    try:
        source = Source(name, _blocks(file, name))
        # Others, such as a GzipFile, have a descriptor that does not hold their content.
        plain = isinstance(getattr(file, "raw", file), io.FileIO)
        before = os.fstat(file.fileno()) if plain else None
        if before and stat.S_ISREG(before.st_mode) and before.st_size:
            source.descriptor, source.offset, source.size = (
                file.fileno(),
                file.tell(),
                before.st_size,
            )
        elif before and stat.S_ISFIFO(before.st_mode):
            _widen_pipe(file.fileno())
        source.expand()
        yield source
        if source.descriptor is not None and os.fstat(source.descriptor).st_size != source.size:
            raise EOFError
    except EOFError:
        raise InputError("the file changed while it was read; try again", name) from None
    except OSError as error:
        raise _unreadable(error, name) from None
    except MemoryError:
        raise LimitError(
            f"not enough memory to read {name}: {memory.in_units(memory.available())} is left; "
            "free some, raise the limit or work on a part of the graph"
        ) from None
    finally:
        if ours:
            file.close()


def folder_of(given: Readable) -> str | None:
    """The path, if it leads to a folder."""
    if isinstance(given, str | os.PathLike) and given != "-" and os.path.isdir(given):
        return os.fsdecode(given)
    return None


def _open(given: Any) -> tuple[Any, str, bool]:
    """The file, its name and whether we must close it."""
    if isinstance(given, str) and given == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed; name a file")
        return getattr(sys.stdin, "buffer", sys.stdin), "<stdin>", False
    if isinstance(given, str | os.PathLike):
        name = os.fsdecode(given)
        try:
            return open(given, "rb", buffering=0), name, True
        except (OSError, ValueError) as error:
            raise _unreadable(error, name) from None
    if not hasattr(given, "read") or getattr(given, "closed", False):
        raise ArgumentError(
            f"cannot read from this {type(given).__name__}; pass a path, '-' or an open binary file"
        )
    own = getattr(given, "name", None)
    return given, own if isinstance(own, str) and own else "<input>", False


def _unreadable(error: Exception, name: str) -> InputError:
    problems: dict[type, str] = {
        FileNotFoundError: "no such file; check the path",
        IsADirectoryError: "this is a folder; name a file in it",
        PermissionError: "permission denied; check the file's access rights",
    }
    reason = getattr(error, "strerror", None) or error
    return InputError(problems.get(type(error), f"cannot be read ({reason}); check the file"), name)


def _blocks(file: Any, name: str) -> Iterator[bytes]:
    """Yield a file's bytes in blocks. Each holds what has arrived, without waiting for more."""
    read, size = getattr(file, "read1", file.read), FIRST_READ
    impatient = isinstance(getattr(file, "raw", file), io.FileIO) and not os.get_blocking(
        file.fileno()
    )
    while True:
        try:
            block = read(size)
            if impatient and not block:  # no data yet looks like the end
                import select

                select.select([file], [], [])
                block = read(size)
        except (OSError, EOFError) as error:
            raise _unreadable(error, name) from None
        if isinstance(block, str):
            raise ArgumentError(f"{name} is open as text; open it with mode 'rb'")
        if not block:
            return
        yield block
        size = READ


def _widen_pipe(descriptor: int) -> None:
    """Enlarge a pipe's buffer, so that the writer can run ahead while a batch is scanned."""
    import fcntl

    with suppress(OSError, AttributeError):
        fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, READ)
