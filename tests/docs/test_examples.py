import pytest

from tests.docs.sessions import run_page


@pytest.mark.parametrize(
    "page",
    [
        "guide",
        "reference/database",
        "reference/formats",
        "reference/pictures",
        "reference/python",
        "reference/select",
        "reference/verify",
    ],
)
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_page(f"docs/{page}.md") > 0
