import json
from itertools import product

import numpy as np
import pandas as pd
import pytest

import arithsum as A

XOR = "x1,x2,x3,f\n0,0,0,0\n0,0,1,1\n0,1,0,1\n0,1,1,0\n1,0,0,1\n1,0,1,0\n1,1,0,0\n1,1,1,{}\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "f.csv"


def write(path, f, letters):
    rows = [(*x, f(*x)) for x in product(letters, repeat=3)]
    pd.DataFrame(rows, columns=["x1", "x2", "x3", "f"]).to_csv(path)


@pytest.mark.parametrize("cell", ["1 # odd", "1 #odd, really", "1.0", "TRUE", '"1"'])
def test_one_value_stays_one(path, cell):
    path.write_text(XOR.format(cell))
    assert A.Problem.load(path).sum_rate_lower_bound() == 2


@pytest.mark.parametrize("cell", ["NA", "<NA>", "NaN", "None", "NULL", "#N/A", ""])
def test_a_missing_value_is_refused(path, cell):
    path.write_text(XOR.format(cell))
    with pytest.raises(ValueError, match=r"line 9: .*(missing|empty)"):
        A.Problem.load(path)


@pytest.mark.parametrize("cell", ["X", "-", "?", "l"])
def test_a_word_among_numbers_is_a_value_with_a_warning(path, cell):
    path.write_text(XOR.format(cell))
    with pytest.warns(UserWarning, match="line 9.*don't care"):
        assert "3 values" in repr(A.Problem.load(path))


@pytest.mark.parametrize(
    "f",
    [
        lambda a, b, c: a + b + c,
        lambda a, b, c: np.exp(10j * np.pi * (a + b + c)),
        lambda a, b, c: (a + b + c, 1),
    ],
)
def test_values_that_rounding_has_split_are_refused(path, f):
    write(path, f, [0.1, 0.2, 0.3])
    with pytest.raises(ValueError, match=r"rounding alone|one value"):
        A.Problem.load(path)


def test_values_that_single_precision_has_split_get_a_warning(path):
    write(path, lambda a, b, c: a + b + c, np.float32([0.1, 0.2, 0.7]))
    with pytest.warns(UserWarning, match="rounding alone"):
        A.Problem.load(path)


def test_a_ruled_table_with_other_names(cli, path):
    path.write_text(
        XOR.format(1).replace("x1,x2,x3,f", "a,b,c,out\n__,__,__,_\n").replace(",", "  ")
    )
    assert "--columns a,b,c,out" in cli("analyze", path).err
    first, *rest = cli("analyze", path, "--columns", "a,b,c,out").out.splitlines()
    assert first.startswith(f"Read {path}: 8 rows from lines 4 to 11, columns a, b, c, out")
    assert rest == cli("analyze", "xor").out.splitlines()


def law(cli, *words):
    status, out, err = cli("analyze", "sum", "--p", *words, "--format", "json")
    assert status == 0
    return json.loads(out)["X1"], err


@pytest.mark.parametrize("words", [["0,25"], ["0,75", "0,25"], ["0.75,0.25"], ["25%"]])
def test_a_decimal_comma_in_a_probability(cli, words):
    assert law(cli, *words) == ("P(0) = 3/4, P(1) = 1/4", "")


def test_a_comma_that_can_be_read_both_ways(cli):
    found, warning = law(cli, "0,1")
    assert found == "P(1) = 1"
    assert "P(1) = 1; for P(1) = 0.1" in warning
    assert law(cli, "0,1", "--decimal", ",") == ("P(0) = 9/10, P(1) = 1/10", "")


@pytest.mark.parametrize("method", ["to_csv", "to_json"])
def test_the_row_labels_of_a_source_are_its_letters(cli, path, method):
    getattr(pd.Series([1, 1, 1, 0]).value_counts(normalize=True), method)(path)
    found, note = law(cli, path)
    assert found == "P(1) = 3/4, P(0) = 1/4"
    assert note.startswith(f"Read {path}: 2 numbers (0.75, 0.25)")
