"""The recipes for other tools, on what those tools really print."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.docs.sessions import ROOT, run_page

NEEDS = {
    "A lock file": [],
    "CMake": ["cmake", "make", "cc"],
    "Ninja": ["cmake", "ninja", "cc"],
    "GCC and Clang": ["gcc"],
    "An SBOM": ["npm"],
}
SECTIONS = {
    text.partition("\n")[0]: text
    for text in re.split(r"^## ", (ROOT / "docs/tools.md").read_text(), flags=re.M)[1:]
}


def need(*tools):
    for tool in tools:
        if not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    if "npm" in tools and b"sbom" not in subprocess.run(["npm"], capture_output=True).stdout:
        pytest.skip("needs an npm that has `npm sbom`")


@pytest.mark.parametrize("title", SECTIONS)
def test_a_recipe_prints_what_it_shows(title, tmp_path, monkeypatch):
    need(*NEEDS[title])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "section.md").write_text(SECTIONS[title])
    assert run_page(tmp_path / "section.md") > 0


def test_the_readme_shows_the_picture_that_it_makes(tmp_path, monkeypatch):
    def parts(file):
        return sorted(title.text for title in ElementTree.parse(file).findall("*/*/{*}title"))

    monkeypatch.chdir(tmp_path)
    assert run_page("README.md") > 0
    assert "logger->left-pad" in parts("why.svg")
    assert parts("why.svg") == parts(ROOT / "docs/why.svg")
