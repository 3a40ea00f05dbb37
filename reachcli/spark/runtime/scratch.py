"""Folders of our own for Java's temporary files, which we can remove even if Java is killed."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ...support.errors import ReachError


@contextmanager
def scratch_folders(configured: str | None) -> Iterator[dict[str, str]]:
    """The environment that sends Java there. `configured` is Spark's `spark.local.dir`."""
    roots = os.environ.get("SPARK_LOCAL_DIRS") or configured or tempfile.gettempdir()
    with ExitStack() as stack:
        folders = []
        for root in roots.split(","):
            try:
                os.makedirs(root, exist_ok=True)
                folder = tempfile.TemporaryDirectory("", "reach-", root, ignore_cleanup_errors=True)
            except OSError:
                continue  # as Spark does, so that one setting can serve unlike machines
            folders.append(os.path.abspath(stack.enter_context(folder)))
        if not folders:
            raise ReachError(f"Spark cannot write in {roots}; name a folder in SPARK_LOCAL_DIRS")
        quoted = folders[0].replace("\\", "\\\\").replace('"', '\\"')
        # Java keeps its performance data in /tmp, whatever it is told.
        options = f'"-Djava.io.tmpdir={quoted}" -XX:-UsePerfData'
        yield {
            "SPARK_LOCAL_DIRS": ",".join(folders),
            "SPARK_SUBMIT_OPTS": f"{options} {os.environ.get('SPARK_SUBMIT_OPTS', '')}",
        }


@contextmanager
def environment(variables: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)
