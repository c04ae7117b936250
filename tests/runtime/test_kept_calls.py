"""`keep=FOLDER` reuses a document for the call that stored it, and for no other."""

import json
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

import symqsp
from symqsp.cli.flags import with_flags
from symqsp.commands import options
from symqsp.runtime.call_texts import document_digest, spelt_call

x, a = sympy.symbols("x a")
CALLS = [
    ("approx", ["exp(x)"], {"degree": 1}),
    ("certify", ["x^3"], {"method": "sturm"}),
    ("certify", [a * x, "qsp"], {"for_": a}),
    ("certify", ["2x", "qsp"], {}),
    ("design", ["x/2"], {"error": "1e-3"}),
    ("phases", ["x"], {}),
    ("range", [np.array([0.0, 1.0])], {"basis": "chebyshev"}),
    ("repair", ["1.001 x", "qsp"], {}),
    ("response", [[0, 0], "wx"], {}),
    ("sos", ["x"], {}),
    ("step", [], {"degree": 5, "eps": Fraction(1, 4)}),
    ("verify_phases", [[0, 0], "x", "wx"], {}),
]


def forbid_solving(monkeypatch):
    monkeypatch.setattr(options, "new_document", lambda *_: pytest.fail("it was solved again"))


@pytest.mark.parametrize(("name", "args", "keywords"), CALLS, ids=[call[0] for call in CALLS])
def test_a_second_call_only_replays(name, args, keywords, tmp_path, monkeypatch):
    solver = getattr(symqsp, name)
    first = solver(*args, **keywords, keep=tmp_path)
    assert first == solver(*args, **keywords)
    forbid_solving(monkeypatch)
    again = solver(*args, **keywords, keep=tmp_path)
    assert (again, str(again)) == (first, str(first))
    assert list(map(with_flags, again.notes)) == list(map(with_flags, first.notes))
    assert [file.read_text() for file in tmp_path.glob("*.json")] == [first.to_json()]


def test_the_name_of_a_call_is_fixed_for_ever(tmp_path):
    """Users' folders hold these names. A change would solve all their calls again."""
    symqsp.step(degree=5, eps="1/4", keep=tmp_path)
    assert {file.stem for file in tmp_path.iterdir()} == {"step_5-1-4_b49fcb151a7bcb93"}
    arguments = {
        "polynomial": a * x / 2,
        "on": (0.5, Fraction(1, 3)),
        "for_all": {"a": [1, None]},
    }
    assert spelt_call("certify", arguments, {}) == (
        "certify(for_all=dict(tuple('a', list(1, None))), "
        "on=tuple(0.5, Fraction(1, 3)), polynomial=Mul(Rational(1, 2), Symbol('a'), Symbol('x')))"
    )


def test_defaults_and_the_order_of_keywords_do_not_matter(tmp_path, monkeypatch):
    symqsp.certify([0, 1], "qsp", basis="monomial", keep=tmp_path)
    forbid_solving(monkeypatch)
    assert symqsp.certify(
        basis="monomial", method="auto", class_="qsp", polynomial=iter([0, 1]), keep=tmp_path
    )


def test_different_values_are_different_calls():
    close = np.zeros(5000)
    close[2500] = 1e-300
    values = [
        *(
            0.1,
            "0.1",
            Decimal("0.1"),
            np.float32(0.1),
            mpmath.mpf(0.1),
            mpmath.mpc(0.1, 1),
            1,
            True,
            10**5000,
        ),
        *(arb(1), arb(1, 1), fmpq_poly([1]), [1], [[1]], ["1, 2"], ["1", "2"], {1: 2}, [(1, 2)]),
        *(np.zeros(5000), close, np.zeros((2, 2500)), np.zeros(5000, dtype=int), np.poly1d([1, 2])),
        *(np.polynomial.Chebyshev([1, 2]), np.polynomial.Chebyshev([1, 2], [0, 1])),
        *(
            np.polynomial.Polynomial([1, 2]),
            symqsp.Polynomial([0, 1]),
            symqsp.Polynomial([0, 1], "chebyshev"),
        ),
        *(x, a, x + 10**5000, sympy.Poly(x + 3), sympy.Float("0.1", 30), sympy.Float("0.1", 20)),
        *(sympy.CRootOf(x**3 - 3 * x + 1, 0), sympy.CRootOf(x**3 - 3 * x + 1, 1)),
        *(sympy.Interval(0, 1), sympy.Interval(0, 2), symqsp.certify("x", "P"), symqsp.certify("x", "qsp")),
        *(symqsp.read_polynomial("z"), symqsp.read_polynomial("1/z"), symqsp.phases("z/2").angles),
    ]
    assert len({spelt_call("f", {"polynomial": value}, {}) for value in values}) == len(values)


VALUES = st.recursive(st.none() | st.integers() | st.text("',() a", max_size=4), st.lists, max_leaves=5)


