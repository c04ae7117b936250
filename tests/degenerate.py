"""Degenerate polynomials drawn at random, sympy's verdict on them, and what each command must do with them.

A margin is a product of defects: multiple roots, roots at ends and at the points where a search cuts, dips
and near misses, and a dip beside an exact touch. It is then made into a candidate for one of the classes.
"""

import math
import random
from fractions import Fraction
from functools import cached_property

import mpmath
import sympy

import symqsp

from .support import evaluate, mp, realised, rotation, x

HIGHEST = 100  # degree
SYMMETRIC, UNIT, LINE = (-1, 1), (0, 1), (None, None)
REGIONS = [SYMMETRIC, SYMMETRIC, UNIT, (Fraction(1, 3), 2), (0, None), (None, 1), LINE]
CLASSES = ["nonnegative", "nonnegative", "bounded", "bounded", "qsp", "P", "Q", "gqsp", "gqsp"]


def exact(expression, domain="QQ"):
    return sympy.Poly(expression, x, domain=domain)


def chebyshev(n):
    return exact(sympy.chebyshevt_poly(n, x))


def tiny(rng):
    if rng.random() < 0.25:
        return sympy.Rational(1, 2 ** rng.choice([10, 53, 64, 128]))
    return sympy.Rational(1, 10 ** rng.choice([2, 5, 9, 15, 16, 17, 25, 40]))


def place(rng, region):
    """Mostly a point at which a subdivision, in x or in the angle, is cut."""
    lower = -1 if region[0] is None else sympy.Rational(region[0])
    upper = lower + 2 if region[1] is None else sympy.Rational(region[1])
    quarters = sympy.Rational(rng.choice([0, 1, 2, 2, 3, 4]), 4)
    share = rng.choice([quarters, quarters, sympy.Rational(rng.randint(1, 30), 31)])
    return lower + (upper - lower) * share


def defect(rng, region):
    """A factor that is 0, or nearly so, at some place. Most are nonnegative."""
    t, gap = exact(x - place(rng, region)), tiny(rng) * rng.choice([-1, 1])
    if rng.random() < 0.2:  # then the places are irrational
        t = rng.choice([chebyshev(rng.randint(2, 8)), exact(3 * x**2 - 1)])
    ends = [exact(side * (x - end)) for side, end in zip((1, -1), region, strict=True) if end is not None]
    at_end = rng.choice(ends or [t**2])
    factors = [
        t**2,
        t ** rng.choice([4, 6, 10, 20]),
        t**2 + gap**2,
        t**4 + gap**2,
        t**2 * (t + gap) ** 2,
        t**2 * (t**2 + gap**2),
        at_end ** rng.randint(1, 5),
        at_end + gap,
        at_end * (at_end + gap),
        t * (t + gap),
        t**2 - gap**2,
        t**2 * (t + gap) * (t + 2 * gap),
        t**3 * (t + gap),
    ]
    return rng.choice(factors)


def positive(rng, degree):
    """A factor that only adds to the degree."""
    half = degree // 2
    noise = exact([sympy.Rational(rng.randint(-9, 9), 9) for _ in range(half + 1)])
    factors = [
        exact(1 + x ** (2 * half)),
        exact(1 + tiny(rng) * x ** (2 * half)),
        exact(1 + x**2) ** half,
        chebyshev(2 * half) + 2,
        noise**2 + sympy.Rational(1, 10),
    ]
    return rng.choice(factors)


def margin(rng, region, degree):
    f = exact(1)
    for _ in range(rng.randint(1, 4)):
        factor = defect(rng, region)
        if f.degree() + factor.degree() <= degree:
            f *= factor
    return f * positive(rng, degree - f.degree())


def flattened(f, region):
    """f over a power of two, so that it comes to between about 1/4 and 1 on a bounded region."""
    lower, upper = region
    height = max(abs(f.eval(lower + (upper - lower) * sympy.Rational(k, 64))) for k in range(65))
    return f * sympy.Integer(2) ** -(int(height.p).bit_length() - int(height.q).bit_length() + 1)


