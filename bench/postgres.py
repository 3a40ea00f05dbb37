"""A scratch PostgreSQL server, on a socket in a private folder and on no port.

Run as a program, this module installs PostgreSQL from conda-forge unless it is there already.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

# PostgreSQL refuses to run as root, so root runs it as a user who may not enter root's folders.
IS_ROOT = os.geteuid() == 0
PREFIX = Path("/opt/reach-postgresql") if IS_ROOT else Path(sys.prefix, "postgresql")


def find_programs() -> Path | None:
    """The folder of `initdb`: where `make` installs it, on the PATH, or where Debian has it."""
    folders = [PREFIX / "bin", *map(Path, os.get_exec_path())]
    folders += sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    found = [folder / "initdb" for folder in folders if (folder / "postgres").exists()]
    return found[0].resolve().parent if found else None


@contextmanager
def scratch_server(most_file_bytes: int = resource.RLIM_INFINITY) -> Iterator[str]:
    """Yields its URL. A file that would pass the limit cannot grow, as on a full disk."""
    programs = find_programs()
    if programs is None:
        raise FileNotFoundError("PostgreSQL is not installed; run `make postgresql`")
    with tempfile.TemporaryDirectory(prefix="reach-", dir="/tmp") as folder:
        user = "nobody" if IS_ROOT else None
        if user:
            shutil.chown(folder, user)

        def run(program: str, *words: str, limit: int = resource.RLIM_INFINITY) -> None:
            subprocess.run(
                [programs / program, "--pgdata", f"{folder}/data", *words],
                cwd=folder,
                user=user,
                check=True,
                stdout=subprocess.DEVNULL,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
            )

        run("initdb", "-N", "-Atrust", "-Upostgres", "-EUTF8", "--no-locale", "--wal-segsize=1")
        settings = f"-k {folder} -c listen_addresses='' -c max_wal_size=1GB"
        run("pg_ctl", "-l", f"{folder}/log", "-o", settings, "start", limit=most_file_bytes)
        try:
            yield f"postgresql://postgres@{quote(folder, safe='')}/postgres"
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


if __name__ == "__main__":
    installer = Path(__file__).parents[1] / "scripts/conda-forge.sh"
    sys.exit(0 if find_programs() else subprocess.call([installer, PREFIX, "postgresql"]))
