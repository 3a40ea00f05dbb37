"""The tour's new format, command and strategy work, and it leaves out no folder."""

import re
import shutil
from pathlib import Path

from tests.docs.sessions import ROOT, blocks, run_page

PAGE = "docs/tour.md"


def test_the_examples_work_in_a_copy_of_the_package(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # where `python -m` looks first
    shutil.copytree(ROOT / "reachcli", "reachcli", ignore=shutil.ignore_patterns("__pycache__"))
    for text in (text for language, text in blocks(PAGE) if language != "console"):
        place, _, code = text.partition("\n")
        match place.split():
            case "#", "in", name, "of", file:
                before, start, after = re.split(rf"(\n{name}\b.* = \(\n)", Path(file).read_text())
                Path(file).write_text(before + start + code + after)
            case "#", "imported", "in", file:
                Path(file).write_text(code + Path(file).read_text())
            case "#", file:
                Path(file).write_text(code)
    assert run_page(PAGE) == 3


def test_every_folder_of_the_package_is_named():
    folders = {file.parent.name for file in (ROOT / "reachcli").rglob("__init__.py")}
    assert {name for name in folders if f"{name}/" not in (ROOT / PAGE).read_text()} == set()