def in_bounded(rng, degree):
    if rng.random() < 0.2:  # this touches both bounds, at irrational points
        outer = rng.randint(1, min(degree, 12))
        return chebyshev(outer).compose(in_bounded(rng, degree // outer))
    return (1 - flattened(margin(rng, SYMMETRIC, degree), SYMMETRIC)) * rng.choice([-1, 1])


def in_qsp(rng, degree):
    even = (1 - flattened(margin(rng, UNIT, degree // 2), UNIT)).compose(exact(x**2))
    inner = rng.choice([exact(x), exact(x) * (3 - exact(x) ** 2) * sympy.Rational(1, 2)])
    odd = chebyshev(2 * rng.randint(0, max(degree - 3, 0) // 6) + 1).compose(inner)
    return rng.choice([even, even, even * exact(x), odd, exact(x**degree)])


def in_q(rng, degree):
    return flattened(exact(x * (1 - x)) * margin(rng, LINE, max(degree - 2, 0)), UNIT)


def in_p(rng, degree):
    """A product or a composition of members, or a polynomial with the right ends that may not be one."""
    n = 2 * rng.randint(0, (degree - 1) // 2) + 1
    if degree > 8 and rng.random() < 0.4:
        outer = rng.choice([k for k in (3, 5, 7) if k <= degree // 3] or [3])
        return in_p(rng, outer).compose(in_p(rng, degree // outer))
    grover = (chebyshev(n).compose(exact(2 * x - 1)) + 1) * sympy.Rational(1, 2)
    slope = flattened(margin(rng, LINE, degree - 1), UNIT).integrate()
    rise = slope * (1 / slope.eval(1)) if slope.eval(1) else slope
    near = grover + (exact(x) - grover) * tiny(rng)
    return rng.choice([grover, rise, rise, near, exact(x**n), 1 - exact(1 - x) ** n])


def in_gqsp(rng, degree):
    """A product of factors that reach the modulus 1, and may come to 0, on or very near the circle."""

    def unit():
        real, imag = rotation(sympy.Rational(rng.choice([0, 0, 1, -1, 2, 3]), rng.choice([1, 1, 2])))
        return real + sympy.I * imag

    f = exact(unit(), "QQ_I")
    for _ in range(rng.randint(1, 3)):
        half = sympy.Rational(1, 2)
        share = rng.choice([half, half, half + tiny(rng), half / 2, tiny(rng)])
        power = rng.choice([1, 1, 2, 3, degree // 4 + 1])
        factor = exact(share * unit() + (1 - share) * x**power, "QQ_I")
        if rng.random() < 0.25:  # then the touch is flat
            factor = exact(x**power, "QQ_I") - exact((unit() - x) ** (2 * power) / 4**power, "QQ_I")
        if factor.degree() <= degree - f.degree():
            f *= factor ** rng.randint(1, min((degree - f.degree()) // factor.degree(), 12))
    return f


def fraction(value):
    return Fraction(int(value.p), int(value.q))


class Case:
    """A polynomial, with the class that it is, or is nearly, a member of."""

    def __init__(self, seed, highest=HIGHEST):
        rng = random.Random(seed)
        self.seed, self.class_ = seed, rng.choice(CLASSES)
        self.on = rng.choice(REGIONS) if self.class_ == "nonnegative" else None
        degree = rng.choice([rng.randint(3, min(highest, 16)), rng.randint(3, highest)])
        makers = {"bounded": in_bounded, "qsp": in_qsp, "P": in_p, "Q": in_q, "gqsp": in_gqsp}
        f = margin(rng, self.on, degree) if self.on else makers[self.class_](rng, degree - 1)
        if rng.random() < 0.25:
            f += exact(tiny(rng) * rng.choice([-1, 1]) * x ** rng.randint(0, max(f.degree(), 0)))
        self.polynomial = self._written(rng, f)
        self.is_repaired = rng.random() < 0.15 and self.can_be_repaired()

    def _written(self, rng, f):
        """In either basis, and now and then rounded to doubles, as another tool would hand it over."""
        number = (lambda c: float(fraction(c))) if rng.random() < 0.15 else fraction
        terms = f.all_coeffs()[::-1]
        if self.class_ == "gqsp":
            real, imag = ([number(part(c)) for c in terms] for part in (sympy.re, sympy.im))
            return symqsp.ComplexPolynomial(real, imag, rng.choice([0, 0, -(len(terms) // 2)]))
        p = symqsp.Polynomial(map(fraction, terms))
        if rng.random() < 0.5:
            return symqsp.Polynomial(map(number, terms))
        p = p.to_chebyshev(UNIT if self.class_ in ("P", "Q") else SYMMETRIC)
        return symqsp.Polynomial((number(sympy.Rational(c)) for c in p.coefficients), p.basis, p.domain)

    def can_be_repaired(self):
        """Nothing that is nonnegative is near a polynomial that falls without bound."""
        if self.on is None:
            return True
        f = as_sympy(self.polynomial)
        lower, upper = self.on
        falls = (upper is None and f.LC() < 0) or (lower is None and f.LC() * (-1) ** f.degree() < 0)
        return f.degree() < 1 or not falls

    @cached_property
    def p(self):
        """The polynomial that the commands are given."""
        if self.is_repaired:
            return symqsp.repair(self.polynomial, self.class_, on=self.on).polynomial
        return self.polynomial

    @cached_property
    def member(self):
        return is_member(self.p, self.class_, self.on)

    def commands(self):
        """The names of the checks that apply."""
        if self.class_ == "gqsp":
            return ["auto", "range", "repair", "phases"]
        names = ["auto", "sturm", "subdivision", "squares", "range"]
        if self.can_be_repaired():
            names.append("repair")
        if self.class_ in ("P", "Q"):
            names += ["strict", "sos", "exact"]
        if self.class_ != "nonnegative":
            names.append("phases")
        return names

    def run(self, name):
        p, class_, on = self.p, self.class_, self.on
        if name in ("auto", "sturm", "subdivision", "squares"):
            return symqsp.certify(p, class_, on=on, method="sos" if name == "squares" else name)
        if name == "strict":
            return symqsp.certify(p, class_, strict=True)
        if name == "range":
            return symqsp.range(p, on=self.interval)
        if name == "repair":
            return symqsp.repair(p, class_, on=on)
        if name in ("sos", "exact"):
            return symqsp.sos(p, class_, exact=name == "exact")
        return symqsp.phases(p, convention=self.convention, split=class_ == "bounded")

    @property
    def convention(self):
        return {"P": "zy", "Q": "zy", "gqsp": "gqsp"}.get(self.class_, "wx")

    @property
    def interval(self):
        """Where the range is taken."""
        if self.class_ == "gqsp":
            return None
        if self.on and None not in self.on:
            return self.on
        return UNIT if self.class_ in ("P", "Q") else SYMMETRIC

    def verify(self, name, result):
        """Hold a command's result to sympy and mpmath."""
        if name == "range":
            verify_range(self.p, self.interval, result)
        elif name == "repair":
            assert is_member(result.polynomial, self.class_, self.on)
            assert (result.error == 0) == self.member
        elif name == "strict":
            f = as_sympy(self.p)
            assert result.member == (self.member and not touches(f) and not touches(1 - f))
        elif name == "phases" and self.convention == "zy":  # whose class goes by the degree
            assert result.member == is_member(self.p, result.class_, None)
            assert result.member or not self.member
        else:
            assert result.member == self.member
        if name == "phases" and result.member and self.class_ in ("P", "Q", "qsp"):
            with mpmath.workdps(250):
                t = mpmath.mpf(3) / 7
                assert abs(realised(result.phases, self.convention, t) - evaluate(self.p, t, mp)) < 1e-29


def as_sympy(p):
    """By the three-term recurrence, sharing no code with the package."""
    if p.basis == "monomial":
        return exact([sympy.Rational(c) for c in reversed(p.coefficients)])
    a, b = map(sympy.Rational, p.domain)
    t = exact((2 * x - a - b) / (b - a))
    total, current, following = exact(0), exact(1), t
    for c in p.coefficients:
        total += current * sympy.Rational(c)
        current, following = following, 2 * t * following - current
    return total


def squared_modulus(p):
    """Polynomials in x whose quotient is |P|^2 at z = (1 + ix)/(1 - ix)."""
    real, imag, below_real, below_imag = exact(0), exact(0), exact(1), exact(0)
    t = exact(x)
    for c in reversed(p.coefficients):  # Horner's rule, with the powers of 1 - ix carried along
        a, b = sympy.Rational(c.real), sympy.Rational(c.imag)
        real, imag = real - t * imag, imag + t * real
        real, imag = real + below_real * a - below_imag * b, imag + below_real * b + below_imag * a
        below_real, below_imag = below_real + t * below_imag, below_imag - t * below_real
    return real**2 + imag**2, exact(1 + x**2) ** (len(p.coefficients) - 1)


def is_nonnegative(f, region):
    """Whether f has no root of odd multiplicity inside the region, and is positive between its roots."""
    if f.is_zero:
        return True
    lower, upper = (None if end is None else sympy.Rational(end) for end in region)
    sign, factors = f.sqf_list()
    odd = math.prod((factor for factor, power in factors if power % 2), start=exact(sign))
    for end, side in ((lower, 1), (upper, -1)):
        if end is not None and odd.eval(end) == 0:
            odd = odd.exquo(exact(side * (x - end)))
    start = next((end for end in (lower, upper) if end is not None), 0)
    return odd.eval(start) > 0 and not odd.intervals(inf=lower, sup=upper, fast=True, sqf=True)


def touches(f):
    """Whether f has a real root other than 0 and 1."""
    for root in (0, 1):
        while f and f.eval(root) == 0:
            f = f.exquo(exact(x - root))
    return f.is_zero or bool(f.sqf_part().intervals(fast=True, sqf=True))


def is_member(p, class_, on):
    if class_ == "gqsp":
        above, below = squared_modulus(p)
        return is_nonnegative(below - above, LINE)
    f = as_sympy(p)
    if class_ == "nonnegative":
        return is_nonnegative(f, on)
    if class_ in ("bounded", "qsp"):
        has_parity = len({power % 2 for (power,) in f.monoms()}) == 1
        is_bounded = is_nonnegative(1 - f, SYMMETRIC) and is_nonnegative(1 + f, SYMMETRIC)
        return is_bounded and (has_parity or class_ == "bounded")
    beyond = f - 1 if class_ == "P" else -f
    margins = [(f, UNIT), (1 - f, UNIT), (-f, (None, 0)), (beyond, (1, None))]
    return all(is_nonnegative(*each) for each in margins)


def verify_range(p, interval, result):
    """The outer ends are bounds, the inner ones are reached, and an extreme has 15 digits unless tiny."""
    low, high = result.minimum, result.maximum
    least, greatest = sympy.Rational(low.lower), sympy.Rational(high.upper)
    if interval is None:
        above, below = squared_modulus(p)
        assert is_nonnegative(above - below * least**2, LINE)
        assert is_nonnegative(below * greatest**2 - above, LINE)
    else:
        f = as_sympy(p)
        assert is_nonnegative(f - least, interval)
        assert is_nonnegative(greatest - f, interval)
        assert evaluate(p, result.minimum_at) <= low.upper
        assert evaluate(p, result.maximum_at) >= high.lower
    for lower, upper in ((low.lower, low.upper), (high.lower, high.upper)):
        assert upper - lower <= max(abs(upper), result.norm.upper / 10**15) / 10**14
