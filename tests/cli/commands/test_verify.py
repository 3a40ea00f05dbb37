import pytest

from reachcli import verifiers
from reachcli.cli.commands.verify import KINDS
from tests.cli.shell import failure, path_graph, shell

# The cycle a, "b c", #d with a chord, a path out of it, and a vertex alone.
GRAPH = 'a\tb c\nb c\t#d\n"#d"\ta\na\t#d\n"#d"\te\ne\t7\n7\tg\na\tg\nalone\t\n'


@pytest.fixture(autouse=True)
def files(folder):
    (folder / "g.tsv").write_text(GRAPH)
    (folder / "sources").write_text("e\nalone\n")


def verdict(line, result="", status=0):
    done = shell(line, result, status)
    assert done.stdout == ""
    return done.stderr


def test_the_command_has_the_kinds_of_the_function():
    assert tuple(verifiers.CHECKS) == KINDS


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("shortcut", "--budget 0 --merged"),
        ("set", "-s '#d' --max-hops 2 --exclude-sources"),
        ("set", "--sources-file sources -s g --reverse --hops"),
        ("set", "-s a --count"),
        ("scc", ""),
        ("scc", "--min-size 2"),
        ("scc", "--groups"),
        ("scc", "--condense"),
        ("tree", "-s g --reverse"),
        ("ears", "--component a --root 'b c'"),
        ("sort", "--stable --reverse"),
        ("sort", "--only sources"),
        ("reduce", ""),
        ("cut", ""),
        ("cut", "--rest"),
        ("dominators", "-s a -s e"),
        ("dominators", "--match g --reverse --sizes"),
        ("btf", "--only <(printf 'a\\nb c\\n#d\\n')"),
    ],
)
def test_what_a_command_prints_passes_and_fails_without_its_last_line(kind, options):
    printed = shell(f"reach {kind} g.tsv {options} || test $? = 1").stdout
    check = f"reach verify {kind} g.tsv {options} -q"
    assert verdict(check, printed) == ""
    shortened = "".join(printed.splitlines(keepends=True)[:-1])
    assert verdict(check, shortened, status=1).startswith("reach: standard input: ")


def test_a_compressed_csv_result_passes():
    line = "reach scc g.tsv -o out.csv.gz && reach verify scc g.tsv out.csv.gz"
    assert verdict(line) == "reach: out.csv.gz: no fault\n"


@pytest.mark.parametrize(
    ("line", "result", "message"),
    [
        ("shortcut", "a\te\n\ng\tb c\n", ":3: 'g' -> 'b c' has no path behind it"),
        ("shortcut", "a\te\nnobody\te\na\n", ":2: 'nobody' is not a vertex"),
        ("shortcut", "a\te\na\nnobody\te\n", ":2: the line has 1 field(s), not 2"),
        ("shortcut --budget 1", "a\te\na\t7\n", ":2: 'a' -> '7' is past the budget of 1"),
        ("scc", "alone\t0\na\tone\n", ":2: 'one' is not a whole number in range"),
        ("scc --count", "4\n", ":1: the count is 5, not 4"),
        ("scc --condense", "#d\t\na\te\ne\t7\n7\tg\na\tg\n", ":1: '#d' does not belong here"),
        ("reduce", "alone\t\na\tb c\nb c\ta\n", ":3: 'b c' -> 'a' is not an input arc"),
        ("set -s e", "e\ng\n", ": '7' is missing, though it is reached"),
        ("tree -s a --shortest", "a\tb c\nb c\t#d\n", ":2: 'b c' is on no shortest path to '#d'"),
    ],
)
def test_a_fault_has_its_line_and_labels(line, result, message):
    kind, _, options = line.partition(" ")
    said = verdict(f"reach verify {kind} g.tsv {options} -q", result, status=1)
    assert said == f"reach: standard input{message}\n"


@pytest.mark.parametrize(
    ("line", "result", "words"),
    [
        ("set g.tsv", "", "--source is missing"),
        ("set g.tsv -s nobody", "", "no vertex is called 'nobody'"),
        ("scc g.tsv --stable", "", "--stable is for sort"),
        ("scc g.tsv --groups --count", "", "do not go together"),
        ("scc g.tsv absent", "", "no such file"),
        ("scc -", "", "both read standard input"),
        ("ears g.tsv", "ear,vertex\n0,a\n", "--to tsv"),
        ("scc g.tsv --groups", "vertex,component\nalone,0\n", "--to tsv"),
        ("reduce g.tsv", "%%MatrixMarket matrix coordinate pattern general\n", "--to tsv"),
    ],
)
def test_a_check_that_cannot_be_made_is_an_error_and_no_verdict(line, result, words):
    assert words in failure(f"reach verify {line} -q", result)


def test_a_check_is_sampled_only_on_request(folder):
    (folder / "path.tsv").write_text(path_graph(1000))
    result = "".join(f"{v}\t{v + 2}\n" for v in range(1, 999))
    hasty = "from reachcli import cli, verifiers; verifiers.arc_sets.SHORTCUT_WORK = 0; cli.main()"
    line = f'"$PYTHON" -c "{hasty}" verify shortcut path.tsv -q'
    assert "--exact" in failure(line, result)
    assert "sampled" in verdict(line + " --no-exact", result)
    assert verdict(line + " --exact", result) == ""
