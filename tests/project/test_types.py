"""What a user's type checker sees of the installed package."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).with_name("user_script.py").read_text("utf-8")
IGNORE = re.compile(r"  # type: ignore\[(.+)\]")


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    """Strict mypy's errors in a script, from a folder where none of our settings apply."""
    folder = tmp_path_factory.mktemp("user")

    def run(script):
        (folder / "script.py").write_text(script, "utf-8")
        command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "script.py"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        found = [line for line in done.stdout.splitlines() if ": error: " in line]
        assert done.returncode == bool(found), done.stdout + done.stderr
        return found

    return run


def test_the_script_passes(errors):
    assert errors(SCRIPT) == []


def test_each_mistake_is_flagged_and_nothing_else(errors):
    lines = enumerate(SCRIPT.splitlines(), 1)
    marked = {(str(n), mark[1]) for n, line in lines if (mark := IGNORE.search(line))}
    flagged = errors(IGNORE.sub("", SCRIPT))
    assert marked
    assert {re.match(r"script.py:(\d+):.*\[(.+)\]$", line).groups() for line in flagged} == marked
