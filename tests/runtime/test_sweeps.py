import csv
import io
import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import symqsp
from symqsp.runtime import tables

from ..support import close, run


def test_the_table_has_a_row_for_each_pair():
    outcome = run("sweep", "--degree", "5:13", "--eps", "1/10,1/20", "--jobs", 2)
    rows = list(csv.DictReader(io.StringIO(outcome.stdout)))
    assert [(row["degree"], row["eps"]) for row in rows] == [
        (d, e) for d in ("5", "9", "13") for e in ("0.1", "0.05")
    ]
    assert close(rows[2]["error"], "0.0741730982045", 8)
    assert (
        Fraction(rows[2]["best_possible"])
        < Fraction(rows[2]["error"])
        < Fraction(rows[2]["asymptotic_estimate"])
    )


@pytest.mark.slow
def test_any_executor_gives_the_same_rows():
    with ThreadPoolExecutor(3) as pool:
        assert symqsp.sweep(degree="5:25", last_zero="0.4", executor=pool) == symqsp.sweep(
            degree="5:25", last_zero="0.4"
        )


def test_a_failed_row_loses_no_other(tmp_path):
    outcome = run("sweep", "--degree", "1,9", "--last-zero", "0.3", "-o", tmp_path / "table.csv")
    failed, good = csv.DictReader(io.StringIO((tmp_path / "table.csv").read_text()))
    assert outcome.exit_code == 3
    assert "at least 5" in failed["failure"]
    assert close(good["ripple_upper"], "0.023719534037", 8)


fill = tables._answer


def fill_or_die(*arguments):
    if arguments[-1].job.row.degree == 9:
        os._exit(1)
    return fill(*arguments)


@pytest.mark.slow
def test_a_dead_worker_loses_no_other_row(monkeypatch):
    monkeypatch.setattr(tables, "_answer", fill_or_die)
    rows = symqsp.sweep(degree=[9, 5, 13], eps="0.1", jobs=2).rows
    assert [row.failure for row in rows] == ["the worker process died", None, None]
