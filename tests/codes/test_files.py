import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import codes

import arithsum as A

DATA = Path(__file__).parent / "data"
AWKWARD = [["=1+1", "'x"], [" a,b", ""]], [["007", '"é"'], ["#", "-"]]
ROWS = [
    (node, f"{x:02b}"[::-1], f"{x3:02b}"[::-1], f"L{table[x, x3]}")
    for node, table in enumerate(codes.split_tables(2), 1)
    for x, x3 in np.ndindex(4, 4)
]


def text(row="{},{},{},{}", header="node,x,x3,label", rows=ROWS, end="\n"):
    return end.join([header, *(row.format(*cells) for cells in rows), ""])


def tables(code):
    return code.z1.tolist(), code.z2.tolist()


@pytest.fixture
def load(tmp_path):
    def load(content, encoding="utf-8", **choices):
        (tmp_path / "code.csv").write_bytes(content.encode(encoding))
        return A.Code.load(tmp_path / "code.csv", **choices)

    return load


@pytest.mark.parametrize("name", ["code.npz", "code.CSV"])
def test_any_text_survives_saving(tmp_path, name):
    A.Code(*AWKWARD).save(tmp_path / name)
    assert tables(A.Code.load(tmp_path / name)) == AWKWARD
    assert b",=" not in (tmp_path / name).read_bytes()


def test_npz_keeps_integers_and_tuples(tmp_path):
    original = [[(0, 1), ()], [None, ("a", (10**30, 0.5))]], [[-5, 2**62], [0, 0]]
    A.Code(*original).save(tmp_path / "code.npz")
    assert tables(A.Code.load(tmp_path / "code.npz")) == original


@pytest.mark.parametrize("alphabet", [2, 12])
def test_csv_keeps_codewords(tmp_path, alphabet):
    code = A.TypicalSetScheme(4, 0, alphabet).to_code()
    code.save(tmp_path / "code.csv")
    assert A.Code.load(tmp_path / "code.csv").stopping_time(alphabet) == code.stopping_time(
        alphabet
    )


def test_files_of_format_1_still_open():
    assert tables(A.Code.load(DATA / "format-1.csv")) == AWKWARD
    assert tables(A.Code.load(DATA / "format-1.npz")) == ([[(0, 1), "a"], [2, 2]], [[0, 1], [1, 2]])


