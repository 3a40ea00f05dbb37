from pathlib import Path

from tests.cli.shell import failure, output, shell


def test_ranges_and_their_check():
    Path("g").write_text("a b\nb c\nc b\nd\n")
    output("reach ranges g -o r.csv && reach ranges g --positions -o p")
    assert Path("r.csv").read_text().startswith("vertex,low,high\n")
    output("reach verify ranges g r.csv --positions p")
    assert (
        "no path joins"
        in shell("reach verify ranges g r.csv --positions p --reverse", status=1).stderr
    )
    assert (
        "'d' has 0 positions"
        in shell("head -3 p | reach verify ranges g r.csv --positions -", status=1).stderr
    )
    assert "--positions is missing" in failure("reach verify ranges g r.csv")
    assert "raise --budget" in failure("reach ranges g --budget 3")
