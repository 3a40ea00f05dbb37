"""A signal ends the block, even where other code replaces or drops its exception."""

import subprocess
import textwrap

import pytest

from tests.cli.shell import interruptible

PROGRAM = """
import signal, sys, time
from reachcli.cli.spark.unwinding import unwinding_on_signals

def send():
    signal.raise_signal(signal.{name})

try:
    with unwinding_on_signals():
{body}
        print("went on")
except KeyboardInterrupt:
    sys.exit(130)
"""

REPLACED = """
try:
    send()
finally:
    raise OSError("the connection is broken")
"""

DROPPED = """
class Finalized:
    def __del__(self):
        send()

Finalized()
time.sleep(30)
"""


@pytest.mark.parametrize(
    "body", ["send()", REPLACED, DROPPED], ids=["plain", "replaced", "dropped"]
)
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_the_signal_decides_the_status(body, name, status):
    program = PROGRAM.format(name=name, body=textwrap.indent(body, 8 * " "))
    job = interruptible(program=program, stdout=subprocess.PIPE, text=True)
    stdout, stderr = job.communicate()
    assert (job.returncode, stdout, stderr) == (status, "", "")
