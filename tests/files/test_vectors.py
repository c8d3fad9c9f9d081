from fractions import Fraction

import pytest

from arithsum._files.dialect import Dialect
from arithsum._files.vectors import read_vector

VECTOR = [Fraction(1, 2), Fraction(1, 4), 3, Fraction(1, 3)]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", column=None, **dialect):
        path = tmp_path / "p.txt"
        path.write_bytes(text.encode(encoding))
        return read_vector(path, column, Dialect(**dialect)).values.tolist()

    return read


@pytest.mark.parametrize(
    "text",
    [
        "0.5 0.25 3 1/3",
        "0.5,.25,3,1/3,,\n",
        "[0.5, 25e-2,\n 3., 1/3]",
        "p = np.array([0.5, 0.25, 3, 1/3])",
        "Table 1\n2016 results\nweight\n0.5\n0.25\n3\n1/3",
        "50%\t0,25\t3\t1/3",
        "0,5;0,25;3;1/3",
        "0,5 0,25 3 1/3",
        '"0,5","0,25","3","1/3"',
        "0,5\r\n0,25\r\n\r\n3\r\n1/3\r\n;;\r\n\x1a",
        "0.5\r0.25\r3\r1/3",
        'Weights for 2016\n\n"p"\n"0.5"\n 0.25\u00a0\n# a comment\n+3 # another\n1/3',
        "sep=;\na;b;c;d\n0.5;0.25;３;1/3",
    ],
)
def test_as_people_write_them(read, text):
    assert read(text) == VECTOR


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    assert read("Größe\r\n0.5\r\n0.25\r\n3\r\n1/3\r\n", encoding) == VECTOR


