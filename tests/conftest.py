import subprocess
import sys
import textwrap
from typing import NamedTuple

import narrow_integers
import numpy as np
import pytest
from hypothesis import settings

from arithsum import _simd
from arithsum._cli import main

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def pytest_addoption(parser):
    parser.addoption("--int32", action="store_true", help="run every test with int32_default")


@pytest.fixture
def int32_default():
    """Give arithsum the 32-bit default integer of NumPy 1.26 on Windows."""
    with narrow_integers.imitated():
        yield


@pytest.fixture(autouse=True)
def _int32_option(request):
    if request.config.getoption("--int32", False):
        request.getfixturevalue("int32_default")


@pytest.fixture
def rng():
    return np.random.default_rng(2016)


@pytest.fixture(params=_simd.available_paths())
def vector_path(request, monkeypatch):
    """Run a test on every path that this CPU has."""
    monkeypatch.setenv("ARITHSUM_SIMD", request.param)
    return request.param


@pytest.fixture
def cli(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def python():
    """Run a script in a new interpreter, and return what it prints."""

    def run(script):
        command = [sys.executable, "-c", textwrap.dedent(script)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run
