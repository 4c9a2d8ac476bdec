"""Build every ``*.pyx`` kernel. All other settings are in pyproject.toml.

FORCECD_PORTABLE=1 leaves out the x86 vector paths.
FORCECD_SANITIZE=1 adds bounds checks and the address and undefined-behaviour sanitizers.
"""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PORTABLE = os.environ.get("FORCECD_PORTABLE") == "1"
SANITIZE = os.environ.get("FORCECD_SANITIZE") == "1"
PACKAGE = Path("nx_forcecd")

if sys.platform == "win32":
    compile_flags, link_flags = ["/O2", "/std:c++17"], []
else:
    link_flags = ["-pthread"]
    if SANITIZE:
        link_flags += ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    optimise = ["-O1", "-g"] if SANITIZE else ["-O2", "-g0"]
    # Neither errno nor wrapping integers are used, and both keep loops from being optimised.
    compile_flags = ["-std=c++17", "-fno-math-errno", "-fno-wrapv", "-Wno-psabi"]
    compile_flags += optimise + link_flags


def kernel(source: Path) -> Extension:
    """Describe the extension module of one Cython file."""
    headers = [*source.parent.glob("*.h"), *PACKAGE.glob("_engine/*.h")]
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        language="c++",
        include_dirs=[str(source.parent), str(PACKAGE / "_engine")],
        depends=sorted({str(header) for header in headers}),
        define_macros=[("FORCECD_PORTABLE", "1")] if PORTABLE else [],
        extra_compile_args=compile_flags,
        extra_link_args=link_flags,
    )


setup(
    ext_modules=cythonize(
        [kernel(source) for source in sorted(PACKAGE.rglob("*.pyx"))],
        build_dir="build/checked" if SANITIZE else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": SANITIZE,
            "initializedcheck": SANITIZE,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count() or 1}},
)
