"""Angles as people have them: any target, any mix-up, any file."""

import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.io
import sympy

import symqsp
from symqsp import InputError, export, read_polynomial, response, verify_phases

from ..benchmarks import mix_ups
from ..support import DATA, DELETE, assert_refused, evaluate, mp, plus, realised, run, times

CASES = DATA / "angles"
COSINE = np.array(json.loads((CASES / "pyqsp_cos_d26.json").read_text())["phases"], float)  # in wx-im
CONVENTIONS = ["wx", "wx-im", "wz", "reflection", "zy"]
SOME = ["0.3", "-1.1", "0.7", "2"]


@pytest.mark.parametrize("path", sorted(CASES.glob("*.json")), ids=lambda path: path.stem)
def test_real_lists_have_their_measured_errors(path):
    case = json.loads(path.read_text())
    result = verify_phases(path, case["function"], on=case["on"])
    assert result.convention == case["fits"]
    assert float(result.deviation) == pytest.approx(float(case["measured_max_error"]), rel=1e-4)
    assert result.error - result.deviation.lower < result.error / 10**6
    assert ("too few digits" in str(result)) == ("pennylane" in path.name)


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize(("text", "f"), [("exp(x)/3", lambda t: mpmath.exp(t) / 3), ("x^2", lambda t: t * t)])
def test_the_deviation_is_reached_and_never_passed(convention, text, f):
    result = verify_phases(SOME, text, convention, on=["0.1:0.3", "0.5:0.9"])
    with mpmath.workdps(60):
        grid = [t for a, b in result.intervals for t in mpmath.linspace(mp(a), mp(b), 9)]
        reached, *others = (abs(realised(SOME, convention, t) - f(t)) for t in [mp(result.at), *grid])
        assert mp(result.deviation.lower) <= reached
        assert max(reached, *others) <= mp(result.error)
    # Where U00 is far from real, its two parts are bounded separately.
    assert result.error - result.deviation.lower < result.error / (2 if convention == "wz" else 10**5)


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_a_response_is_that_of_the_angles_as_written(convention):
    result = response("[np.pi/7, -math.pi / 3, 0.25, 2*pi/5]", convention, digits=70)
    assert (result.error <= Fraction(1, 10**70)) == (convention != "wz")
    with mpmath.workdps(150):
        angles = [Fraction(str(a)) for a in (mpmath.pi / 7, -mpmath.pi / 3, 0.25, 2 * mpmath.pi / 5)]
        for t in mpmath.linspace(0, 1, 5):
            assert abs(realised(angles, convention, t) - evaluate(result.polynomial, t, mp)) <= mp(
                result.error
            )


def test_results_go_on_to_other_commands():
    found = response([0, 0, 0], "wx")
    assert str(export(found, "json")) == "[0.0, 0.0, 1.0]"
    assert 1 in symqsp.range(found).norm
    missed = verify_phases(COSINE, "cos(10x)", "wx")
    for result in (found, missed, verify_phases(SOME, "x", "wx", on="0:1")):
        assert symqsp.plot(result).axes
        assert r"In the convention \texttt{wx}" in str(export(result, "proof"))


@pytest.mark.parametrize(
    ("angles", "target", "expected"),
    [
        (COSINE, "cos(10x)", ("wx-im", "own", "radians", "full", Fraction(1, 2))),
        (-COSINE, "cos(10x)/2", ("wx-im", "own", "radians", "full", -1)),
        (2 * COSINE, "cos(10x)/2", ("wx-im", "own", "halved", "full", 1)),
        (-2 * COSINE, "cos(10x)/2", ("wx-im", "own", "halved", "full", -1)),
        (COSINE / 2, "cos(10x)/2", ("wx-im", "own", "doubled", "full", 1)),
        (np.degrees(COSINE), "cos(10x)/2", ("wx-im", "own", "degrees", "full", 1)),
        ([COSINE[13] / 2, *COSINE[14:]], "cos(10x)/2", ("wx-im", "own", "radians", "reduced-even", 1)),
        ([0, "pi/4", 0], "2x^4 - 2x^2 + 1", ("wx", "probability", "radians", "full", 1)),
    ],
)
def test_mix_ups_are_named_with_a_proved_error(angles, target, expected):
    result = verify_phases(angles, target, "wx-im")
    guess = result.guesses[0]
    assert (guess.convention, guess.entry, guess.unit, guess.layout, guess.scale) == expected
    assert guess.error < 1e-10
    assert_refused(result, "guesses.0.scale", times("1.001"))