@pytest.mark.parametrize(
    ("labels", "name", "error"),
    [
        ([1, "1"], "code.csv", ValueError),
        ([1, "a "], "code.csv", ValueError),
        ([1, frozenset()], "code.npz", TypeError),
        ([0, 1], "code.txt", ValueError),
    ],
)
def test_a_failed_save_loses_nothing(tmp_path, labels, name, error):
    (tmp_path / name).write_text("precious")
    with pytest.raises(error):
        A.Code([[0, 0], [1, 1]], [labels, labels]).save(tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "content",
    [
        text(end="\r\n"),
        text("{};{};{};{};;", "My code: node x x3 label\n;;\nNode;X;X3;Label", end="\n\n"),
        text("{3}\t{2}\tnote\ts{0}\t{1}", " LABEL \tx_3\tremark\tnode\tx"),
        text('"{}", "{}", "{}", "{}"', rows=ROWS[::-1] + ROWS[:3]),
        text('{}.0,\'{},="{}",{}'),
        text("  {}   {} {}  {}", "node x x3 label"),
        text("| {} | {} | {} | {} |", "| node | x | x3 | label |\n|--|--|--|--|"),
        text(rows=[(node, int(x), int(x3), label) for node, x, x3, label in ROWS]),
        text() + "# the same again\n" + text(),
        text("{},0b{},0b{},{} # a comment, with a comma") + "#1,00,00,L9\n# node 2, Huffman\n",
        text(header="# node,x,x3,label"),
        text('"r{0}{1}{2}" {0} "{1}" "{2}" "{3}"', '"node" "x" "x3" "label"'),
        text('{},{},{},{},"two\nlines"', '"An open quote\nnode,x,x3,label,note'),
    ],
    ids=range(13),
)
def test_csv_as_people_save_it(load, content, encoding):
    expected = tuple([[f"L{z}" for z in row] for row in t] for t in codes.split_tables(2))
    assert tables(load(content, encoding)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(rows=ROWS[:-2] + ROWS[-1:]), "node 2, x = 11, x3 = 01 is missing"),
        (text() + "1,10,01,other", "line 34: node 1, x = 10, x3 = 01 has the label 'other'"),
        (text() + "3,10,01,L1", "line 34: node must be 1 or 2"),
        (text() + "1,12,01,L1", "line 34: x must be bits"),
        (text() + "1,10,01", "line 34: the column label is empty"),
        (text() + "1,10,01,0,5", "line 34: there are more cells"),
        (text() + '1,10,01,"L1', "line 34: the quote"),
        (text().replace("L0", "#N/A"), "line 2: .*missing value"),
        (text().replace("L0", "NA").replace("L", ""), "line 2: .*missing value"),
        (text().replace("L0", "1.23457E+11"), "line 2: .*rounded"),
        (text(header="n,a,b,z"), "--columns n,a,b,z"),
        (text(header=""), "--columns 1,2,3,4"),
        ("1,00,00,L0\n" + text(), "line 1 looks like data"),
        (text().replace(",L", ",Block # "), "--comments or --no-comments"),
        (text() + f"1,{'1' * 40},01,L1", "line 34: .*limit"),
        (text(header="node,x,label"), "no header with the columns node, x, x3, label"),
        (text(header="node,x,x3,label,x"), "two columns are named x"),
        (text(rows=[]), "no rows"),
        ("# arithsum code, format 2\n" + text(), "upgrade"),
        (text(rows=[(n, int(x), int(x3), int(x)) for n, x, x3, _ in ROWS]), "labels may have too"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_csv_file_is_explained(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content, "cp1252")


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"z1": np.eye(2)}, "no array z2"),
        ({"z1": np.eye(2, dtype=object), "z2": np.eye(2)}, "pickled"),
        ({"format_version": 2}, "upgrade"),
        ({"z1": np.eye(2, dtype=int), "labels1": b"[1]"}, "outside labels1"),
        ({"z1": np.eye(3), "z2": np.eye(3)}, "shape"),
        ({"format_version": np.zeros((3 * 10**7, 0))}, "empty"),
        ({"format_version": [1, 1]}, "one number"),
        ({"z1": np.eye(2, dtype=int), "labels1": b"[{}, 1]"}, "hashable"),
    ],
)
def test_a_bad_npz_file_is_explained(tmp_path, arrays, message):
    np.savez(tmp_path / "code.npz", **arrays)
    with pytest.raises(ValueError, match=f"code.npz.*{message}"):
        A.Code.load(tmp_path / "code.npz")


