import dataclasses
import pickle
import sys

import pytest

import arithsum as A


def test_a_region_has_only_its_polygons_as_fields():
    region = A.Problem.builtin("xor").rate_region()
    assert dataclasses.asdict(region) == {"inner": ((1, 1),), "outer": ((1, 1),)}
    assert not dataclasses.replace(region, inner=((3, 3),)).meet


def test_a_pickled_region_keeps_its_proof():
    region = A.Problem.builtin("xor", [0.5000001] * 3).rate_region()
    assert A.RateRegion(region.inner, region.outer).meet
    assert not pickle.loads(pickle.dumps(region)).meet


def test_a_bound_that_is_left_out_is_blamed_on_the_caller(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)
    problem = A.Problem.builtin("max")
    for method in (problem.rate_region, problem.sum_rate_lower_bound):
        with pytest.warns(UserWarning, match="left out") as caught:
            method()
        assert caught[0].filename == __file__
