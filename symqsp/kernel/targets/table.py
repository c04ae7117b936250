"""The functions that a target may use. Each is one row, with all that is known of it.

A row needs only `real`. Every other fact allows more proofs or an export, and each default claims nothing.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from flint import acb, arb, arb_series, fmpq

from . import bessel
from .bessel import Entire, Form
from .functions import Value, acosh, asinh, by_sign, invert, log, odd, on_domain, sqrt


class Ends(NamedTuple):
    """A closed interval, in which None stands for an infinite end."""

    lower: int | None = None
    upper: int | None = None


_WITHIN_ONE, _NONNEGATIVE = Ends(-1, 1), Ends(0)


class Function(NamedTuple):
    """A function f of one real argument u."""

    real: Callable[[Value], Value]  # encloses f of a ball or of a series, or raises Singular
    analytic: Callable[[acb], acb] | None = None  # is finite only if f continues analytically to all the box
    domain: Ends = Ends()  # it must be given if `real` cuts a ball back to an edge
    range: Ends = Ends()
    keeps_within_one: bool = False  # |u| <= 1 implies |f(u)| <= 1
    is_continuous: bool = True  # wherever it is defined
    quotient: tuple[str | None, str] | None = None  # the functions above and below the bar, with None for 1
    modulus_power: fmpq | None = None  # |f(u)| is this power of |u|
    log_of_base: Callable[[], arb] | None = None  # f(u) is log(u) divided by this
    at_pi_times: Callable[[fmpq], arb] | None = None  # f(pi q), which is exact wherever it is 0
    slope: str | None = None  # f'(x), wherever f is analytic
    form: Form | None = None  # f as a series 0F1, which also gives its parity
    recurrence: int | None = None  # the s in f_n(u)/u = (f_(n-1)(u) + s f_(n+1)(u))/2n, for the order n
    aliases: tuple[str, ...] = ()  # other spellings, sympy's among them
    coq: str | None = None  # its name in Coq, if the checkers there have a model of it


def _sinc_bounds(z: acb, length: int) -> list[arb]:
    """See docs/arguments.md, under "Bessel functions and sinc"."""
    decay = 2 / z.abs_lower().max(arb(1))  # for |z| < 1 this is 2, and the other bound is taken
    growth = z.imag.abs_upper().exp()
    return [growth * decay.min(1 / arb(k + 1)) / arb.fac_ui(k) for k in range(length)]


def _sinc() -> Function:
    form = Form(0, fmpq(3, 2), -1)
    entire = Entire(form.coefficients, _sinc_bounds, arb.sinc)
    return Function(entire.on_reals, entire.on_box, range=_WITHIN_ONE, form=form)


def _besselj(order: fmpq) -> Function:
    n = abs(int(order))
    form = Form(n, fmpq(n + 1), -1, is_negated=order < 0 and n % 2 == 1)
    entire = Entire(form.coefficients, partial(bessel.j_bounds, n), partial(bessel.j_far_out, int(order)))
    return Function(entire.on_reals, entire.on_box, range=_WITHIN_ONE, form=form, recurrence=1)


def _besseli(order: fmpq) -> Function:
    n = abs(int(order))
    form = Form(n, fmpq(n + 1), 1)
    entire = Entire(form.coefficients, partial(bessel.i_bounds, n))
    return Function(entire.on_reals, entire.on_box, form=form, recurrence=-1)


def _hyp0f1(b: fmpq) -> Function:
    entire = Entire(partial(bessel.hyp0f1_coefficients, b), partial(bessel.hyp0f1_bounds, b))
    return Function(entire.on_reals, entire.on_box)


FUNCTIONS: Mapping[str, Function] = {
    "exp": Function(lambda v: v.exp(), acb.exp, slope="exp(x)", coq="exp"),
    "expm1": Function(
        lambda v: v.exp() - 1 if isinstance(v, arb_series) else v.expm1(), acb.expm1, slope="exp(x)"
    ),
    "log": Function(
        log, lambda z: z.log(analytic=True), log_of_base=lambda: arb(1), slope="1/x", aliases=("ln",)
    ),
    "log1p": Function(lambda v: log(1 + v) if isinstance(v, arb_series) or not v > -1 else v.log1p()),
    "log2": Function(lambda v: log(v) / arb(2).log(), log_of_base=arb.const_log2),
    "log10": Function(lambda v: log(v) / arb(10).log(), log_of_base=arb.const_log10),
    "sqrt": Function(
        sqrt,
        lambda z: z.sqrt(analytic=True),
        domain=_NONNEGATIVE,
        range=_NONNEGATIVE,
        keeps_within_one=True,
        modulus_power=fmpq(1, 2),
        slope="1/(2 sqrt(x))",
        coq="sqrt",
    ),
    "sin": Function(
        lambda v: v.sin(), acb.sin, range=_WITHIN_ONE, at_pi_times=arb.sin_pi_fmpq, slope="cos(x)", coq="sin"
    ),
    "cos": Function(
        lambda v: v.cos(), acb.cos, range=_WITHIN_ONE, at_pi_times=arb.cos_pi_fmpq, slope="-sin(x)", coq="cos"
    ),
    "tan": Function(
        lambda v: v.sin() * invert(v.cos()), quotient=("sin", "cos"), slope="1/cos(x)^2", coq="tan"
    ),
    "cot": Function(lambda v: v.cos() * invert(v.sin()), quotient=("cos", "sin"), slope="-1/sin(x)^2"),
    "sec": Function(lambda v: invert(v.cos()), quotient=(None, "cos"), slope="sin(x)/cos(x)^2"),
    "csc": Function(lambda v: invert(v.sin()), quotient=(None, "sin"), slope="-cos(x)/sin(x)^2"),
    "asin": Function(
        on_domain("asin", -1, 1), domain=_WITHIN_ONE, slope="1/sqrt(1 - x^2)", aliases=("arcsin",)
    ),
    "acos": Function(
        on_domain("acos", -1, 1),
        domain=_WITHIN_ONE,
        range=_NONNEGATIVE,
        slope="-1/sqrt(1 - x^2)",
        aliases=("arccos",),
    ),
    "atan": Function(lambda v: v.atan(), slope="1/(1 + x^2)", aliases=("arctan",)),
    "sinh": Function(lambda v: (v.exp() - (-v).exp()) / 2, acb.sinh, slope="cosh(x)", coq="sinh"),
    "cosh": Function(lambda v: (v.exp() + (-v).exp()) / 2, acb.cosh, slope="sinh(x)", coq="cosh"),
    "tanh": Function(
        odd(lambda v: 2 * invert(1 + (-2 * v).exp()) - 1),
        lambda z: z.sinh() / z.cosh(),
        range=_WITHIN_ONE,
        slope="1/cosh(x)^2",
        coq="tanh",
    ),
    "coth": Function(odd(lambda v: 2 * invert(1 - (-2 * v).exp()) - 1), quotient=("cosh", "sinh")),
    "sech": Function(lambda v: 2 * invert(v.exp() + (-v).exp()), lambda z: 1 / z.cosh(), range=_WITHIN_ONE),
    "csch": Function(lambda v: 2 * invert(v.exp() - (-v).exp()), quotient=(None, "sinh")),
    "asinh": Function(odd(asinh), aliases=("arcsinh",)),
    "acosh": Function(acosh, domain=Ends(1), range=_NONNEGATIVE, aliases=("arccosh",)),
    "atanh": Function(lambda v: (log(1 + v) - log(1 - v)) / 2, aliases=("arctanh",)),
    "erf": Function(lambda v: v.erf(), acb.erf, range=_WITHIN_ONE),
    "erfc": Function(lambda v: v.erfc(), acb.erfc),
    "erfi": Function(lambda v: v.erfi(), acb.erfi),
    "sinc": _sinc(),
    "abs": Function(
        lambda v: by_sign(v, v, -v, lambda: abs(v)),
        range=_NONNEGATIVE,
        keeps_within_one=True,
        modulus_power=fmpq(1),
        aliases=("Abs",),
        coq="Rabs",
    ),
    "sign": Function(
        lambda v: by_sign(v, arb(1), arb(-1), lambda: v.sgn()),
        range=_WITHIN_ONE,
        is_continuous=False,
        aliases=("sgn",),
        coq="sign",
    ),
}

# These are written with a whole order before their argument, and have a row for each order.
WITH_ORDER: Mapping[str, Callable[[fmpq], Function]] = {"besselj": _besselj, "besseli": _besseli}

HYP0F1 = "hyp0f1"  # 0F1(; b; u), with a row for each b >= 1. It cannot be written: `rewriting` makes it.
_FAMILIES = {**WITH_ORDER, HYP0F1: _hyp0f1}

# These take two or more arguments.
FOLDING: Mapping[str, Callable[[Value, Value], Value]] = {
    "min": lambda a, b: by_sign(a - b, b, a, lambda: a.min(b)),
    "max": lambda a, b: by_sign(a - b, a, b, lambda: a.max(b)),
}

CONSTANTS: Mapping[str, Callable[[], arb]] = {"pi": arb.pi, "e": arb.const_e}

ALIASES = {alias: name for name, row in FUNCTIONS.items() for alias in row.aliases}
ALIASES |= {"Min": "min", "Max": "max", "ComplexRootOf": "CRootOf"}


def row_of(name: str, parameter: fmpq) -> Function | None:
    """The function of that name, if there is one. Only a family looks at the parameter."""
    return _FAMILIES[name](parameter) if name in _FAMILIES else FUNCTIONS.get(name)
