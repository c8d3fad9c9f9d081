import tempfile
from pathlib import Path

import numpy as np
from harness import Job, Peer, Work

from arithsum._files.dialect import Dialect
from arithsum._files.vectors import read_vector

FOLDER = tempfile.TemporaryDirectory()


def on_a_column(read):
    def prepare(lines):
        path = Path(FOLDER.name, f"{lines}.txt")
        np.savetxt(path, np.random.default_rng(0).integers(10**6, size=lines), "%d")
        return Work(lambda: read(path), lines)

    return prepare


JOBS = [
    Job(
        "reading a column of 10^6 integers",
        on_a_column(lambda path: read_vector(path, None, Dialect()).values),
        10**6,
        [Peer("`np.loadtxt`", on_a_column(lambda p: np.loadtxt(p, np.int64)), 0.1, np.array_equal)],
        other_size=10**5,
    )
]
