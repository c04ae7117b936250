"""What a source says of its unit, order, basis, domain or scale is obeyed or refused, in every format."""

import json
import re
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, Polynomial
from symqsp.commands.reading import read_written
from symqsp.formats.reading import read_angles
from symqsp.polynomial import to_exact, wrap

from .test_every_number import write_hdf5, write_matlab, write_npz, write_octave
from .test_sources import workbook

VALUES = [0.5, 0.25, 2.0]
COLUMN = "0.5\n0.25\n2.0\n"
PER_UNIT = {"radians": 1, "degrees": np.pi / 180, "turns": 2 * np.pi, "pi": np.pi}


def phases(source, **options):
    return [float(value) for value in read_angles(source, False, **options).values]


def in_unit(unit):
    return pytest.approx([value * PER_UNIT[unit] for value in VALUES], rel=1e-14)


def polynomial(source, **options):
    return wrap(read_written(source, options, False)[0])


def write_attributes(path, variables):
    with pytest.importorskip("h5py").File(path, "w") as file:
        file["c"] = variables.pop("c")
        file["c"].attrs.update(variables)


def write_lines(template, are_first):
    def write(path, variables):
        numbers = [f"c = {variables.pop('c')}"]
        others = [template.format(name, value) for name, value in variables.items()]
        path.write_text("\n".join(others + numbers if are_first else numbers + others))

    return write


def write_sheet(path, variables):
    numbers = [[value] for value in variables.pop("c")]
    titles = [
        [f"{name}:", value] if isinstance(value, str) else [f"{name}: {value}"]
        for name, value in variables.items()
    ]
    workbook(path, [*titles, ["c"], *numbers])


WRITERS = {
    "json": lambda path, variables: path.write_text(json.dumps(variables)),
    "nested json": lambda path, each: path.write_text(json.dumps({"c": each.pop("c"), "meta": each})),
    "mat": write_matlab,
    "mat 4": lambda path, variables: write_matlab(path, variables, format="4"),
    "struct": lambda path, each: write_matlab(path, {"c": each.pop("c"), "opts": each}, do_compression=True),
    "hdf5": write_hdf5,
    "attributes": write_attributes,
    "npz": write_npz,
    "octave": write_octave,
    "xlsx": write_sheet,
    "comments": write_lines("# {}: {}", True),
    "titles": write_lines("{} = {!r}", True),
    "assignments": write_lines("{} = {!r};", False),
}


@pytest.fixture(params=WRITERS)
def saved(request, tmp_path):
    def save(**settings):
        WRITERS[request.param](tmp_path / "input", {"c": VALUES, **settings})
        return tmp_path / "input"

    return save


def test_settings_are_obeyed(saved):
    assert phases(saved(unit="degrees")) == in_unit("degrees")
    assert phases(saved(angle_units="Turns")) == in_unit("turns")
    assert phases(saved(units="rad", scale=0.75)) == VALUES
    assert polynomial(saved(ordering="descending", basis="monomial")) == Polynomial(VALUES[::-1])
    assert polynomial(saved(order="descending"), basis="monomial", order="descending") == Polynomial(
        VALUES[::-1]
    )
    assert polynomial(saved(domain=[0, 1]), basis="chebyshev") == Polynomial(VALUES, "chebyshev", "0:1")
    assert polynomial(saved(interval=[0, 1]), basis="chebyshev", domain="0:1").domain == (0, 1)
    assert polynomial(saved(parity="even"), basis="monomial") == Polynomial([0.5, 0, 0.25, 0, 2])
    assert read_written(saved(lowest_power=-2), {}, True)[0].lowest_power == -2


