"""Tables of designs: the rows, their documents, and runs that are resumed or shared out."""

import csv
import io
from fractions import Fraction
from pathlib import Path

import pytest

import symqsp
from symqsp import InputError

from ..support import run

JOBS = """target,on,peak,kappa
1/x,0.5:1,0.5,2
1/x,0.25:1,0.5,4
sign(x)/2,-1:-0.3 0.3:1,,
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(text=JOBS, encoding="utf-8", **options):
    Path("jobs.csv").write_bytes(text.encode(encoding))
    return symqsp.design(table="jobs.csv", keep="kept", **{"error": "0.01", **options})


def test_each_row_is_the_design_of_its_cells():
    first, second, third = table().rows
    alone = symqsp.design("1/x", on="0.25:1", peak="0.5", error="0.01")
    assert (second.degree, second.proved_error) == (alone.degree, alone.error)
    assert symqsp.load(second.document).document == alone.document
    assert first.degree < second.degree
    assert len(symqsp.load(third.document).intervals) == 2


def test_a_failed_row_stops_no_other_and_gives_exit_code_3():
    Path("jobs.csv").write_text("target,error\n2x,0.1\nx/2,0.1\nx/2,\n")
    outcome = run("design", "--table", "jobs.csv", "--keep", "kept")
    rows = list(csv.DictReader(io.StringIO(outcome.stdout)))
    assert outcome.exit_code == 3
    assert list(rows[0]) == ["target", "error", "degree", "proved_error", "document", "failure"]
    assert [row["degree"] for row in rows] == ["", "1", ""]
    assert "--peak" in rows[0]["failure"]
    assert "--error" in rows[2]["failure"]


def test_a_run_is_resumed_also_from_its_own_output():
    first = table()
    again = table(first.to_csv())
    assert again.to_csv() == first.to_csv()
    assert "3 of 3 rows came from documents kept" in again.notes[-1]


def test_a_kept_document_for_another_job_is_not_taken():
    first, second, _ = table().rows
    Path(first.document).write_bytes(Path(second.document).read_bytes())
    again = table()
    assert again.rows[0].degree == first.degree
    assert symqsp.load(again.rows[0].document).intervals == ((Fraction(1, 2), 1),)


def test_other_defaults_make_other_documents():
    assert {row.document for row in table().rows}.isdisjoint(row.document for row in table(bits=20).rows)


@pytest.mark.slow
def test_several_processes_give_the_same_table():
    shared = table(jobs=2)
    for row in shared.rows:
        Path(row.document).unlink()
    assert table() == shared


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Target;On;Peak;Bits\r\n1/x;0,5:1;0,5;20.0\r\n;;;\r\n", "utf-8-sig"),
        ("target\ton\tpeak\tbits\n1/x\t0.5 : 1\t1/2\t20\n", "utf-16"),
        ('# inverses\n--target, --on, --peak, --bits,\n"1/x", 0.5:1, 0.5, 20,\n', "ascii"),
    ],
)
def test_as_spreadsheets_save_it(text, encoding):
    (row,) = table(text, encoding).rows
    found = symqsp.load(row.document)
    assert (found.intervals, found.scale, found.bits) == (((Fraction(1, 2), 1),), Fraction(1, 4), 20)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("target\n", "a row for each job"),
        ("function\nx\n", "must name the column target"),
        ("target,erorr\nx,1\n", "did you mean error"),
        ("target,degree\nx,1\n", "is a result"),
        ("target,target\nx,x\n", "twice"),
        ("target\nbesselj(0, x)\n", "line 2 of the table has more cells"),
    ],
)
def test_a_bad_table_is_refused_whole(text, message):
    with pytest.raises(InputError, match=message):
        table(text)
    assert not Path("kept").exists()