@pytest.mark.parametrize(
    ("angles", "target", "options"),
    [
        ([0.3, -1.2, 0.7], "sign(x)", {"on": "0.5:1", "tolerance": "0.05"}),  # as degrees, all are near 0
        ([0.3, -1.2, 0.7, 2.1], "T_3(x)", {"convention": "wx-im"}),
        ([0.3, -1.2, 0.7, 2.1], "T_3(x)/3", {"convention": "wx"}),
        ([0.4, 0.5], "x/3", {}),  # two phases always give a multiple of x
        ([0.4], "x/3", {}),  # and so do one and the last phase that suits it
        ([0.3, -1.2, 0.7], "1/2", {"on": "0.999:1"}),  # on a short interval, all is nearly constant
        ([[0.4], [0.5], [0.1]], "0.3 z^0", {"convention": "gqsp"}),
    ],
)
def test_no_reading_is_offered_that_any_list_would_fit(angles, target, options):
    result = verify_phases(angles, target, **options)
    assert (result.refuted, result.guesses, dict(result.alternatives)) == (True, (), {})


def test_few_digits_are_not_blamed_where_they_would_excuse_any_list():
    angles = [f"{a:.2f}" for a in np.random.default_rng(0).uniform(-3, 3, 301)]
    assert "too few digits" not in str(verify_phases(angles, "x^2/4", "wx", digits=2))


def test_a_list_that_lacks_a_last_zero():
    result = verify_phases([-np.pi, np.pi / 2, np.pi / 2], "T_3(x)")
    (guess,) = result.guesses
    assert (guess.convention, guess.appended, guess.scale, result.alternatives) == ("reflection", 0, 1, {})
    assert str(result).splitlines()[0].endswith("reflection, once the phase 0 is appended")
    assert "is appended" in str(export(result, "proof"))


@pytest.mark.parametrize("convention", ["wx", "wx-im", "reflection", "classiq"])
def test_a_lost_last_phase_is_found(convention):
    angles = [*SOME, "0.25", "-0.6"]
    p = response(angles, convention).polynomial
    guess = verify_phases(angles[:-1], p, convention).guesses[0]
    assert (guess.convention, guess.appended) == (convention, Fraction("-0.6"))


@pytest.mark.parametrize(
    ("meant", "given", "descending", "on"),
    [
        ("monomial", "monomial", True, None),
        ("chebyshev", "chebyshev", True, "0.1:0.9"),
        ("monomial", "chebyshev", False, None),
        ("chebyshev", "monomial", False, "0.1:0.9"),
        ("monomial", "chebyshev", True, None),
    ],
)
def test_a_target_in_the_other_order_or_basis(meant, given, descending, on):
    listed = json.loads(export(response(SOME, "wx"), "json", basis=meant).data)
    (guess,) = verify_phases(SOME, listed[::-1] if descending else listed, "wx", basis=given, on=on).guesses
    assert (guess.reversed, guess.basis) == (descending, None if given == meant else meant)
    assert guess.error < 1e-14


@pytest.fixture(scope="module")
def amended():
    descending = response(SOME, "wx").polynomial.to_numpy().coef[::-1]
    return {
        "list": verify_phases("[-pi, pi/2, pi/2]", "T_3(x) + exp(x)/10^20", "reflection", on="-0.9:0.9"),
        "p": verify_phases(SOME, descending, "wx", basis="monomial"),
    }


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("list", "guesses.0.amended.appended", "0.001"),
        ("list", "guesses.0.amended.appended", DELETE),
        ("list", "guesses.0.amended", DELETE),
        ("list", "guesses.0.amended.basis", "monomial"),
        ("list", "guesses.0.unit", "doubled"),
        ("p", "guesses.0.amended.reversed", 5),
        ("p", "guesses.0.amended.reversed", 0),
        ("p", "guesses.0.amended.reversed", DELETE),
        ("p", "guesses.0.amended.basis", "monomial"),
        ("p", "guesses.0.amended.basis", DELETE),
        ("p", "guesses.0.amended.appended", "0"),
    ],
)
def test_an_altered_amendment_is_refused(amended, name, path, change):
    assert_refused(amended[name], path, change)