@pytest.mark.parametrize(
    ("setting", "options", "cause"),
    [
        ({"interval": [0, 1]}, {}, "may or may not give the domain"),
        ({"domain": [0, 1]}, {"domain": "0:2"}, "domain.* says otherwise"),
        ({"order": "ascending"}, {"order": "descending"}, "order.* says otherwise"),
        ({"xmin": 0}, {}, "domain"),
        ({"order": "random"}, {}, "order cannot be applied"),
        ({"basis": "legendre"}, {}, "legendre"),
        ({"scale": 0.75, "unit": "degrees"}, {}, "unit cannot be applied"),
        ({"scale": 0.75}, {}, "scale cannot be applied"),
        ({"radius": 0.125}, {}, "midpoints"),
    ],
)
def test_settings_are_refused(saved, setting, options, cause):
    with pytest.raises(InputError, match=cause):
        polynomial(saved(**setting), basis="chebyshev", **options)


@pytest.mark.parametrize("write", [write_matlab, write_hdf5, write_npz, WRITERS["json"]])
def test_a_selected_list_keeps_its_own_labels(write, tmp_path):
    write(path := tmp_path / "a", {"a": VALUES, "b": VALUES, "a_unit": "deg", "phi_turns": VALUES})
    assert phases(path, select="a") == in_unit("degrees")
    assert phases(path, select="b") == VALUES
    assert phases(path, select="phi_turns") == in_unit("turns")
    write(path, {"a": VALUES, "b": VALUES, "a_domain": [0, 1]})
    assert polynomial(path, select="a", basis="chebyshev").domain == (0, 1)
    assert polynomial(path, select="b", basis="chebyshev").domain == (-1, 1)
    write(path, {"a": VALUES, "b": VALUES, "unit": "deg"})
    assert phases(path, select="b") == in_unit("degrees")


HEADERS = {
    "degrees": [
        *("phase (degrees)", "angle [deg]", "phi_deg", "phaseDeg", "deg", "Phase angles in degrees"),
        *("phase/deg", "\N{GREEK SMALL LETTER PHI} (\N{DEGREE SIGN})", "# degree=2 unit=deg", "unit,degrees"),
        *(
            "% QSP phases for sign(x), in degrees",
            "phase\ndegrees",
            "# degrees: true",
            "% deg",
            "phase (deg.)",
            "PHASEDEG",
            'Report\n""\nphi (deg)',
        ),
    ],
    "pi": [
        "phase / pi",
        "phi_over_pi",
        "phase [pi]",
        "phase [\N{GREEK SMALL LETTER PI}]",
        "phases in units of pi",
        "phase (units of pi)",
        "angle (\N{GREEK SMALL LETTER PI} rad)",
    ],
    "turns": ["phase (turns)", "phase/(2*pi)", "phi/2pi", "# unit: cycles"],
    "radians": [
        *("phase (rad)", "phases of degree 2", "# degree: 2", "# degrees 2", "phases (odd degree)"),
        *("# phases in [-pi, pi]", "# phi_0 = pi", "# it turns out well", "# tilted by 30 degrees"),
        *(
            "# time unit: s",
            "# degree phase",
            "# sin(pi) test",
            "# polynomial degree",
            "# phases (poly_deg)",
            "# for cos(pi x)",
            "# order: 2",
            "phases (Wx)",
            "phi[j]",
            "# phases (symmetric)",
            "# unit: radians\nphases (symmetric)",
            "# phases of degree d",
        ),
        *("# converted from degrees\n# unit: radians", "# Chebyshev series on [0.1, 1]", "# degree"),
    ],
}


@pytest.mark.parametrize(("unit", "header"), [(unit, each) for unit in HEADERS for each in HEADERS[unit]])
def test_headers_of_phases(unit, header):
    assert phases(f"{header}\n{COLUMN}") == in_unit(unit)


@pytest.mark.parametrize(
    "header",
    [
        *("phase (mrad)", "# unit: furlongs", "# converted from degrees", "# not in degrees", "phase*pi"),
        *("# data (degrees), converted to radians", "# in units of pi/4", "# order: reversed", "phase (%)"),
        *(
            "# unit: degrees\nphase (rad)",
            "my_best_deg",
            "# tilt (degrees)",
            "# target sin(x)/pi",
            "# scale = pi",
            "# radians: false",
            "phase (furlongs)",
            "phi [a.u.]",
            "phase (deg, roughly)",
            "Angle (\N{MICRO SIGN}rad)",
        ),
    ],
)
def test_doubtful_headers_of_phases(header):
    with pytest.raises(InputError, match="the input says"):
        phases(f"{header}\n{COLUMN}")


