"""What compilers other than the one in use make of the C++ headers."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

ENGINE = Path(__file__).resolve().parents[2] / "nx_forcecd" / "_engine"
LOOPS = """
#include "pool.h"
#include "qmr.h"
#include "ward.h"
using namespace forcecd::portable;
auto keep_attract = attract;
auto keep_step = step;
auto keep_price = forcecd::ward::price;
auto keep_repel = repel;
auto keep_repel_batch = repel_batch;
"""

pytestmark = pytest.mark.skipif(not ENGINE.exists(), reason="it reads the source")


def compiled(compiler, source, *flags):
    if not shutil.which(compiler):
        pytest.skip(f"it needs {compiler}")
    folders = [f"-I{ENGINE / name}" for name in ("forces", "hierarchy", "runtime")]
    command = [compiler, "-std=c++17", *folders, *flags, "-x", "c++", "-"]
    done = subprocess.run(command, input=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_msvc_is_given_standard_cpp():
    # The standard library needs GCC's extensions, so it is read before they are taken away.
    ours = "\n".join(path.read_text("utf-8") for path in ENGINE.rglob("*.h"))
    standard = "\n".join(re.findall(r"#include <\w+>", ours))
    extensions = "__attribute__ __asm__ __builtin_cpu_supports __builtin_prefetch _Pragma"
    source = f"{standard}\n#undef __GNUC__\n#pragma GCC poison {extensions}\n{LOOPS}"
    compiled("g++", source, "-fsyntax-only", "-pedantic-errors")
    assert not re.findall(r"#pragma (?!once).*", ours)


def test_the_force_loops_use_neon():
    assembly = compiled("aarch64-linux-gnu-g++", LOOPS, "-O2", "-fno-math-errno", "-S", "-o", "-")
    for loop, copies in {"attract_tiles": 2, "repel_lanes": 4, "repel_batch": 1}.items():
        bodies = re.findall(rf"^_Z\w*{loop}\S*:$(.*?)\.cfi_endproc", assembly, re.M | re.S)
        assert len(bodies) == copies
        for body in bodies:
            assert {"fmla", "fdiv", "fsqrt"} <= set(re.findall(r"\t(\w+)\tv\d+\.4s", body))
            # Attraction also sums each node's stiffness, which is one number.
            scalar = "fsqrt" if loop == "attract_tiles" else "fmadd|fsqrt"
            assert not re.findall(rf"\t(?:{scalar})\ts\d+", body)
