"""The row writers, against Python's own formatting."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import OutputError
from reachcli.core.run import Run
from reachcli.graph.labels import IntegerLabels, RangeLabels, TextLabels
from reachcli.io.files.target import Target
from reachcli.io.printing import blocks
from reachcli.io.printing.columns import Column
from reachcli.io.writer import open_table

TEXTS = st.lists(st.text('ab \t\r\n",;|{#%\\é', min_size=1, max_size=40), min_size=1, max_size=30)


@pytest.fixture(params=[16, 1 << 20], ids=["tiny blocks", "usual blocks"])
def run(request, threads, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", request.param)
    return Run(threads)


def printed(run, *columns, format="tsv", groups=None):
    file = io.BytesIO()
    with open_table(run, Target(file), format, "abcd"[: len(columns) or 2]) as table:
        table.write(*columns) if groups is None else table.write_groups(*groups)
    return file.getvalue().decode()


def column_of(texts):
    return Column(labels=TextLabels.of(texts))


def parsed(text, delimiter="\t"):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def test_integers_of_every_length(run):
    edges = {sign * (10**k + step) for k in range(19) for step in (-1, 0, 1) for sign in (1, -1)}
    values = sorted(edges | {-(2**63), 2**63 - 1})
    column = Column(labels=IntegerLabels(np.array(values)))
    assert printed(run, column) == "".join(f"{value}\n" for value in values)


@pytest.mark.parametrize("first", [0, -300, 99_999_500])
def test_many_rows_keep_their_order(first, threads, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 50_000)
    ids = np.random.default_rng(0).permutation(30_000)
    text = printed(Run(threads), Column(ids, RangeLabels(first, len(ids))), Column(ids * 2000))
    assert text == "".join(f"{first + v}\t{v * 2000}\n" for v in ids.tolist())


@given(sizes=st.lists(st.sampled_from([0, 0, 1, 1, 2, 5, 256]), max_size=8))
def test_runs_and_groups(run, sizes):
    offsets = np.cumsum([0, *sizes])
    members = np.arange(offsets[-1], dtype=np.int32)
    groups = [list(map(str, group)) for group in np.split(members, offsets[1:-1])]
    arguments = members, offsets, RangeLabels(0, len(members))
    assert parsed(printed(run, groups=arguments)) == [group for group in groups if group]
    long_form = [[str(number), v] for number, group in enumerate(groups) for v in group]
    assert parsed(printed(run, groups=arguments, format="csv"), ",")[1:] == long_form


@given(texts=TEXTS)
def test_quoted_text_parses_as_csv(run, texts):
    labels = TextLabels.of(texts)
    ids = np.arange(len(texts))
    columns = Column(ids[::-1], labels), Column(ids - 1, labels), Column(ids)
    wanted = [[texts[-1 - v], texts[v - 1] if v else "", str(v)] for v in ids]
    assert parsed(printed(run, *columns)) == wanted
    assert parsed(printed(run, *columns, format="csv"), ",") == [["a", "b", "c"], *wanted]


def test_only_what_needs_quotes_gets_them(run):
    texts = ["new york", 'say "hi"', "a,b", "#1", "{x", '"x', " x", "x\ty"]
    lines = printed(run, column_of(texts), Column([0] * len(texts))).splitlines()
    assert [line[:-2] for line in lines] == [*texts[:5], '"""x"', '" x"', '"x\ty"']
    assert printed(run, column_of(texts)).splitlines() == texts


def test_a_label_far_longer_than_a_block(run):
    texts = ["a"] * 2000 + ['"' * 100_000]
    ids = [2000, 0, 2000]
    text = printed(run, Column(ids, TextLabels.of(texts)), Column(ids))
    assert parsed(text) == [[texts[v], str(v)] for v in ids]


@pytest.mark.parametrize(("label", "words"), [("x\ny", "line break"), ("", "empty")])
def test_a_list_refuses_what_it_cannot_hold(run, label, words):
    with pytest.raises(OutputError, match=words):
        printed(run, column_of(["a"] * 50 + [label] + ["b"] * 50))


def test_a_failing_sink_stops_every_thread(run):
    class Failing(io.BytesIO):
        def write(self, data):
            if self.tell() > 100:
                raise OSError(5, "Input/output error")
            return super().write(data)

    table = open_table(run, Target(Failing()), "tsv", "a")
    with pytest.raises(OutputError, match="input/output error"):
        table.write(Column(np.arange(400_000)))


def test_one_thread_does_all_if_no_other_can_start(run, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(blocks.threading.Thread, "start", refuse)
    assert printed(run, Column(range(99))).split() == list(map(str, range(99)))
