"""Open a file that neither a failure nor a signal leaves half written."""

import os
from contextlib import ExitStack

from ..io.files.target import Target
from . import signals


def open_target(files: ExitStack, name: str, compression: str | None = None) -> Target:
    target = files.enter_context(Target(name, compression))
    if target.temporary:
        signals.remove_on_signal(os.fsencode(target.temporary))
    return target.open()
