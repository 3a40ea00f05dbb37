"""A Spark session for one command: the user's configuration, or else an embedded one."""

from __future__ import annotations

import logging
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import IO

from py4j.protocol import Py4JError
from pyspark import SparkContext
from pyspark.errors import PySparkException
from pyspark.find_spark_home import _find_spark_home
from pyspark.sql import SparkSession

from ...core.run import Run
from ...support import memory
from ...support.errors import ArgumentError, ReachError
from .allocation import IDLE_TIMEOUT, NEVER
from .cluster import SparkCluster
from .scratch import environment, scratch_folders

LOOPBACK = "127.0.0.1"
# The least major version of Java that Spark 4 runs on.
JAVA = 17
# An embedded session's heap: this share of the free memory, within Spark's default and a cap.
HEAP_SHARE, LEAST_HEAP, MOST_HEAP = 1 / 8, 1 << 30, 8 << 30
# How long Java may take to delete its files and leave, in seconds.
EXIT_SECONDS = 20

_JAVA_HINT = f"install Java {JAVA} or later (such as openjdk-{JAVA}-jre-headless), or set JAVA_HOME"
_SETTINGS = {
    "spark.app.name": "reach",
    "spark.ui.showConsoleProgress": "false",
    # Rounds choose their own partitions, and planning them twice takes time.
    "spark.sql.adaptive.enabled": "false",
}
# Java only moves bytes here, and on two cores its optimizing compiler cost more than it saved.
_QUICK_JAVA = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m"
_EMBEDDED_SETTINGS = {
    "spark.driver.host": LOOPBACK,
    "spark.driver.bindAddress": LOOPBACK,
    "spark.ui.enabled": "false",
    "spark.driver.defaultJavaOptions": _QUICK_JAVA,
    "spark.executor.defaultJavaOptions": _QUICK_JAVA,
}


@contextmanager
def connected(
    master: str | None, verbose: bool, threads: int | None, seed: int
) -> Iterator[SparkCluster]:
    """A cluster for one command. `threads` become the tasks of an embedded session, and elsewhere
    the threads within each task."""
    embedded = f"local[{Run(threads).threads}]"
    with started(master, verbose, fallback=embedded) as session:
        in_each_task = 1 if session.sparkContext.master == embedded else threads or 1
        with SparkCluster(session, in_each_task, seed) as cluster:
            yield cluster


@contextmanager
def started(
    master: str | None = None,
    verbose: bool = False,
    more: dict[str, str] | None = None,
    fallback: str = "local[*]",
) -> Iterator[SparkSession]:
    """A session that ends with the block. Spark's log goes to stderr if `verbose`, else nowhere."""
    if "SPARK_REMOTE" in os.environ or (master or "").startswith("sc://"):
        raise ArgumentError(
            "the command does not run on Spark Connect; call the functions of reachcli.spark, "
            "or name a --master and unset SPARK_REMOTE"
        )
    if (running := SparkSession.getActiveSession()) is not None:
        yield running  # it is the caller's to stop
        return
    submitted = "PYSPARK_GATEWAY_PORT" in os.environ  # by spark-submit, whose Java is running
    configured = _configured()
    settings = dict(_SETTINGS)
    if not submitted:
        _check_java()
        master = master or configured.get("spark.master") or fallback
    if master is not None and re.match(r"local($|\[|-cluster\[)", master):
        os.environ.setdefault("SPARK_LOCAL_IP", LOOPBACK)
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        heap = min(max(int(memory.available() * HEAP_SHARE), LEAST_HEAP), MOST_HEAP)
        settings |= _EMBEDDED_SETTINGS | {"spark.driver.memory": f"{heap >> 20}m"}
    settings = {name: value for name, value in settings.items() if name not in configured}
    settings[IDLE_TIMEOUT] = NEVER  # whatever is configured: the session ends with the command
    if master is not None:
        settings["spark.master"] = master
    with ExitStack() as stack:
        log = stack.enter_context(tempfile.TemporaryFile())
        if not verbose:  # Py4J logs a traceback for Ctrl-C, and for each call after Java dies
            stack.callback(logging.disable, logging.root.manager.disable)
            logging.disable()
        scratch = {}
        if not submitted:
            scratch = stack.enter_context(scratch_folders(configured.get("spark.local.dir")))
            stack.callback(_end_java)
        try:
            with _output_to(None if verbose else log), _own_interrupts(), environment(scratch):
                session = SparkSession.builder.config(map=settings | (more or {})).getOrCreate()
        except (Py4JError, PySparkException) as error:
            log.seek(0)
            text = f"{error}\n{log.read().decode(errors='replace')}"
            reason = re.search(r"(?:Exception|Error): (.+)", text)
            raise ReachError(
                f"Spark did not start on {master}: {reason[1] if reason else error}; "
                "check --master and Spark's configuration, and see its log with -v"
            ) from error
        stack.callback(_stop, session)
        try:
            yield session
        except (ReachError, Py4JError, OSError) as error:
            if submitted or not _java_died():
                raise
            raise ReachError(
                "Spark's Java process died, perhaps for lack of memory; "
                "run again, and see its log with -v"
            ) from error


