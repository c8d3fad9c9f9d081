import json
from decimal import Decimal

import pytest

from arithsum._problems import block_bound


@pytest.fixture
def analyze(cli):
    def analyze(words):
        facts = json.loads(cli("analyze", *words.split(), "--format", "json").out, parse_float=str)
        return facts | {row["bound"].partition(", by")[0]: row["bits"] for row in facts["rows"]}

    return analyze


@pytest.mark.parametrize("p", ["0.5000001", "0.5" + "0" * 40 + "1"])
def test_a_value_just_below_a_whole_number_is_not_printed_as_it(analyze, p):
    found = analyze(f"xor --p {p}")
    assert found["edge"] == "0.999999999"
    assert found["clumpy, k = 1"] == found["clumpy, limit"] == found["coupled"] == "1.999999999"
    assert found["code"] == "2.000000000"


def test_a_value_just_above_a_whole_number_is_rounded_up(analyze):
    found = analyze("sum --p3 1e-30")
    assert (found["Theorem A"], found["code"]) == ("2.000000000", "2.000000001")


def test_rational_values_print_as_they_are(analyze):
    found = analyze("sum --k 1 2")
    assert found["clumpy, k = 1"] == found["Theorem A"] == found["code"] == "2.500000000"
    assert (found["clumpy, k = 2"], found["edge"]) == ("2.476409765", "1.000000000")
    found = analyze("xor --p3 0.3 --k 64")
    assert found["clumpy, k = 64"] == found["coupled"] == found["code"] == "2.000000000"


@pytest.mark.parametrize("problem", ["sum", "sum --p3 0.3", "sum mod 3", "xor --p3 1/7"])
def test_a_closed_gap_is_zero(analyze, problem):
    found = analyze(problem)
    assert (found["gap"], found["region_known"]) == ("0.000000000", True)


@pytest.mark.parametrize("problem", ["xor --p 0.5000001", "max --p 1e-12"])
def test_a_tiny_gap_is_not_a_known_region(analyze, problem):
    found = analyze(problem)
    assert (found["gap"], found["region_known"]) == ("0.000000001", False)


def test_beyond_the_exact_sum_the_digits_stay_true(analyze, monkeypatch):
    monkeypatch.setattr(block_bound, "_MOST_EXACT_TYPES", 0)
    assert analyze("sum")["clumpy, k = 1"] == "2.499999999"
    assert analyze("xor --p3 0.3")["clumpy, k = 1"] == "2.000000000"
    assert not Decimal(analyze("sum --p 1e-30")["clumpy, k = 1"]).is_signed()
