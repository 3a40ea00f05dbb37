"""On a real package, `check` breaks the contracts that import-linter breaks."""

import subprocess
import sys
from itertools import permutations
from pathlib import Path

import _pytest

import reachcli
from tests.docs.sessions import ROOT

PARTS = "_code", "_io", "config", "compat", "outcomes", "scope"


def contracts():
    """(our rule, their contract), for every pair of parts and for some triples."""
    for modules in [*permutations(PARTS, 2), *list(permutations(PARTS, 3))[::7]]:
        names = [f"_pytest.{part}" for part in modules]
        sets = [f'regex("^{name}(\\.|$)")' for name in names]
        if len(names) == 2:
            theirs = f"source_modules = {names[:1]}\nforbidden_modules = {names[1:]}"
            yield {"from": sets[0], "to": sets[1]}, f"type = 'forbidden'\n{theirs}"
        else:
            yield {"layers": sets}, f"type = 'layers'\nlayers = {names}"


def test_the_same_contracts_are_broken(tmp_path):
    rules, config = [], "[tool.importlinter]\nroot_package = '_pytest'\n"
    for number, (rule, contract) in enumerate(contracts()):
        rules.append({"name": f"rule{number}", **rule})
        config += f"[[tool.importlinter.contracts]]\nname = 'rule{number}'\n{contract}\n"
    (tmp_path / "pyproject.toml").write_text(config)
    linter = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    report = subprocess.run(linter, cwd=tmp_path, capture_output=True, text=True).stdout
    verdicts = [line.split() for line in report.splitlines() if line.endswith(("KEPT", "BROKEN"))]

    with open(tmp_path / "imports.csv", "w") as file:
        lister = [sys.executable, ROOT / "data/imports.py", Path(_pytest.__file__).parent]
        subprocess.run(lister, stdout=file, check=True)
    broken = [rule.name for rule in reachcli.check(reachcli.read(tmp_path / "imports.csv"), rules)]
    assert len(verdicts) == len(rules) > len(broken) > 0
    assert broken == [name for name, verdict in verdicts if verdict == "BROKEN"]
