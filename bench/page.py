"""The list of benchmarks, and the page of measurements, whose markers say which it shows."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

PAGE = Path(__file__).parents[1] / "docs/measurements.md"
# A table that is new to the page has only its first line.
BLOCK = re.compile(
    r"(?P<marker><!-- bench: (?P<name>\w+\.\w+) -->\n)"
    r"(?:(?:(?!<!--).*\n)*<!-- end -->\n)?"
)

Row = Sequence[object]


class Table(NamedTuple):
    header: Sequence[str]
    rows: list[Row]
    chart: str = ""  # the Markdown that shows it


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 1 else 1 if ratio < 10 else 0}f}×"


def markdown(table: Table, caption: str) -> str:
    rule = ["---"] + ["---:"] * (len(table.header) - 1)
    lines = (f"| {' | '.join(map(str, row))} |" for row in (table.header, rule, *table.rows))
    return "\n\n".join(filter(None, [table.chart, "\n".join(lines), f"*{caption}*"]))


def shown(page: str) -> list[str]:
    """The names of the tables on the page."""
    return [block["name"] for block in BLOCK.finditer(page)]


def known() -> list[str]:
    """Every benchmark: each public function in tables/ that makes a `Table` of a `Bench`."""
    return [
        f"{file.stem}.{name}"
        for file in sorted(Path(__file__).with_name("tables").glob("*.py"))
        for name in re.findall(r"(?m)^def ([a-z]\w*)\(\w+: Bench\) -> Table:", file.read_text())
    ]


def chosen(page: str, wanted: Sequence[str]) -> list[str]:
    """The tables that these names, modules or "all" stand for; by default, those on the page."""
    if not wanted:
        return shown(page)
    words = {name: {name, name.split(".")[0], "all"} for name in known()}
    if unknown := set(wanted).difference(*words.values()):
        raise LookupError(f"no table is called {min(unknown)}; choose from {', '.join(words)}")
    return [name for name in words if words[name].intersection(wanted)]


def replaced(page: str, name: str, text: str) -> str:
    [block] = (block for block in BLOCK.finditer(page) if block["name"] == name)
    return f"{page[: block.end('marker')]}{text}\n<!-- end -->\n{page[block.end() :]}"
