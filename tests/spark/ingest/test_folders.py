"""Folders are read as their writers meant."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import reachcli
from reachcli import InputError
from reachcli.spark.ingest import files, listing, parquet
from tests.spark.ingest.test_files import assert_same, on_cluster


@pytest.fixture(autouse=True)
def tiny_ranges(monkeypatch):
    monkeypatch.setattr(files, "LEAST_RANGE", 1)


def save(folder, parts):
    for name, content in parts.items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            pq.write_table(pa.table(content), path, row_group_size=1)
        else:
            path.write_text(content)
    return folder


def graph_of(folder, rows):
    (path := folder / "_expected").write_text(rows.replace(" ", "\t").replace("|", "\n"))
    return reachcli.read(path)


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ((), "a b|b c|c d|d e"),
        ("kind=run/time", "a |b |c |c d|d e"),
        ("kind=", "a b|b c|d |e "),
        ("size>1", "a |b |c |d e"),
    ],
)
def test_parquet_columns_go_by_name_and_partitions_give_more(tmp_path, where, rows):
    parts = {
        "kind=__HIVE_DEFAULT_PARTITION__/0.parquet": {"user": ["a", "b"], "used": ["b", "c"]},
        "kind=run%2Ftime/0.parquet": {"size": [1, 2], "used": ["d", "e"], "user": ["c", "d"]},
        "_temporary/0.parquet": {"user": ["x"], "used": ["y"]},
    }
    expected = graph_of(save(tmp_path, parts), rows)
    assert_same(tmp_path, expected, where=where)
    assert_same(tmp_path.as_uri(), reachcli.read(tmp_path, where=where), where=where)


def test_a_partition_may_hold_the_tails_of_files_that_the_driver_never_opens(tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "MOST_OPENED", 2)
    save(tmp_path, {f"source={v}/0.parquet": {"target": [v + 1]} for v in range(4)})
    assert_same(tmp_path, graph_of(tmp_path, "0 1|1 2|2 3|3 4"))


def test_text_columns_go_by_name_and_partitions_can_be_chosen(tmp_path):
    parts = {
        "year=2023/0.csv": "child,parent\na,b\n",
        "year=2024/0.csv": "parent,child\nc,b\n",
        "year=2024/1.csv": "c,d\nd,c\n",
    }
    save(tmp_path, parts)
    assert_same(tmp_path, graph_of(tmp_path, "a b|b c|c d|d c"))
    assert_same(tmp_path, graph_of(tmp_path, "a |b c|c d|d c"), where="year>2023")
    assert "no arc has year=1999" in on_cluster(tmp_path, where="year=1999")[1][-1]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"0": {"u": [1], "v": [2]}, "1": {"u": [1], "w": [2]}}, "1: this file lacks .*'v'"),
        ({"0": "child,parent\na,b\n", "1": "child,package\na,b\n"}, "1:1: .*'parent'"),
        ({"source=a/0": "target,weight\nb,1\n"}, "'source' is only in the names of folders"),
    ],
)
def test_files_that_do_not_fit_together(tmp_path, parts, message):
    with pytest.raises(InputError, match=message):
        on_cluster(save(tmp_path, parts))


@pytest.mark.parametrize("part", ["", "data", "data/day=1"])
@pytest.mark.parametrize(
    ("mark", "kind"),
    [
        ("_delta_log/0.json", "Delta"),
        (".hoodie/x", "Hudi"),
        ("metadata/v1.metadata.json", "Iceberg"),
    ],
)
def test_tables_with_stale_files_are_refused(tmp_path, part, mark, kind):
    save(tmp_path, {"data/day=1/0.parquet": {"u": [1], "v": [2]}, mark: ""})
    with pytest.raises(InputError, match=f"{kind} table.*DataFrame"):
        listing.listed((tmp_path / part).as_uri())


def test_an_index_that_pandas_only_described_counts_on_through_the_row_groups(tmp_path):
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"parent": [0, 0, 1, 1, 2, 2]}).rename_axis("child")
    frame.to_parquet(path := tmp_path / "tree.parquet", row_group_size=1)
    assert_same(path, graph_of(tmp_path, "0 0|1 0|2 1|3 1|4 2|5 2"))