@pytest.mark.parametrize(
    "record",
    [
        {"phases": {"values": VALUES, "unit": "deg"}},
        {"phases": VALUES, "meta": {"unit": "deg", "seeds": [1, 2]}},
        {"phases": VALUES, "unit": "deg", "other": {"phases": [1, 2], "unit": "rad"}},
        {"@type": "@qspx/phase_factors/chebqsp", "phi": VALUES, "in_degrees": True},
    ],
)
def test_where_a_key_may_stand(record):
    assert phases(record) == in_unit("degrees")


def test_a_convention_beside_phases(tmp_path):
    record = {"phases": VALUES, "convention": "Reflection"}
    write_matlab(path := tmp_path / "a.mat", record)
    expected = symqsp.response(VALUES, "reflection").polynomial
    for source in (
        record,
        json.dumps(record),
        {"phases": VALUES, "meta": {"convention": "reflection"}},
        path,
    ):
        assert symqsp.response(source).polynomial == expected
    assert "its convention is reflection" in " ".join(symqsp.response(record, "wx").notes)
    assert read_angles({"phases": VALUES, "convention": None}, False).convention is None
    with pytest.raises(InputError, match="more than one convention"):
        phases({"@type": "@qspx/phase_factors/chebqsp", "phi": VALUES, "convention": "reflection"})


def test_a_convention_says_how_a_square_array_lies():
    steps = np.arange(9).reshape(3, 3) / 8
    stated = read_angles({"phases": steps, "convention": "classiq-gqsp"}, False, on_circle=True)
    assert list(stated.values) == list(steps.T.flat)


def test_columns():
    with pytest.raises(InputError, match="furlongs"):
        phases("k,phase (furlongs)\n0,0.5\n1,0.25")
    table = "degree,phi_rad,phi_deg\n" + "".join(f"{k},{v},{v}\n" for k, v in enumerate(VALUES))
    assert phases(table, select="phi_rad") == VALUES
    assert phases(table, select="phi_deg") == in_unit("degrees")
    assert phases("degree,phase\n0,0.5\n1,0.25\n2,2") == phases("phases degree 2\n0.5 0.25 2") == VALUES
    assert phases("phi,unit\n0.5,deg\n0.25,deg\n2,deg", select="phi") == in_unit("degrees")
    assert phases("phi0_deg,phi1_deg,phi2_deg\n0.5,0.25,2") == in_unit("degrees")
    assert phases("phases_deg = [0.5, 0.25, 2]") == phases("[0.5, 0.25, 2]  # degrees") == in_unit("degrees")
    assert phases("theta (deg),phi (deg),lambda (deg)\n0.5,0.25,2", on_circle=True) == in_unit("degrees")
    assert phases({"theta": [0.5], "phi": [0.25], "lambda": 2, "unit": "pi"}, on_circle=True) == in_unit("pi")
    for mixed in ("theta (deg),phi,lambda\n0.5,0.25,2", {"theta_deg": [1], "phi": [1], "lambda": 2}):
        with pytest.raises(InputError, match="same unit"):
            phases(mixed, on_circle=True)
    with pytest.raises(InputError, match="writes them with pi"):
        phases({"phases": ["pi/2", 0], "unit": "degrees"})


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("# highest degree first", VALUES[::-1]),
        ("coefficients (descending powers)", VALUES[::-1]),
        ("# monomial coefficients, in increasing order", VALUES),
        ("# a decreasing function on [0, 1]", VALUES),
        ("# Chebyshev approximation, odd degrees are small", VALUES),
        ("odd_coeffs", [0, 0.5, 0, 0.25, 0, 2]),
        ("# window: kaiser", VALUES),
        ("cheb_coeffs", None),
        ("# Legendre coefficients", None),
        ("# not in descending order", None),
        ("# x^2 x^1 x^0", None),
        ("# c1, c3, c5", None),
        ("# x^1 x^2 x^3", None),
        ("# first coefficient halved", None),
        ("# domain: [0, 1]", None),
    ],
)
def test_headers_of_coefficients(header, expected):
    if expected is None:
        with pytest.raises(InputError, match=r"the input says|domain belongs"):
            polynomial(f"{header}\n{COLUMN}", basis="monomial")
    else:
        assert polynomial(f"{header}\n{COLUMN}", basis="monomial") == Polynomial(expected)


