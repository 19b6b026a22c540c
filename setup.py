"""Build the Cython modules. All other settings are in pyproject.toml."""

import gc
import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

DEBUG = os.environ.get("WTTGA_DEBUG") == "1"
# One wheel serves every Python from 3.11 on; free-threaded Python has no stable ABI.
STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")
BUILD_FOLDER = "build/debug" if DEBUG else "build/release"

if sys.platform == "win32":
    compile_flags, link_flags = ["/O2", "/fp:precise"], []
else:
    # Fused multiply-add would round differently on different processors.
    compile_flags, link_flags = ["-O3", "-g0", "-ffp-contract=off"], []
    if DEBUG:
        link_flags = ["-fsanitize=address,undefined,float-cast-overflow"]
        compile_flags += ["-O1", "-g", "-fno-wrapv", "-fno-sanitize-recover=all", *link_flags]
        compile_flags += ["-DWTTGA_DEBUG=1"]


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        flags = []
        if sys.platform == "linux" and not DEBUG:
            # In a unit this large, gcc would else stop inlining even the timing rule.
            flags += ["--param=inline-unit-growth=100", "--param=max-inline-insns-single=400"]
        if sys.platform == "linux" and platform.machine() == "x86_64":
            # Many Intel processors are slow on jumps that cross a 32-byte boundary.
            flags.append("-Wa,-mbranches-within-32B-boundaries")
        for flag in filter(self.accepts, flags):
            for extension in self.extensions:
                extension.extra_compile_args.append(flag)
        super().build_extensions()

    def accepts(self, flag: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            command = [
                *self.compiler.compiler_so,
                flag,
                "-Werror",
                "-xc",
                "-c",
                "-",
                "-o",
                f"{folder}/empty.o",
            ]
            return subprocess.run(command, input=b"", capture_output=True).returncode == 0


extensions = [
    Extension(
        f"wttga.{name}",
        [f"src/wttga/{name}.pyx"],
        include_dirs=["src/wttga/_base", "src/wttga/_local_search"],
        depends=[header.as_posix() for header in sorted(Path("src").rglob("*.h"))],
        define_macros=[("Py_LIMITED_API", "0x030B0000")] if STABLE_ABI else [],
        py_limited_api=STABLE_ABI,
        extra_compile_args=list(compile_flags),
        extra_link_args=link_flags,
    )
    for name in ("_core", "capi")
]

if __name__ == "__main__":
    gc.set_threshold(100_000, 50, 1000)  # Cython's trees are large, and live to the end.
    modules = cythonize(
        extensions,
        build_dir=BUILD_FOLDER,
        include_path=["src"],
        compiler_directives={
            "language_level": 3,
            "boundscheck": DEBUG,
            "initializedcheck": DEBUG,
            "wraparound": False,
            "cdivision": True,
            "autotestdict": False,
            "auto_pickle": False,
            "freethreading_compatible": True,
            "emit_code_comments": DEBUG,
        },
    )
    setup(
        cmdclass={"build_ext": BuildExtensions},
        ext_modules=modules,
        options={
            "build": {"build_base": BUILD_FOLDER},
            "bdist_wheel": {"py_limited_api": "cp311"} if STABLE_ABI else {},
        },
    )
