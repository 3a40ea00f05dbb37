"""Compile every .pyx file of the package, with OpenMP where the compiler has it.

REACH_OPENMP=0 builds serially, and REACH_OPENMP=1 makes a missing OpenMP an error.
REACH_CHECKED=1 turns on Cython's bounds checks and the kernels' assertions.
"""

import os
import re
import sys
import sysconfig
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, LinkError

CHECKED = os.environ.get("REACH_CHECKED") == "1"
GENERATED = "build/checked" if CHECKED else "build/cython"
# One copy of Cython's memoryview code serves all modules: less to compile and to load.
SHARED = "reachcli.core._shared"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "binding": False,
    # Signatures that `inspect` can read, so that stubtest sees the parameters too.
    "embedsignature": True,
    "embedsignature.format": "clinic",
    "auto_pickle": False,
    # The kernels run without the GIL anyway, and no module has state that it would protect.
    "freethreading_compatible": True,
    "show_performance_hints": not CHECKED,
}
# (compiler flags, linker flags) for GCC and LLVM, then for Apple's clang with libomp: on the
# compiler's own search path, or where Homebrew keeps it.
OPENMP_FLAGS = [(["-fopenmp"], ["-fopenmp"]), (["-Xpreprocessor", "-fopenmp"], ["-lomp"])] + [
    (["-Xpreprocessor", "-fopenmp", f"-I{home}/include"], [f"-L{home}/lib", "-lomp"])
    for home in ("/opt/homebrew/opt/libomp", "/usr/local/opt/libomp")
    if Path(home).is_dir()
]
OPENMP_PROBE = "#include <omp.h>\nint main(void) { return omp_get_max_threads() < 1; }\n"


class BuildWithOpenMP(build_ext):
    def run(self) -> None:
        if self.editable_mode:
            # Share the folders of `build_ext --inplace`, so that neither compiles it all again.
            tag = f"{sysconfig.get_platform()}-{sys.implementation.cache_tag}"
            self.build_lib, self.build_temp = f"build/lib.{tag}", f"build/temp.{tag}"
        # Only now, so that making an sdist or reading the metadata translates nothing.
        translated = cythonize(
            self.extensions,
            build_dir=GENERATED,
            nthreads=os.cpu_count(),
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
        )
        by_name = {module.name: module for module in translated}
        for module in self.extensions:
            vars(module).update(vars(by_name[module.name]))
            module.depends = sorted(headers(module.sources))
        super().run()

    def build_extensions(self) -> None:
        compiling, linking = self.openmp_flags()
        # File times do not show that the last build had other flags.
        flags = repr([compiling, CHECKED, os.environ.get("CFLAGS")])
        stamp = Path(self.build_temp, "flags")
        if stamp.exists() and stamp.read_text() != flags:
            self.force = True
            stamp.write_text("unfinished")
        for extension in self.extensions:
            extension.extra_compile_args = [*extension.extra_compile_args, *compiling]
            extension.extra_link_args = [*extension.extra_link_args, *linking]
        super().build_extensions()
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.write_text(flags)

    def openmp_flags(self) -> tuple[list[str], list[str]]:
        wanted = os.environ.get("REACH_OPENMP")
        for compiling, linking in OPENMP_FLAGS if wanted != "0" else []:
            if self.links(compiling, linking):
                return compiling, linking
        if wanted == "1":
            sys.exit("reach: this compiler has no OpenMP; install libgomp or libomp")
        print("reach: building without OpenMP, so all work runs on one thread", file=sys.stderr)
        return [], []

    def links(self, compiling: list[str], linking: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text(OPENMP_PROBE)
            extra = os.environ.get("LDFLAGS", "").split()
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=compiling)
                self.compiler.link_executable(
                    objects, "probe", folder, extra_postargs=[*extra, *linking]
                )
            except (CompileError, LinkError):
                return False
        return True


def headers(sources: list[str]) -> set[str]:
    """The files of csrc/ that these C files include, directly or not."""
    texts = (Path(source).read_text() for source in sources)
    names = {name for text in texts for name in re.findall(r'#include "(\w+\.h)"', text)}
    found = [f"csrc/{name}" for name in names if Path("csrc", name).exists()]
    return {*found, *headers(found)} if found else set()


def extension(name: str, *sources: str) -> Extension:
    return Extension(
        name,
        list(sources),
        include_dirs=["csrc"],
        extra_compile_args=["-g", "-UNDEBUG"] if CHECKED else ["-O3", "-g0", "-DNDEBUG"],
    )


# Cython's worker processes may import this file.
if __name__ == "__main__":
    modules = [
        extension(".".join(path.with_suffix("").parts), str(path))
        for path in sorted(Path("reachcli").rglob("*.pyx"))
    ]
    setup(
        cmdclass={"build_ext": BuildWithOpenMP},
        options={"build_ext": {"parallel": os.cpu_count()}},
        ext_modules=[extension(SHARED), *modules],
    )
