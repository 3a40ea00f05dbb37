"""A matrix's stored zeros are no entries for `btf`, also after it was saved as a .reach file."""

import pytest

import reachcli
from tests.cli.shell import output

ENTRIES = "3 3 5\n1 1 2\n2 2 1\n3 3 4\n2 1 0.0\n3 2 5\n"


@pytest.mark.parametrize(
    ("symmetry", "options"),
    [("general", ""), ("symmetric", "--keep all"), ("skew-symmetric", "--where 'value<9'")],
)
def test_a_stored_matrix_knows_its_zeros(folder, symmetry, options):
    (folder / "m.mtx").write_text(f"%%MatrixMarket matrix coordinate real {symmetry}\n{ENTRIES}")
    output(f"reach convert m.mtx -o 1.reach {options}")
    output("reach convert 1.reach -o 2.reach")
    for stored in "1.reach", "2.reach":
        for flags in "", "--keep-zeros":
            assert output(f"reach btf {stored} {flags}") == output(f"reach btf m.mtx {flags}")
        counts = [reachcli.read(stored, drop_zeros=drop).m for drop in (False, True)]
        assert counts == ([5, 4] if symmetry == "general" else [7, 5])