@pytest.mark.parametrize("shape", [(2**20, 2**20), (2**70, 0), (-(2**40), -(2**40))])
def test_an_archive_is_judged_by_its_headers(tmp_path, shape):
    header = io.BytesIO()
    fields = {"descr": "<i8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(header, fields)
    with zipfile.ZipFile(tmp_path / "code.npz", "w") as archive:
        archive.writestr("z1.npy", header.getvalue())
    with pytest.raises(ValueError, match=r"limit|shape"):
        A.Code.load(tmp_path / "code.npz")
    (tmp_path / "code.npz").write_text("not an archive")
    with pytest.raises(ValueError, match="damaged"):
        A.Code.load(tmp_path / "code.npz")


def test_lost_zeros_matter_for_codewords_in_any_base_but_not_for_integers(load):
    def without_zeros(write):
        return text(rows=[(n, int(x), int(x3), write(int(z[1:]))) for n, x, x3, z in ROWS])

    assert A.check_code(load(without_zeros(lambda z: z + 5))).zero_error
    with pytest.raises(ValueError, match="labels may have too"):
        load(without_zeros(lambda z: np.base_repr(z, 3)))


def test_saving_over_a_file_keeps_its_permissions(tmp_path):
    path = tmp_path / "code.npz"
    path.touch(0o600)
    before = path.stat().st_mode
    A.Code(*AWKWARD).save(path)
    assert path.stat().st_mode == before


SHORT = (
    "node,x,x3,label\n1,0,0,0\n1,0,1,0\n1,1,0,1\n1,1,1,1\n2,0,0,{}\n2,0,1,{}\n2,1,0,{}\n2,1,1,{}\n"
)
OURS = "# arithsum code, format 1\n"


@pytest.mark.parametrize(
    ("cells", "labels"),
    [
        (["0", "1", "1", "0 # last"], ["0", "1", "1", "0"]),
        (["0", "1", "1", "0 #last"], ["0", "1", "1", "0"]),
        (["0", "1", "1", '"0 # last"'], ["0", "1", "1", "0 # last"]),
        (["B #0", "B #1", "B #1", "B #2"], ["B #0", "B #1", "B #1", "B #2"]),
        (["#", "#1", "#1", "none"], ["#", "#1", "#1", "none"]),
        (["0", "1", "1.0", "0.0"], ["0", "1", "1", "0"]),
        (["0", "01", "1", "00"], ["0", "01", "1", "00"]),
        (["1.000000000000000000e+01", "1", "1", "0"], ["10", "1", "1", "0"]),
        (["a", "e\u0301", "é", "b"], ["a", "é", "é", "b"]),
    ],
)
def test_which_cells_are_one_label(load, cells, labels):
    assert load(SHORT.format(*cells)).z2.ravel().tolist() == labels


@pytest.mark.parametrize(
    ("mark", "cells", "message"),
    [
        (OURS, ["0", "1", "1", "0 # last"], "line 10: .*kept whole"),
        (OURS, ["a", "e\u0301", "é", "b"], "line 9: .*look alike"),
        ("", ["0.5", "0.50", "a", "b"], "line 7: .*look alike"),
        ("", ["a b", "a  b", "a", "b"], "line 7: .*look alike"),
    ],
)
def test_doubtful_labels_are_kept_with_a_warning(load, mark, cells, message):
    with pytest.warns(UserWarning, match=message):
        assert load(mark + SHORT.format(*cells)).z2.ravel().tolist() == cells


def test_any_code_page_keeps_labels_apart(load):
    for encoding, cells in [("cp1252", "éèèê"), ("cp1251", "абба"), ("gbk", "零一一二")]:
        found = load(SHORT.format(*cells), encoding).z2.ravel().tolist()
        assert list(map(found.index, found)) == list(map(cells.index, cells))


def test_labels_that_begin_a_line_with_a_hash(load):
    code = load(text("{3},{0},{1},{2}", "label,node,x,x3").replace("L", "#"))
    assert code.z1[3, 3] == "#5"


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        (text(header="n,a,b,z"), {"columns": ["n", "a", "b", "z"]}),
        (text("{3},{0},{1},{2}", "z,n,a,b"), {"columns": [2, 3, 4, 1]}),
        (text(header=""), {"columns": "1,2,3,4"}),
        (text("{}:{}:{}:{}", "node:x:x3:label"), {"delimiter": ":"}),
        ("1,00,00,L9\n" + text(), {"skip": 1}),
        (OURS + text("{},{},{},{} # ours"), {"comments": True}),
    ],
    ids=range(6),
)
def test_the_user_overrules_a_guess(load, content, choices):
    assert tables(load(content, **choices)) == tables(load(text()))


@pytest.mark.parametrize("name", ["code.npz", "code.csv"])
def test_long_labels_are_saved_and_loaded(tmp_path, name):
    labels = ["a" * 200_000, 10**5000], [(10**5000, 1), 0]
    A.Code([[0, 0], [1, 1]], labels).save(tmp_path / name)
    digits = "1" + "0" * 5000
    expected = labels if name == "code.npz" else ([labels[0][0], digits], [f"{digits} 1", "0"])
    assert A.Code.load(tmp_path / name).z2.tolist() == list(expected)


@pytest.mark.filterwarnings("ignore:.*the label")
@given(st.lists(st.text("#'\",;| 01.eé\u0301NA-=", max_size=5) | st.text(), min_size=8, max_size=8))
@settings(max_examples=300)
def test_what_we_save_we_load(tmp_path_factory, labels):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    original = tuple(np.array(labels, object).reshape(2, 2, 2).tolist())
    try:
        A.Code(*original).save(path)
    except ValueError:
        assert any(label.endswith(" ") or not label.isprintable() for label in labels)
    else:
        assert tables(A.Code.load(path)) == original
