"""Designs whose ends, bounds and goals are irrational."""

import json
from pathlib import Path

import pytest
import sympy

import symqsp

from ..support import altered, assert_refused


@pytest.mark.slow
def test_a_design_is_about_the_numbers_as_written():
    result = symqsp.design("sqrt(1/3 - x^2)", on="0:1/sqrt(3)", bound="1/sqrt(2)", error="pi/50")
    assert result.intervals == ((0, 1 / sympy.sqrt(3)),)
    assert (result.bound, result.goal) == (1 / sympy.sqrt(2), sympy.pi / 50)
    assert result.least_degree == result.degree
    assert result.defined
    assert not result.notes
    assert_refused(result, "intervals.0.1", "1/sqrt(3) + 1e-60")
    assert_refused(result, "goal", f"{result.document['error']} - pi*1e-60")


@pytest.mark.parametrize(
    ("target", "convention"), [("exp(2 i x)/2", "gqsp"), ("exp(x)/3", "wx"), ("x^2", "zy")]
)
def test_each_kind_of_circuit_takes_exact_numbers(target, convention):
    bound = None if convention == "zy" else "pi/4"
    result = symqsp.design(
        target, on="-1/e:pi/4" if bound else "0:pi/4", bound=bound, error="e^-5", convention=convention
    )
    assert result.error < result.goal == sympy.exp(-5)


def test_a_table_keeps_a_design_only_for_the_same_numbers(tmp_path):
    jobs, kept = tmp_path / "jobs.csv", tmp_path / "kept"
    jobs.write_text("target,on,error,bound\nsin(x)/2,0:3 sqrt(3)/8,pi/1000,1/sqrt(2)\n")
    (row,) = symqsp.design(table=jobs, keep=kept).rows
    assert symqsp.load(row.document).intervals == ((0, 3 * sympy.sqrt(3) / 8),)
    path = Path(row.document)
    respelt = json.dumps(altered(symqsp.load(path), "goal", "pi/500 - pi/1000"))
    path.write_text(respelt)
    symqsp.design(table=jobs, keep=kept)
    assert path.read_text() == respelt
    path.write_text(respelt.replace("pi/500 - pi/1000", "pi/1000 + 1e-60"))
    symqsp.design(table=jobs, keep=kept)
    assert symqsp.load(row.document).goal == sympy.pi / 1000
