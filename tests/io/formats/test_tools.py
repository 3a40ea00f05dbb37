"""Lock files and the JSON of build tools. test_real_tools.py compares with the tools themselves."""

import json
import random
from contextlib import suppress

import pytest

from reachcli import ReachError
from tests.fuzz import tools
from tests.fuzz.tools import text_of
from tests.io.reading import arcs_of, check_cut_off, content_of, graph_of, refusal_of, rows_of


@pytest.mark.parametrize(("format", "content"), tools.FILES, ids=[each for each, _ in tools.FILES])
def test_the_content_tells_the_format_however_it_is_saved(format, content):
    text = text_of(content)
    graph = graph_of(text)
    assert graph.origin.format == format and not graph.origin.notes
    assert content_of(graph_of(text, format=format)) == content_of(graph)
    for saved in f"\n\n{text}".replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16"):
        assert content_of(graph_of(saved)) == content_of(graph)


def test_npm_resolves_as_node_does():
    assert rows_of(text_of(tools.NPM), "type") == [
        ("@s/c@1.0.0>b@2.0.0", "peer"),
        ("a@1.0.0>b@1.0.0", "prod"),
        ("site@1.0.0>a@1.0.0", "prod"),
        ("site@1.0.0>b@1.0.0", "prod"),
        ("site@1.0.0>b@2.0.0", "dev"),
        ("site@1.0.0>web@0.1.0", "workspace"),
        ("web@0.1.0>@s/c@1.0.0", "dev"),
    ]


def test_cargo_keeps_one_version_from_two_sources_apart():
    heads = ["log@0.4.0", "log@0.4.0 (git+https://example.org/log#12ab)", "net@1.0.0"]
    assert arcs_of(tools.CARGO) == [f"app@0.1.0>{head}" for head in heads]
    assert "no column 'type'" in refusal_of(tools.CARGO, where="type!=dev")
    kinds = [kind for _, kind in rows_of(text_of(tools.CARGO_METADATA), "type")]
    assert kinds == ["build", "normal"]


def test_uv_has_all_groups_and_extras():
    arcs = [("app>check@8", "dev"), ("app>num@1.0", "prod"), ("app>num@2.0", "optional")]
    assert rows_of(tools.UV, "type") == arcs


def test_dbt_nx_and_depcruise():
    assert arcs_of(text_of(tools.DBT), labels="name") == ["orders>raw"]
    assert arcs_of(text_of(tools.NX), where="type=static") == ["app>ui", "idle"]
    assert rows_of(text_of(tools.DEPCRUISE), "type") == [("a.js>b.js", "local")]


@pytest.mark.parametrize(
    ("content", "old", "new", "message"),
    [
        (tools.NPM, 'Version": 3', 'Version": 1', "npm of version 1"),
        (tools.NPM, '"a": "1"', '"gone": "1"', "'site@1.0.0' needs 'gone'"),
        (tools.CARGO, "version = 4", "version = 5", "Cargo.lock of version 5"),
        (tools.CARGO, '"net",', '"gone",', ":4: 'app@0.1.0' needs 'gone'"),
        (tools.CARGO, '"00ff"', '"00ff', ":26: this is not valid TOML"),
        (tools.CARGO_METADATA, '"version": 1', '"version": 2', "metadata of version 2"),
        (tools.UV, "version = 1", "version = 2", "uv.lock of version 2"),
        (tools.UV, 'version = "2.0", ', "", ":5: 'app' needs 'num'"),
        (tools.DBT, "v12", "v13", "version manifest/v13"),
        (tools.OBO, "1.4", "2.0", ":1: this is OBO of version 2.0"),
        (tools.GEXF, 'version="1.3"', 'version="2.0"', "GEXF of version 2.0"),
        (tools.SPDX_TAGS, "2.3", "2.9", ":1: this is SPDX of version SPDX-2.9"),
        (tools.SPDX_3, "3.0.1", "4.0", "SPDX of version 4.0"),
        (tools.CYCLONEDX_XML, "1.5", "2.0", "CycloneDX of version 2.0"),
    ],
    ids=range(14),
)
def test_unknown_versions_and_damage(content, old, new, message):
    assert message in refusal_of(text_of(content).replace(old, new))


@pytest.mark.parametrize("text", ["a = " + "[" * 100_000, "a." * 100_000 + "a = 1"], ids=range(2))
def test_toml_that_is_nested_too_deeply_is_refused(text):
    assert "more than the allowed" in refusal_of(text, format="uv")


@pytest.mark.parametrize("damage", ['name = "a\n', "dependencies = ["])
def test_damage_after_a_list_of_downloads_is_found_on_its_line(damage):
    file = '{ url = "https://example.org/a", size = 1 }'
    text = f"version = 1\n[[package]]\nsdist = {file}\nwheels = [\n    {file},\n]\n{damage}"
    assert ":7: this is not valid TOML" in refusal_of(text, format="uv")


def test_a_cut_off_file_is_an_error():
    check_cut_off(json.dumps(tools.NX), "nx")
    for size in range(100, tools.CARGO.index('version = "1.0.0"') + 10):
        assert refusal_of(tools.CARGO[: max(size, tools.CARGO.index("dependencies") + 1)])


def test_values_of_the_wrong_type_are_errors_and_no_crash():
    rng, graphs = random.Random(0), 0
    for _ in range(400):
        with suppress(ReachError):
            graphs += graph_of(tools.any_file(rng), keep="all").n > 0
    assert 150 < graphs < 400
