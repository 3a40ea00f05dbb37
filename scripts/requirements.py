"""Print what pyproject.toml needs to build and run, and for the named extras.

With this list the Makefile fills an environment without compiling the package. With --floors,
the package's own needs and those of the extras are held to the oldest releases that they allow.
"""

import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
project = settings["project"]
names = [name for name in sys.argv[1:] if name != "--floors"]
extras = [line for name in names for line in project["optional-dependencies"][name]]
needs = [*project["dependencies"], *extras]
if "--floors" in sys.argv:
    needs = [line.replace(">=", "==", 1) for line in needs]
print(*settings["build-system"]["requires"], *needs, sep="\n")
