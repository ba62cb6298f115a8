"""Builds the Go code into the Python package. pyproject.toml has the rest."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildGo(build_ext):
    def run(self) -> None:
        if shutil.which("go") is None:
            sys.exit("rectcheck is built with Go and a C compiler: put go on the PATH, or install a wheel")
        suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
        folder = "python" if self.inplace or self.editable_mode else self.build_lib
        library = Path(folder, "rectcheck", "librectcheck" + suffix).resolve()
        flags = ["-buildmode=c-shared", "-buildvcs=false", "-trimpath", "-ldflags=-s -w"]
        subprocess.run(
            ["go", "build", *flags, "-o", library, "./python/native"],
            env={**os.environ, "CGO_ENABLED": "1"},
            check=True,
        )
        library.with_suffix(".h").unlink()


class AnyPythonWheel(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """The library uses none of Python's C interface, so only the platform counts."""
        return "py3", "none", super().get_tag()[2]


setup(distclass=BinaryDistribution, cmdclass={"build_ext": BuildGo, "bdist_wheel": AnyPythonWheel})