@given(VALUES, VALUES)
def test_the_text_fixes_the_value(first, second):
    assert (spelt_call("f", {"on": first}, {}) == spelt_call("f", {"on": second}, {})) == (first == second)


@pytest.mark.parametrize("as_given", [str, lambda path: path])
def test_a_file_stands_for_its_contents(tmp_path, as_given, monkeypatch):
    file, folder = tmp_path / "p.txt", tmp_path / "kept"
    for text, is_member in [("x", True), ("2x", False)]:
        file.write_text(text)
        assert symqsp.certify(as_given(file), "qsp", keep=folder).member == is_member
    forbid_solving(monkeypatch)
    assert not symqsp.certify(as_given(file.rename(tmp_path / "moved.txt")), "qsp", keep=folder)


def test_a_file_that_changes_during_the_call(tmp_path, monkeypatch):
    (file := tmp_path / "p.txt").write_text("x")
    write = options.new_document
    monkeypatch.setattr(options, "new_document", lambda *args: file.write_text("2x") and write(*args))
    assert "nothing was kept" in symqsp.certify(file, "qsp", keep=tmp_path / "kept").notes[-1]
    assert list((tmp_path / "kept").iterdir()) == []


@pytest.mark.parametrize(
    ("copied", "why"),
    [
        (["json"], "not the one that this call stored"),
        (["json", "call"], "another call"),
        (["call"], "another"),
    ],
)
def test_another_calls_files_are_not_believed(tmp_path, copied, why):
    symqsp.certify("x", "qsp", keep=tmp_path / "other")
    symqsp.certify("2x", "qsp", keep=tmp_path)
    for suffix in copied:
        next(tmp_path.glob(f"*.{suffix}")).write_text(next(tmp_path.glob(f"other/*.{suffix}")).read_text())
    again = symqsp.certify("2x", "qsp", keep=tmp_path)
    assert not again
    assert "json" not in copied or why in again.notes[-1]
    assert len(list(tmp_path.glob("*.rejected1"))) == ("json" in copied)


def test_a_receipt_does_not_stand_in_for_the_replay(tmp_path):
    true = symqsp.step(degree=5, eps="1/4", keep=tmp_path)
    forged = true.document | {"error": "1e-9"}
    (document,), (receipt,) = tmp_path.glob("*.json"), tmp_path.glob("*.call")
    document.write_text(json.dumps(forged))
    receipt.write_text(json.dumps(json.loads(receipt.read_text()) | {"document": document_digest(forged)}))
    again = symqsp.step(degree=5, eps="1/4", keep=tmp_path)
    assert again.error == true.error
    assert "was not reused" in again.notes[-1]


def test_other_line_ends_and_a_refutations_name_are_allowed(tmp_path, monkeypatch):
    symqsp.certify("2x", "qsp", keep=tmp_path)
    (file,) = tmp_path.glob("*.json")
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    file.rename(file.with_suffix(".refuted.json"))
    forbid_solving(monkeypatch)
    assert not symqsp.certify("2x", "qsp", keep=tmp_path)


def test_a_document_past_a_limit_is_left_alone(tmp_path):
    symqsp.certify("x^5", keep=tmp_path)
    with symqsp.limits(degree=3), pytest.raises(symqsp.LimitExceeded):
        symqsp.certify("x^5", keep=tmp_path)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_call_that_is_ended_during_the_replay_is_not_solved_again(tmp_path):
    reports = []

    def stop_once(report):
        reports.append(report)
        if len(reports) == 1:
            raise TimeoutError

    symqsp.step(degree=5, eps="1/4", keep=tmp_path)
    with symqsp.progress(stop_once), pytest.raises(TimeoutError):
        symqsp.step(degree=5, eps="1/4", keep=tmp_path)


@pytest.mark.parametrize("text", [None, "", "[]", "{}", '{"notes": [1]}', '{"notes": [[{"Option": [1]}]]}'])
def test_a_lost_or_damaged_receipt_is_written_again(tmp_path, text):
    first = symqsp.certify("x", keep=tmp_path)
    (receipt,) = tmp_path.glob("*.call")
    whole = receipt.read_text()
    receipt.unlink()
    if text is not None:
        receipt.write_text(text)
    assert symqsp.certify("x", keep=tmp_path) == first
    assert receipt.read_text() == whole


def test_what_cannot_be_kept(tmp_path):
    with pytest.raises(symqsp.InputError, match="whether a function is the same"):
        symqsp.approx(lambda t: t, degree=1, keep=tmp_path)
    with pytest.raises(symqsp.InputError, match="whether a MaskedArray is the same"):
        symqsp.certify(np.ma.array([0, 1]), basis="monomial", keep=tmp_path)
    with pytest.raises(symqsp.InputError, match="must be a file"):
        symqsp.certify("-", keep=tmp_path)
    with pytest.raises(symqsp.InputError, match="an estimate has no document"):
        symqsp.approx("exp(x)", error="1e-3", estimate=True, keep=tmp_path)
    assert list(tmp_path.iterdir()) == []
