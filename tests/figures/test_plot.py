import numpy as np
import pytest
from matplotlib.figure import Figure

import arithsum as A


@pytest.fixture
def ax():
    return Figure().add_subplot()


@pytest.mark.parametrize("name", A.plot.__all__)
def test_every_figure_is_labelled_and_readable_in_grey(ax, name):
    assert getattr(A.plot, name)(ax) is ax
    assert all([ax.get_xlabel(), ax.get_ylabel()])
    named = [line for line in ax.lines if not line.get_label().startswith("_")]
    assert len({(line.get_linestyle(), line.get_marker()) for line in named}) == len(named)


def test_the_bounds_are_the_computed_ones(ax):
    ends = [line.get_ydata()[-1] for line in A.plot.bounds(ax).lines]
    assert ends == pytest.approx([8 / 9, 0.865319, 0.800819, 0.800387, 0.799957, 0.8], abs=1e-6)


def test_lorenz_curves_run_from_q_to_p(ax):
    curves = [line.get_ydata() * 9 for line in A.plot.lorenz(ax, [2, 3, 2, 2]).lines]
    assert np.allclose(curves, [[0, 4, 7, 8, 9], [0, 3, 6, 8, 9], [0, 3, 5, 7, 9]])


@pytest.mark.parametrize(
    ("words", "name", "start"),
    [
        ("entropy", "a.png", b"\x89PNG"),
        ("clumpy --m 7", "a.SVG", b"<?xml"),
        ("lorenz --p 1 1 --q 2", "a.pdf", b"%PDF"),
    ],
)
def test_the_command_writes_the_same_bytes_each_time(cli, tmp_path, words, name, start):
    contents = []
    for _ in range(2):
        assert cli("plot", *words.split(), "-o", tmp_path / name).status == 0
        contents.append((tmp_path / name).read_bytes())
    assert contents[0] == contents[1]
    assert contents[0].startswith(start)


@pytest.mark.parametrize(
    ("words", "name"),
    [("entropy", "a.txt"), ("entropy --m 3", "a.png"), ("lorenz --p 0 0", "a.png")],
)
def test_a_failed_figure_leaves_the_old_file(cli, tmp_path, words, name):
    (tmp_path / name).write_text("precious")
    assert cli("plot", *words.split(), "-o", tmp_path / name).status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_a_size_in_the_place_of_the_axis():
    with pytest.raises(TypeError, match="m=4"):
        A.plot.staircase(4)
