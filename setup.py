"""Builds the C library with make, and puts it into the Python package.

CC, CFLAGS, CPPFLAGS, LDFLAGS and PORTABLE come from the environment, as for `make`.
"""
import os
import re
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

HEADER = Path("src/include/ecflux.h").read_text(encoding="utf-8")
VERSION: str = re.findall(r'#define ECF_VERSION "(.*)"', HEADER)[0]


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + ".so." + VERSION.split(".")[0]

    def build_extension(self, ext: Extension) -> None:
        # Relative, since make takes no spaces in a target, and the source's own path may have some.
        folder = os.path.relpath(self.build_temp)
        library = f"{folder}/libecflux.so.{VERSION}"
        jobs = len(os.sched_getaffinity(0))
        subprocess.run(["make", f"-j{jobs}", f"BUILD={folder}", "MPI=", "SANITIZE=", library],
                       check=True)
        target = self.get_ext_fullpath(ext.name)
        self.mkpath(os.path.dirname(target))
        self.copy_file(library, target)


class WheelForAnyPython(bdist_wheel):
    """ctypes loads the library, so the wheel is bound to a platform but not to one Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=VERSION, ext_modules=[Extension("ecflux.libecflux", sources=[])],
      cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython})
