"""Where output goes. A regular file is written whole or not at all.

Its bytes go to a new file in the same folder, which `commit` renames into place. On Linux that
file has no name until then, so nothing is left behind even if the process is killed. Pipes,
devices and open descriptors are written directly.
"""

from __future__ import annotations

import errno
import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from ...support.errors import OutputError
from .compression import new_compressor
from .disk import reserve

_MOST_LINKS = 40  # as in Linux
_HINTS = {
    errno.EACCES: "check the permissions of the file and its folder, or write elsewhere",
    errno.EBADF: "open it for writing, or name a file instead",
    errno.EDQUOT: "free some space or write elsewhere",
    errno.EFBIG: "raise the limit on file size, or compress the output with a name ending in .gz",
    errno.EISDIR: "name a file inside it",
    errno.ENOENT: "create its folder first",
    errno.ENOSPC: "free some space or write elsewhere",
}


def _resolve(path: str) -> str | int:
    """Follow links to a path, or to the open descriptor that /dev/stdout or /dev/fd/N names."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) in ("/dev/fd", f"/proc/{os.getpid()}/fd"):
            return int(name)
        if not os.path.islink(path):
            return path
        path = os.path.join(folder, os.readlink(path))
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


class Target(io.RawIOBase):
    """A path, "-" for standard output, or a binary file object, which is left open.

    Call `open`, write, and `commit`. Closing it sooner throws an unfinished file away.
    """

    def __init__(self, file: str | IO[bytes], compression: str | None = None) -> None:
        self.written = 0
        self.is_output = file == "-"  # standard output, under that name
        self.replaces_input = False  # then a table keeps its header, even as TSV
        self.raw_cells = False  # formulas go into CSV as they are
        self.notes: list[str] = []  # from a table's writer, for the user
        self.temporary: str | None = None  # the name that an unfinished file may come to have
        self._stream = None if isinstance(file, str) else file
        self._descriptor = -1
        self._unnamed = False
        self._compressor = new_compressor(compression) if compression else None
        self._path: str | int = 1
        self.name = "standard output" if self._stream is None else "the file object"
        if isinstance(file, str) and file != "-":
            self.name = file
            with self._explained():
                self._path = _resolve(file)
        if isinstance(self._path, str):
            name = f".reach-{os.urandom(8).hex()}.tmp"
            self.temporary = os.path.join(os.path.dirname(self._path), name)

    def open(self) -> Target:
        with self._explained():
            if isinstance(self._path, str):
                self._open_path(self._path)
            elif self._stream is None:
                self._descriptor = os.dup(self._path)
        return self

    def _open_path(self, path: str) -> None:
        assert self.temporary
        try:
            old = os.stat(path)
        except FileNotFoundError:
            if not os.path.basename(path):
                raise
            old = None
        if old and not stat.S_ISREG(old.st_mode):
            self._descriptor, self.temporary = os.open(path, os.O_WRONLY), None
            return
        if old:
            os.close(os.open(path, os.O_WRONLY))  # a rename would not respect a read-only file
        mode = 0o600 if old else 0o666
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):  # not on every file system
                folder = os.path.dirname(path) or "."
                self._descriptor = os.open(folder, os.O_WRONLY | os.O_TMPFILE, mode)
                self._unnamed = True
        if not self._unnamed:
            self._descriptor = os.open(self.temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
        if old:
            for owner in (-1, old.st_gid), (old.st_uid, -1):
                with suppress(OSError):  # only some users may give a file away
                    os.fchown(self._descriptor, *owner)
            with suppress(OSError):  # some file systems have no modes
                os.fchmod(self._descriptor, stat.S_IMODE(old.st_mode))

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return os.isatty(self._descriptor)

    def is_file(self) -> bool:
        """Whether the bytes go to a disk, and not to a terminal or another program."""
        return self._descriptor >= 0 and stat.S_ISREG(os.fstat(self._descriptor).st_mode)

    def tell(self) -> int:
        return self.written

    def write(self, data: bytes | memoryview) -> int:  # type: ignore[override]
        view = memoryview(data)
        if view.nbytes:
            view = view.cast("B")
            self._send(self._compressor.compress(view) if self._compressor else view)
            self.written += len(view)
        return view.nbytes

    def _send(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        with self._explained():
            if self.temporary and rest:
                reserve(self._descriptor, os.lseek(self._descriptor, 0, os.SEEK_CUR), len(rest))
            while rest:
                if self._stream is not None:
                    count = self._stream.write(rest)
                    rest = rest[len(rest) if count is None else count :]
                    continue
                try:
                    rest = rest[os.write(self._descriptor, rest) :]
                except BlockingIOError:  # a parent process left the pipe non-blocking
                    import select

                    select.select([], [self._descriptor], [])

    def finish(self) -> None:
        """Write the last bytes. After this only a rename is left to fail."""
        if self._compressor:
            compressor, self._compressor = self._compressor, None
            self._send(compressor.flush())

    def commit(self, *, durable: bool = False) -> None:
        """Put the file in place. If `durable`, not even a power cut loses both old and new."""
        self.finish()
        with self._explained():
            if self.temporary and durable:
                os.fsync(self._descriptor)
            if self.temporary and self._unnamed:
                # Naming a descriptor for the source selects linkat, which can follow the link.
                source = f"/proc/self/fd/{self._descriptor}"
                os.link(source, self.temporary, src_dir_fd=self._descriptor)
            self._release()
            if self.temporary:
                os.replace(self.temporary, str(self._path))
                self.temporary = None

    def close(self) -> None:
        with suppress(OSError):
            self._release()
        if self.temporary:
            with suppress(OSError):
                os.unlink(self.temporary)
        super().close()

    def _release(self) -> None:
        descriptor, self._descriptor = self._descriptor, -1
        if descriptor >= 0:
            os.close(descriptor)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            problem = "it is closed" if error.errno == errno.EBADF else error.strerror or str(error)
            hint = _HINTS.get(error.errno or 0, "write elsewhere")
            raise OutputError(f"{self.name}: cannot write: {problem.lower()}; {hint}") from error
