"""Run the examples of a page of the manual, in the working folder."""

import doctest
import re
from pathlib import Path

from tests.cli.shell import output

ROOT = Path(__file__).parents[2]
PRELUDE = 'set -o pipefail; python() { "$PYTHON" "$@"; }; exec 2>&1; '
# A command, which a backslash may continue, and what it prints.
EXAMPLE = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)


def blocks(page):
    """(language, text) of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)


def run_page(page):
    """Every `console` and `pycon` block must print what it shows. Returns how many examples ran."""
    Path("data").symlink_to(ROOT / "data")
    names, count = {}, 0
    for language, text in blocks(page):
        if language == "console":
            for command, shown in EXAMPLE.findall(text):
                assert output(PRELUDE + command) == shown, command
                count += 1
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page, page, 0)
            failed, tried = doctest.DocTestRunner(verbose=False).run(test, clear_globs=False)
            assert not failed
            names, count = test.globs, count + tried
    return count