def test_long_and_negative_numbers(read):
    assert read("−2 " + "9" * 5000) == [-2, 10**5000 - 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no numbers"),
        ("p\n", "no numbers"),
        ("3 2 x 2", "line 1: 'x' is not a number"),
        ("3x\n2\n", "line 1"),
        ("nan\n2\n", "line 1: 'nan'"),
        ("p\nN/A\n2\n", "line 2"),
        ("p\n~3\n2\n", "line 2"),
        ("p\napprox. 3\n2\n", "line 2"),
        ("p,q\n3,4\n2,3\n2,1\n", "line 2: there are 2 columns.*--column"),
        ("Jan-02\n0.25\n0.25\n", "line 1"),
        ("p1=0.5\n0.25\n0.25\n", "line 1"),
        ("Table 1\n3\n2\n", "line 1.*put # before it"),
        ("#N/A\n2\n", "line 1"),
        ("1\n#DIV/0!\n2", "line 2"),
        ("1\n1/0\n", "line 2"),
        ("1\n1e999999999\n", "line 2"),
        ("1\n2\nTotal 3\n", "line 3"),
        ("1;;2", "empty"),
        (",5\n,25", "line 1"),
        ("1 2\n3 4\n", "one row or one column"),
        ("1,234;5,678\n", "thousands"),
        ("0,4\n1,3\n2,1\n", "2 columns.*--decimal"),
        ("p\n0,4\n1,3\n2,1\n", "2 columns"),
        ("5,3\n4,2\n6,2\n", "2 columns"),
        ("sep=,\n0,3\n0,2\n", "2 columns"),
        ("# a,b\n0,3\n0,2\n", "2 columns"),
        ("My counts\n5 3\n4 2\n", "2 columns"),
        ("1,234\n5,678\n", "2 columns"),
        ("id,p\n1,$3\n2,$2\n", "2 columns"),
        ("id,p\n1,NA\n2,NA\n", "2 columns"),
        ("0.5;0,5\n", "line 1.*decimal points too"),
        ("0.5\n0,5\n", "line 2"),
        ("0,5, 0,25\n", "decimal marks or separators"),
        ("item 1,3\nitem 2,2\n", "decimal marks or separators"),
        ("[0,5, 0,25]", "decimal marks"),
        ("[1,2;3,4]", "2 columns"),
        ("[[1, 2], [3, 4]]", "2 columns"),
        ("[1 2 ... 9]", "'...' is not"),
        ("[1, null]", "'null' is not"),
        ('{"a": 1, "b": null}', "empty"),
        ('{"a": 1, "a": 2}', "twice"),
        ("1\u202f234 5\n", "not a number"),
        ('p\n3\n""\n2\n', "line 3: a cell is empty"),
        ('""\n3\n2\n', "line 1: a cell is empty"),
        ("a,b,c\n3,2,\n", "line 2: a cell is empty"),
        (",p\n0,3\n1,\n2,2\n", "line 3: a cell is empty"),
        ("a b c\nx 1 y\nx 2\n", "line 3 has 2 cells"),
        ("name,p\na,0,5\nb,0,25\n", "columns"),
        ("p1 0.3\n0.25\n", "line 1"),
        ("first weight: 0.3\n0.25\n", "line 1"),
        ("-\n3\n2\n", "line 1"),
        ("3\n2\n-\n", "line 3"),
        ("3\n---\n2\n", "line 2"),
        ("(3)\n2\n", "line 1"),
        ("nan,2,2\n", "line 1"),
        ("1" * 200_000, "limit"),
        ("PK\3\4\0\0\0\0\0\0", "not a text file"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_wrong_or_ambiguous_is_named(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        ",count\n5,3\n4,2\n6,2\n7,2\n",
        '"","x"\n"1",3\n"2",2\n"3",2\n"4",2\n',
        '"","V1","V2","V3","V4"\n"1",3,2,2,2\n',
        '"V1" "V2" "V3" "V4"\n"1" 3 2 2 2\n',
        '"x"\n"1" 3\n"2" 2\n"3" 2\n"4" 2\n',
        '"x"\n"1" 3,0\n"2" 2\n"3" 2\n"4" 2\n',
        "[1] 3 2 2 2\n",
        "c(3, 2, 2, 2)",
        "weight,remark\n3,largest\n2,\n2,\n2,last\n",
        "city,n\nNew York,3\nSan Juan,2\nOslo,2\nLa Paz,2\n",
        "New York,3\nSan Juan,2\nOslo,2\nLa Paz,2\n",
        "a 3\nb 2\nc 2\nd 2\n",
        "count,3,2,2,2\n",
        "p = 3 2 2 2\n",
        "{3, 2, 2, 2}",
        "(3, 2, 2, 2,)",
        "p = [3; 2; 2; 2];",
        "My counts\n[[3]\n [2]\n [2]\n [2]]",
        "array([3, 2, 2, 2], dtype=int32)",
        "[np.int64(3), np.int64(2), Fraction(4, 2), np.float64(2.0)]",
        "My counts\n3 2 2 2\n",
        "My list of counts\n3 2 2 2\n",
        "Counts for 2016\n3 2 2 2\n",
        "My counts,,,\n3,2,2,2\n,,,\n",
        "Counts, sorted\n3\n2\n2\n2\n",
        ";;\n;p;\n;3;\n;2;\n;2;\n;2;\n",
        "| p |\n|--:|\n| 3 |\n| 2 |\n| 2 |\n| 2 |\n",
        "```\n3\n2\n2\n2\n```\n",
        "    p\n    _\n\n    3\n    2\n    2\n    2\n",
        'Counts\n""\np\n3\n2\n2\n2\n',
        "P(X=1)\n3\n2\n2\n2\n",
        "p\n3,0\n2,0\n2,0\n2,0\n",
        "3\u00a02\u00a02\u00a02",
        "Title" + "," * 20_000 + "\n3\n2\n2\n2\n",
    ],
    ids=lambda text: text[:30],
)
def test_labels_remarks_and_brackets_are_not_numbers(read, text):
    assert read(text) == [3, 2, 2, 2]


@pytest.mark.parametrize(
    ("text", "choices", "expected"),
    [
        ("5,3\n4,2\n", {"column": "2"}, [3, 2]),
        ("5,3\n4,2\n", {"decimal": ","}, [Fraction(53, 10), Fraction(21, 5)]),
        ("5,3\n4,2\n", {"delimiter": "none"}, [Fraction(53, 10), Fraction(21, 5)]),
        ("0,3\n0,2\n", {"delimiter": ",", "column": "2"}, [3, 2]),
        ("0,3\n0,2\n", {"column": "2"}, [3, 2]),
        ("a,B\n5,3\n4,2\n", {"column": "b"}, [3, 2]),
        ("# a b\n5 3\n4 2\n", {"column": "a"}, [5, 4]),
        ("1,234;5,678", {"decimal": "."}, [1234, 5678]),
        ("1.234,5;5.678", {"decimal": ","}, [Fraction(2469, 2), 5678]),
        ("Table 1\n3\n2\n", {"skip": 1}, [3, 2]),
        ("0\n3\n2\n", {"skip": 1}, [3, 2]),
    ],
)
def test_the_user_overrules_a_guess(read, text, choices, expected):
    assert read(text, **choices) == expected


def test_a_column_that_is_not_there(read):
    with pytest.raises(ValueError, match=r"--column takes one of \['a', 'b'\] or a number"):
        read("a,b\n5,3\n4,2\n", column="3")


def test_a_first_zero_may_be_the_header_of_pandas(read):
    with pytest.warns(UserWarning, match="line 1.*--skip 1"):
        assert read("0\n3\n2\n") == [0, 3, 2]