def _configured() -> dict[str, str]:
    """The settings that Spark will find by itself, as far as they matter before Java starts."""
    found = {}
    if "MASTER" in os.environ:
        found["spark.master"] = os.environ["MASTER"]
    folder = os.environ.get("SPARK_CONF_DIR") or Path(_find_spark_home(), "conf")
    files = [Path(folder, "spark-defaults.conf")]
    given = {}
    words = shlex.split(os.environ.get("PYSPARK_SUBMIT_ARGS", ""))
    words = [
        part for word in words for part in (word.split("=", 1) if word[:2] == "--" else [word])
    ]
    for flag, value in pairwise(words):
        if flag == "--properties-file":
            files = [Path(value)]
        elif flag in ("--conf", "-c"):
            given[value.partition("=")[0]] = value.partition("=")[2]
        elif flag in ("--master", "--driver-memory"):
            given["spark." + flag[2:].replace("-", ".")] = value
    for file in files:
        with suppress(OSError):
            found.update(
                re.findall(
                    r"(?m)^\s*(spark\.[^\s=:]+)[ \t=:]+(.*?)\s*$", file.read_text(errors="replace")
                )
            )
    return found | given


def _check_java() -> None:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which(os.path.join(home, "bin", "java") if home else "java")
    if java is None:
        where = f"JAVA_HOME ({home}) has none" if home else "there is none on the PATH"
        raise ReachError(f"Spark needs Java, and {where}; {_JAVA_HINT}")
    said = subprocess.run([java, "-version"], capture_output=True, text=True, errors="replace")
    version = re.search(r'version "(?:1\.)?(\d+)', said.stderr)
    if said.returncode or (version and int(version[1]) < JAVA):
        problem = f"is Java {version[1]}" if version else "does not run"
        raise ReachError(f"Spark needs Java {JAVA}, and {java} {problem}; {_JAVA_HINT}")


@contextmanager
def _output_to(log: IO[bytes] | None) -> Iterator[None]:
    """Java inherits these descriptors, and nothing that it prints may land among the results."""
    saved = os.dup(1), os.dup(2)
    try:
        for descriptor in 1, 2:
            os.dup2(saved[1] if log is None else log.fileno(), descriptor)
        yield
    finally:
        for descriptor, copy in enumerate(saved, 1):
            os.dup2(copy, descriptor)
            os.close(copy)


@contextmanager
def _own_interrupts() -> Iterator[None]:
    """PySpark's handler calls Java from within a call to Java, so Ctrl-C would end as a failure."""
    handler = signal.getsignal(signal.SIGINT)
    try:
        yield
    finally:
        if handler is not None:
            signal.signal(signal.SIGINT, handler)


def _stop(session: SparkSession) -> None:
    with suppress(Py4JError, OSError):
        session.stop()


def _java_died() -> bool:
    """Tell whether Java has exited.

    This waits briefly, since its sockets close a moment earlier.
    """
    with suppress(subprocess.TimeoutExpired):
        return SparkContext._gateway is None or SparkContext._gateway.proc.wait(0.2) is not None
    return False


def _end_java() -> None:
    """Java leaves when its input closes. Once it has, nothing writes among its files."""
    gateway, SparkContext._gateway, SparkContext._jvm = SparkContext._gateway, None, None
    if gateway is not None:
        gateway.shutdown()
        gateway.proc.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            gateway.proc.wait(EXIT_SECONDS)
        gateway.proc.kill()