@pytest.mark.parametrize("mistake", mix_ups.MISTAKES)
def test_a_random_list_has_its_mistake_named(mistake):
    assert mix_ups.with_mistake(np.random.default_rng(0), 8, mistake) == "true"


def test_a_factor_of_i_to_the_degree():
    angles = list(symqsp.phases("(x + x^5)/3", "reflection").phases)
    angles[0] += Fraction(5 * np.pi / 2)
    result = verify_phases(angles, "(x + x^5)/3", "reflection")
    assert (result.guesses[0].entry, result.guesses[0].scale) == ("imaginary", 1)
    assert "i^d" in str(result)
    with mpmath.workdps(40):  # independently: taking pi/2 off again gives the target
        angles[0] -= Fraction(str(mpmath.pi / 2))
        assert abs(realised(angles, "reflection", 0.5) - mp("17/96")) <= mp(result.guesses[0].error)


def test_another_convention_and_the_best_one():
    assert list(verify_phases(COSINE, "cos(10x)/2", "wx").alternatives) == ["wx-im"]
    assert verify_phases(symqsp.phases("x^3").phases, "abs(x)^3").convention == "zy"
    assert verify_phases([0, 0], "sqrt(x)").intervals == ((0, 1),)
    assert not verify_phases(SOME, "sin(9x)", "wx").guesses


@pytest.fixture(scope="module")
def missed():
    return verify_phases(["1.234", "0.002", "1.234"], "cos(2 arccos(x)) + 1e-9 sin(x)", "wx", on="-0.5:0.5")


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("deviation.lower", times("1.0000001")),
        ("proof.near.error", times("0.999")),
        ("error", times("1.1")),
        ("at", "0.25"),
        ("at", "1"),
        ("target", "cos(2 arccos(x)) + 0.1"),
        ("target", DELETE),
        ("intervals.0.1", "0.6"),
        ("intervals", DELETE),
        ("defined", DELETE),
        ("weight", "2"),
        ("convention", "wx-im"),
        ("phases.1", "0.003"),
        ("polynomial.coefficients.0", plus("1e-20")),
        ("response_error", "1e-60"),
        ("within_tolerance", True),
        ("tolerance", "2"),
        ("phase_radius", "1e-5"),
        ("phase_radius", "-1"),
        ("guesses.0.error", times("0.5")),
        ("guesses.0.near.error", times("0.5")),
        ("guesses.0.near", DELETE),
        ("guesses.0.unit", "doubled"),
        ("guesses.0.entry", "probability"),
        ("guesses.0.layout", "reduced-odd"),
        ("guesses.0.convention", "none"),
        ("guesses", []),
        ("rounding.count", 2),
        ("rounding.error", times("0.9")),
    ],
)
def test_an_altered_verification_is_refused(missed, path, change):
    assert_refused(missed, path, change)


def test_an_upper_end_must_follow(missed):
    document = missed.document
    document["error"] = document["deviation"]["upper"] = document["deviation"]["lower"]
    assert not symqsp.check(document)


@pytest.mark.parametrize(
    ("path", "change"),
    [("error", times("0.1")), ("phase_radius", "1e-30"), ("phases.0", "pi/6 + 1e-25")],
)
def test_an_altered_response_is_refused(path, change):
    assert_refused(response("[pi/6, 0, pi/6]", "wx"), path, change)


@pytest.mark.parametrize(
    "source",
    [
        "[pi/4, 0, -np.pi/2]",
        "phi = np.array([numpy.pi / 4, 0., -0.5*math.pi])",
        "(pi/4, 0, -(pi/2))",
        "[pi/4 0 -pi/2];",
        "{Pi/4, 0, -0.5 Pi}",
        "pi/4\n0\n-pi / 2",
        "k,phase\n0,\N{GREEK SMALL LETTER PI}/4\n1,0\n2,-pi/2",
        '{"angles": ["pi/4", 0, "-np.pi/2"]}',
        ["pi/4", 0, -sympy.pi / 2],
    ],
)
def test_spellings_of_pi(source):
    assert np.array(response(source, "wx").phases, float).tolist() == [np.pi / 4, 0, -np.pi / 2]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("pi/0\n1\n2", "divides by zero"),
        ("[0 pi - 1]", "one number or several"),
        ("[pi/4 pi/2, 1]", "one number or several"),
        ("[pi/2pi, 1]", "two ways"),
        ("[pi x, 1]", "not a number"),
        ("[acos(2), 1]", "not real"),
        ("[sqrt(-1), 1]", "not real|imaginary"),
    ],
)
def test_doubtful_angles_are_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        response(text, "wx")


