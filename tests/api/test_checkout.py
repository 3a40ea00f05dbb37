import shutil
import subprocess
import sys
from pathlib import Path

import reachcli


def test_a_checkout_that_is_not_compiled_says_so(tmp_path):
    skipped = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(Path(reachcli.__file__).parent, tmp_path / "reachcli", ignore=skipped)
    command = [sys.executable, "-S", "-c", "import reachcli.core"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "is not compiled" in done.stderr and "pip install --editable ." in done.stderr