def test_a_parity_may_describe_the_whole_list():
    noisy = [1e-17, 0.5, 0, 0.25]
    assert polynomial({"coefficients": noisy, "parity": 1}, basis="chebyshev") == Polynomial(
        noisy, "chebyshev"
    )
    assert polynomial({"coefficients": [1, 1], "parity": 1}, basis="chebyshev") == polynomial("x + T_3(x)")


def test_what_is_obeyed_is_not_called_passed_over(saved):
    notes = " ".join(read_written(saved(parity=1), {"basis": "chebyshev"}, False)[1].notes)
    assert "the odd coefficients only" in notes
    assert not re.search("passed over[^;]* '[a-z/@]*parity'", notes)


def test_a_domain_settles_an_interval_and_a_unit_belongs_to_the_phases():
    record = {"coefficients": VALUES, "basis": "chebyshev", "domain": [-1, 1], "interval": [0.1, 1]}
    record |= {"phases": VALUES, "unit": "degrees"}
    assert polynomial(record) == Polynomial(VALUES, "chebyshev")
    assert phases(record) == in_unit("degrees")


def test_pandas_objects():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"phi": VALUES})
    frame.attrs["unit"] = "turns"
    assert phases(frame) == in_unit("turns")
    assert phases(pandas.Series(VALUES, name="phase (deg)")) == in_unit("degrees")
    assert phases(pandas.DataFrame({"phi": VALUES, "unit": "deg"}), select="phi") == in_unit("degrees")


@settings(max_examples=30)
@given(st.lists(st.fractions(-(10**30), 10**30), min_size=1, max_size=4))
def test_degrees_become_radians_exactly(degrees):
    data = read_angles({"phases": degrees, "unit": "degrees"}, False)
    assert list(map(to_exact, data.values)) == [sympy.pi * each / 180 for each in degrees]


def test_degrees_realise_the_polynomial():
    result = symqsp.response({"unit": "degrees", "phases": [30, 0, 30]}, "wx")
    assert result.polynomial == Polynomial([0, 0, Fraction(1, 2)], "chebyshev")
    assert "read as degrees" in " ".join(result.notes)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0\n0.5\n0.0\n0.25", {}),
        ("0\n0.5\n0.25", {}),
        ("0\n1\n0\n-2", {}),
        ("0;\n0,5;\n0;", {}),
        ("0,1\n0.5,0.25\n0.125,0.5", {"select": "1"}),
        ("0,1\n1.0,0.25\n3.0,0.5", {}),
        (",0,1\n0,0.5,0.25\n1,0.125,0.5", {"select": "2"}),
        ("0,1,2\n0.5,0.25,2.0", {"select": "1"}),
    ],
)
def test_what_may_be_the_header_of_pandas_is_refused(text, options):
    with pytest.raises(InputError, match="header that pandas writes"):
        polynomial(text, basis="monomial", **options)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (",0\n0,0.5\n1,0.25", {}, [0.5, 0.25]),
        (",0\n0,0.5\n1,0.25", {"select": "2"}, [0.5, 0.25]),
        ("0,1,2\n0.5,0.25,2.0", {}, VALUES),
        ("0,1\n1,0.25", {}, [1, 0.25]),
        ("0\n0.5", {"select": "1"}, [0, 0.5]),
        ("0.0\n0.5", {}, [0, 0.5]),
        ("0\n1/2", {}, [0, 0.5]),
        ("- 0\n- 0.5", {}, [0, 0.5]),
    ],
)
def test_what_cannot_shift_is_read(text, options, expected):
    assert polynomial(text, basis="monomial", **options) == Polynomial(expected)
