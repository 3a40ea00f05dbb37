import pytest

from tests.fuzz import tools
from tests.io.reading import arcs_of, graph_of, refusal_of, rows_of


def test_cargo():
    assert rows_of(tools.CARGO_TREE, "type", labels="name") == [
        *(("app>check", "dev"), ("app>derive", "normal"), ("app>syn", "normal")),
        *(("derive>cc", "build"), ("derive>syn", "normal")),
    ]
    assert arcs_of(tools.CARGO_TREE)[-1] == "idle v0.1.0"


@pytest.mark.parametrize("start", ["[INFO]", "12:00:01 [\x1b[1;34mINFO\x1b[m]"])
def test_maven_gives_the_version_that_won(start):
    assert rows_of(tools.MAVEN_TREE.replace("[INFO]", start), "type") == [
        ("g:app:jar:1>g:log:jar:3:test", "test"),
        ("g:app:jar:1>g:web:jar:2:compile", "compile"),
        ("g:web:jar:2:compile>g:log:jar:3:test", "compile"),
    ]


def test_gradle_gives_the_version_that_it_chose():
    assert rows_of(tools.GRADLE_TREE, "type") == [
        *(("project :core>g:log:3", "constraint"), ("project :core>g:new:2", "dependency")),
        ("runtimeClasspath>g:log:3", "dependency"),
        ("runtimeClasspath>project :core", "dependency"),
    ]


def test_gradle_with_several_projects_or_without_a_root():
    text = "Project ':a'\n\napi\n\\--- g:x:1\n\nProject ':b'\n\napi\n\\--- g:y:1\n"
    assert arcs_of(text) == [":a:api>g:x:1", ":b:api>g:y:1"]
    assert arcs_of("+--- g:x:1\n|    \\--- g:y:1\n\\--- g:z:1\n") == ["g:x:1>g:y:1", "g:z:1"]


@pytest.mark.parametrize("marks", ["├─┬│└", "+--|`"])
def test_npm(marks):
    text = tools.NPM_TREE.translate(str.maketrans("├─┬│└", marks))
    assert arcs_of(text, labels="name") == ["@s/a>b", "site>@s/a", "site>b", "stray"]


@pytest.mark.parametrize(
    "text", ["a\n  b\n    c\n  d\n", "a\n\tb\n\t\tc\n\td\n", "- a\n  - b\n    - c\n  - d"]
)
def test_indents_are_arcs_only_on_request(text):
    assert "outline" in refusal_of(text)
    assert arcs_of(text, format="tree") == ["a>b", "a>d", "b>c"]


@pytest.mark.parametrize(
    "text",
    [
        "a b\n c d\n",
        "10 2\n 3 4\n 5 6\n",
        "Title\n  a b\n  b c\n",
        "a\tb\n c\td\n",
        "a,b\n├── x,c\n",
    ],
)
def test_padded_rows_stay_rows(text):
    assert graph_of(text).origin.format in ("edges", "csv")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("app v1\n├── a v1\n│   └── b v1\n", "none follows"),
        ("app==1\n└── a [required: >=1, installed: 2]\n", "pipdeptree"),
        ("web 2.0 A server\n└── log >=1.2\n", "ranges"),
        ("app\n  +-a:1\n  | +-b:1\n", "no known tool"),
        (tools.MAVEN_TREE.replace("SUCCESS", "FAILURE"), "the build failed"),
        (tools.MAVEN_TREE.replace("[INFO] |", "oops |"), ":5: other text"),
        (".\n└── src\n\n1 directory, 0 files\n", "folders"),
    ],
)
def test_trees_that_would_mislead(text, message):
    assert message in refusal_of(text)
