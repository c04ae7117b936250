"""A table of jobs, or of a sweep, reads below a title as it does alone."""

import pytest

from symqsp.formats.job_tables import read_job_table
from symqsp.formats.sweep_tables import is_sweep_table, read_sweep_table

TITLES = ["My jobs\n", "Runs; March, 2026\n\n", '"Filters, final",,\n,,\n', "error\n", 'A 5" title\nby us\n']


@pytest.mark.parametrize("title", TITLES)
@pytest.mark.parametrize("mark", ",;\t")
def test_titles(title, mark):
    jobs = "target,error\nsin(x),1e-6\n".replace(",", mark)
    (row,) = read_job_table(title + jobs, ["target", "error"], []).rows
    assert row.options == {"target": "sin(x)", "error": "1e-6"}
    sweep = title + "degree,error\n3,0.5\n".replace(",", mark)
    assert is_sweep_table(sweep)
    assert read_sweep_table(sweep, ["degree", "error"]) == [
        {"degree": 3, "error": 0.5, "member": None, "failure": None}
    ]


def test_a_markdown_fence_is_no_job():
    assert len(read_job_table("```csv\ntarget,on\nx,0:1\n```\n", ["target", "on"], []).rows) == 1


def test_a_number_in_a_title_is_named():
    table = read_job_table("error = 1e-3\ntarget,on\nx,0:1\n", ["target", "error", "on"], [])
    assert table.notes == ("line 1: 'error = 1e-3' was read as a title",)


@pytest.mark.parametrize(
    "text",
    [
        "target,error\n-,(abs)\nx,0.1",
        "target,error\nfunction,[1]\nx,0.1",
        "target,error\nx,0.1\nTotal,0.1",
        "name,target,error\nsum,x,0.1\nSum:,,0.1",
    ],
)
def test_units_and_totals_are_no_jobs(text):
    table = read_job_table(text, ["target", "error"], [])
    assert [row.options for row in table.rows] == [{"target": "x", "error": "0.1"}]
    assert "units or totals" in table.notes[0]


@pytest.mark.parametrize("text", ["convention\nwx", "target,error\nsinn(x),tiny", "target,error\nfoo,0.1"])
def test_a_job_with_no_digits_or_with_a_slip_stays(text):
    assert len(read_job_table(text, ["target", "error", "convention"], []).rows) == 1