def write_hdf5(path, arrays):
    with pytest.importorskip("h5py").File(path, "w") as file:
        file.update(arrays)


WRITERS = {
    "mat": scipy.io.savemat,
    "h5": write_hdf5,
    "npz": lambda path, arrays: np.savez(path, **arrays),
    "json": lambda path, arrays: path.write_text(json.dumps(arrays)),
    "csv": lambda path, arrays: np.savetxt(
        path, np.transpose([*arrays.values()]), delimiter=",", header=",".join(arrays), comments=""
    ),
}


@pytest.mark.parametrize("suffix", WRITERS)
def test_files_with_several_arrays(tmp_path, suffix):
    WRITERS[suffix](path := tmp_path / f"both.{suffix}", {"phi": [0.0, 0.0, 0.0], "coef": [0.0, 0.0, 1.0]})
    assert verify_phases(path, path, "wx", basis="chebyshev", select=("phi", "coef"))
    assert run("verify-phases", "[0, 0, 0]", path, "--basis", "chebyshev", "--select", "coef").exit_code == 0
    assert run("verify-phases", path, "cos(2 arccos(x))", "--select", "phi", "--on", "0:1/2").exit_code == 0
    assert (
        run("export", path, "--from", "wx", "--select", "phi", "--to", "json").stdout == "[0.0, 0.0, 0.0]\n"
    )
    for select in (None, "other"):
        with pytest.raises(InputError, match=r"phi.*select="):
            read_polynomial(path, basis="chebyshev", select=select)
    path.write_bytes(path.read_bytes()[:-9] if suffix in ("h5", "npz") else path.read_bytes()[:150])
    if suffix in ("mat", "h5", "npz"):
        with pytest.raises(InputError, match="damaged"):
            response(path, "wx", select="phi")


def test_a_file_of_matlab_7_3():
    pytest.importorskip("h5py")
    p = read_polynomial(CASES / "qsppack_filter_d60_even.mat", basis="chebyshev", parity="even")
    assert (p.degree, float(evaluate(p, 0))) == (60, pytest.approx(0.5**0.5))


def test_a_matlab_struct(tmp_path):
    scipy.io.savemat(path := tmp_path / "out.mat", {"out": {"phi": [0.5, 1], "parity": 1}, "name": "text"})
    assert response(path, "wx").phases == (0.5, 1)


def test_a_bare_list_is_exported_in_another_convention():
    written = json.loads(run("export", json.dumps(SOME), "--from", "wx", "--to", "qsvt").stdout)
    assert abs(realised(written, "reflection", 0.3) - realised(SOME, "wx", 0.3)) < 1e-14
    assert "--from" in run("export", CASES / "pyqsp_cos_d26.json", "--to", "qsvt").output


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ("1/x", {}, "on="),
        ("sin(x)", {"on": "0:2"}, "must lie within"),
        ("sin(x)", {"basis": "chebyshev"}, "is a function"),
        ("x", {"select": "phi"}, "no named arrays"),
    ],
)
def test_bad_input(target, options, message):
    with pytest.raises(InputError, match=message):
        verify_phases([0, 0], target, "wx", **options)


def test_angles_that_realise_0_are_not_called_a_scaled_target():
    result = symqsp.verify_phases("[pi/4,0,pi/4]", "0.5 cos(x)")
    assert [guess.scale for guess in result.guesses] == [0]
    assert "these phases realise 0 to within" in str(result)
    assert "pyqsp" not in str(result)


@pytest.mark.parametrize(("scale", "words"), [("-1", "minus it"), ("2", "0.5 times it")])
def test_with_no_convention_the_title_names_the_best_reading(scale, words):
    angles = symqsp.phases("0.3 T_5(x) + 0.1 x", "wx-im").phases
    result = symqsp.verify_phases(angles, f"{scale} (0.3 T_5(x) + 0.1 x)")
    assert result.refuted
    assert str(result).splitlines()[0].endswith(f"come near {words} as Im U00 in the convention wx-im")
