import pytest

import symqsp

from ..support import run


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_each_picture_format(tmp_path, suffix, magic):
    symqsp.step(zeros="0.1,0.3").save(tmp_path / "step.json")
    assert run("plot", tmp_path / "step.json", "-o", tmp_path / f"step.{suffix}").exit_code == 0
    assert (tmp_path / f"step.{suffix}").read_bytes().startswith(magic)


def test_an_unknown_picture_format_is_bad_input(tmp_path):
    with pytest.raises(symqsp.InputError, match=r"\.png"):
        symqsp.plot(symqsp.certify("x"), tmp_path / "picture.bmp")


@pytest.mark.parametrize("form", ["probability", "sign"])
def test_the_error_curve_is_accurate_far_below_doubles(form):
    result = symqsp.step(degree=101, eps="9/20", form=form)
    left, right, *_ = symqsp.plot(result).axes[1].lines
    for band in (left, right):
        assert 10 ** max(band.get_ydata()) == pytest.approx(float(result.error), rel=1e-3, abs=0)


def test_a_witness_is_drawn_where_it_is_or_in_close_up():
    assert symqsp.plot(symqsp.certify("3x^2 - 2x^3")).axes[0].lines[0].get_xydata().tolist() == [[-1, 5]]
    far = symqsp.certify("(x - 1e12)^2 - 1e-20", "nonnegative", on="0:inf")
    heights = symqsp.plot(far).axes[1].lines[0].get_ydata()
    assert min(heights) == pytest.approx(-1)
    assert max(heights) > 0


def test_a_table_is_drawn_from_a_file_or_a_sweep(tmp_path):
    table = symqsp.sweep(degree="5:13", eps="0.1,0.2")
    (tmp_path / "t.csv").write_text(table.to_csv().replace(",", ";").replace(".", ","), encoding="utf-8-sig")
    assert run("plot", tmp_path / "t.csv", "-o", tmp_path / "t.png").exit_code == 0
    for source in (table, table.to_csv(), tmp_path / "t.csv"):
        degrees, exponents = symqsp.plot(source).axes[0].lines[0].get_data()
        assert (list(degrees), 10 ** exponents[1]) == ([5, 9, 13], pytest.approx(0.0741730982))
    with pytest.raises(symqsp.InputError, match="line 2"):
        symqsp.plot("degree,eps,error\n5,0.1,oops")


def test_figure_1_has_its_fitted_line_and_the_laws_constant():
    table = symqsp.sweep(degree=101, last_zero="0.36,0.4,0.44", digits=2)
    axes = symqsp.plot(table).axes[0]
    (points, _, fit, _), rows = axes.lines, table.rows
    assert list(points.get_ydata()) == [float(row.last_zero) for row in rows]
    assert fit.get_ydata() == pytest.approx([0.36, 0.44], abs=1e-3)
    assert 0.09 < table.law_constant < 1 / 8
    assert "Estimate" in axes.get_title()
