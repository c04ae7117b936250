"""What a design's circuit does, from matrix products and sympy. This shares no code with the package."""

import re
from fractions import Fraction

import mpmath
import sympy
from sympy.parsing import sympy_parser as parser

from ..circuits import toolkits
from ..support import mp, realised, x

_NAMES = {"i": sympy.I, "abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max, "x": x}
_SYNTAX = (
    *parser.standard_transformations,
    parser.convert_xor,
    parser.rationalize,
    parser.implicit_multiplication,
)
_IN_ANGLE = {"theta": x, "z": sympy.exp(sympy.I * x)}


def function_of(text):
    """Our own targets, as sympy reads them."""
    return sympy.lambdify(x, parser.parse_expr(text, _NAMES | _IN_ANGLE, _SYNTAX), "mpmath")


def _radians(values, bits):
    """As the document defines them, to 60 digits."""
    if bits is None:
        return [Fraction(value) for value in values]
    return [Fraction(mpmath.nstr(2 * mpmath.pi * int(k) / 2**bits, 60)) for k in values]


def _gqsp(theta, phi, lambda_, z):
    """U00 of Motlagh and Wiebe's circuit."""
    top, bottom = mpmath.expj(mp(lambda_)), 0
    for index, (t, f) in enumerate(zip(map(mp, theta), map(mp, phi), strict=True)):
        top *= z if index else 1
        cosine, sine = mpmath.cos(t), mpmath.sin(t)
        top, bottom = mpmath.expj(f) * (cosine * top + sine * bottom), sine * top - cosine * bottom
    return top


def on_circle(document, point):
    """The z that a point of the document's intervals stands for."""
    is_in_angle = re.search(r"z|theta", document.get("target", "") + document.get("weight", ""))
    return mpmath.expj(point if is_in_angle else mpmath.acos(point))


def entry(document, point):
    bits, convention = document.get("bits"), document["convention"]
    key = "phases" if bits is None else "multiples"
    if document["polynomial"]["basis"] == "circle":
        angles, z = document["angles" if bits is None else key], on_circle(document, point)
        theta, phi = _radians(angles["theta"], bits), _radians(angles["phi"], bits)
        shift = max(-document["polynomial"].get("lowest_power", 0), 0)
        return _gqsp(theta, phi, *_radians([angles["lambda"]], bits), z) / z**shift
    lists = [_radians(part[key], bits) for part in document.get("parts", [document])]
    if convention in toolkits.FOR_PHASES:  # in doubles
        circuit = toolkits.FOR_PHASES[convention]
        return sum(circuit(list(map(float, phases)), float(point)) for phases in lists)
    return sum(realised(phases, convention, point) for phases in lists)


def sampled_error(document, count=12, subject=entry):
    """The largest error of the circuit, or of another subject, at a few points and the intervals' ends."""
    target, weight = function_of(document["target"]), function_of(document.get("weight", "1"))
    with mpmath.workdps(50):
        scale = mp(document.get("scale", 1))
        points = [t for a, b in document["intervals"] for t in mpmath.linspace(mp(a), mp(b), count)]
        worst = max(abs(weight(t) * (subject(document, t) / scale - target(t))) for t in points)
        return Fraction(mpmath.nstr(worst, 30))
