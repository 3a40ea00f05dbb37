import shutil
import subprocess

import pytest

from tests.io.reading import arcs_of, graph_of, refusal_of


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_what_the_compiler_writes(tmp_path):
    headers = ["a b.h", "cost$.h", "no#1.h", "x" * 90 + ".h", "é.h"]
    for name in headers:
        (tmp_path / name).write_text(f"// {name}\n")
    (tmp_path / "my main.c").write_text("".join(f'#include "{name}"\n' for name in headers))
    rules = subprocess.check_output(["cc", "-MM", "-MP", "my main.c"], cwd=tmp_path)
    assert arcs_of(rules) == sorted(f"my main.o>{name}" for name in ["my main.c", *headers])


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("a.o b.d: c \\\r\n  d\r\n\r\nd:\r\ne:\r\n", "a.o>c a.o>d b.d>c b.d>d e"),
        ("C:\\a.obj: C:\\a.c D:/b.h\n", "C:\\a.obj>C:\\a.c C:\\a.obj>D:/b.h"),
        ("# x\nall: app | out\n\tcc -o x:y\n.PHONY: all\napp: # y\n", "all>app all>out"),
        ("a.o: src/../inc/u.h\nb.o: ./inc/u.h\nIMPORTS += m\n", "a.o>inc/u.h b.o>inc/u.h"),
        ("hello: p,q.h\\\n a.c|dir\n", "hello>a.c hello>dir hello>p,q.h"),
    ],
)
def test_rules(text, arcs):
    assert arcs_of(text) == arcs.split()


def test_tables_with_colons_stay_tables():
    for text in (
        "std::a std::b\n",
        "Re: a,b.txt\n",
        "a:\tb:\nb:\tc\n",
        "fe80:: ff02::\nff02:: fe80::\n",
    ):
        assert graph_of(text).origin.format in ("edges", "csv")
    assert graph_of("a: b\nb: c\n", delimiter=":").origin.format == "edges"


def test_what_only_make_can_read_or_is_cut_off():
    assert ":2: this line has a variable" in refusal_of("a: b\nc: $(X)\n", format="make")
    assert "a pattern" in refusal_of("obj/%.o: src/%.c\n")
    assert "a variable" in refusal_of("a.o: a.c\na.o: CFLAGS=-O2\n")
    assert ":2: the text ends" in refusal_of("a.o: b \\\n c \\\n")
