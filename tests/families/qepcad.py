"""Asks QEPCAD for which a a polynomial in x and a is in a class, and compares its answer with a set."""

import re
from itertools import pairwise

import mpmath
import sympy

a, x = sympy.symbols("a x")
COMMAND = ["qepcad", "+N40000000"]  # its default memory is too small past degree 5
_CONDITIONS = {
    "bounded": [("x >= -1 /\\ x <= 1", "<=", 1), ("x >= -1 /\\ x <= 1", ">=", -1)],
    "nonnegative": [("x >= -1 /\\ x <= 1", ">=", 0)],
    "P": [("x >= 0", ">=", 0), ("x <= 1", "<=", 1), ("x <= 0", "<=", 0), ("x >= 1", ">=", 1)],
    "Q": [("x >= 0 /\\ x <= 1", ">=", 0), ("x = x", "<=", 1), ("x <= 0 \\/ x >= 1", "<=", 0)],
}
_ATOM = re.compile(r"([-+^ \da]+?) (<=|>=|/=|<|>|=) (?:_root_(-?\d+) )?([-+^ \da]+)")
_SIGNS = {"<": [-1], "<=": [-1, 0], "=": [0], "/=": [-1, 1], ">=": [0, 1], ">": [1]}
_DIGITS = 80


def question(p, class_):
    """What QEPCAD reads from its standard input."""

    def atom(relation, bound):
        _, whole = sympy.Poly(p - bound, x, a).clear_denoms()
        return f"{str(whole.as_expr()).replace('**', '^').replace('*', ' ')} {relation} 0"

    parts = (f"[[{where}] ==> {atom(*condition)}]" for where, *condition in _CONDITIONS[class_])
    return "[family]\n(a,x)\n1\n(A x)[" + " /\\ ".join(parts) + "].\ngo\ngo\ngo\nsolution E\nfinish\n"


def _polynomial(text):
    return sympy.Poly(sympy.parse_expr(re.sub(r"(\d) a", r"\1*a", text).replace("^", "**")), a)


def _number(value):
    return mpmath.mpf(sympy.N(value, _DIGITS) if value.is_finite else float(value))


def _roots(f):
    return [_number(root) for root in dict.fromkeys(f.real_roots())]


def _sign(value):
    return 0 if abs(value) < mpmath.mpf(10) ** (-_DIGITS // 2) else mpmath.sign(value)


def _holds(formula, point):
    def atom(match):
        left, relation, index, right = match.groups()
        if index is None:
            value = _number((_polynomial(left) - _polynomial(right)).eval(sympy.Float(point, _DIGITS)))
        else:  # counted from 1, or from the last if it is negative
            value = point - _roots(_polynomial(right))[int(index) - (int(index) > 0)]
        return f" {_sign(value) in _SIGNS[relation]} "

    text = _ATOM.sub(atom, formula).replace("TRUE", "True").replace("FALSE", "False")
    for theirs, ours in (("/\\", "&"), ("\\/", "|"), ("[", "("), ("]", ")")):
        text = text.replace(theirs, ours)
    return bool(sympy.parse_expr(text.strip()))


def _contains(values, point):
    for piece in values.args if isinstance(values, sympy.Union) else [values]:
        if isinstance(piece, sympy.Interval):
            above, below = _sign(point - _number(piece.start)), _sign(_number(piece.end) - point)
            if above >= bool(piece.left_open) and below >= bool(piece.right_open):
                return True
        elif any(_sign(point - _number(each)) == 0 for each in piece):
            return True
    return False


def agrees(output, values):
    """At every end of either answer, and at a point between each two. IndexError if QEPCAD gave none."""
    formula = re.findall(r"quantifier-free formula:\s+(.*)", output)[0]
    with mpmath.workdps(_DIGITS):
        sides = (side for left, _, _, right in _ATOM.findall(formula) for side in (left, right))
        ends = [root for f in map(_polynomial, sides) if f.degree() > 0 for root in _roots(f)]
        pieces = values.args if isinstance(values, sympy.Union) else [values]
        ends += [_number(end) for piece in pieces for end in piece.args[:2] if end.is_finite]
        ends += [_number(end) for piece in pieces if piece.is_FiniteSet for end in piece]
        ends = sorted([min(ends, default=0) - 1, *ends, max(ends, default=0) + 1])
        points = [*ends, *((u + v) / 2 for u, v in pairwise(ends))]
        return all(_holds(formula, point) == _contains(values, point) for point in points)
