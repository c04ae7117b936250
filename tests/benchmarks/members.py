"""Members of each class as a theorist writes them: products, compositions, high powers and exact constants.

Each function returns an expression in the variable `x`, of about the given degree. Its class follows from
the closure rules, so the benchmark knows what verdict to expect.
"""

import math

IRRATIONALS = ("sqrt(1/2)", "pi/4", "cos(pi/7)", "(sqrt(5) - 1)/2")
CONSTANTS = ("1/2", "0.9", "0.999", "(1 - 1e-12)", *IRRATIONALS)
_SHORT = 6  # a degree up to which nothing is built from parts


def odd(degree):
    return degree - 1 + degree % 2


def _factors(dice, degree):
    """Two degrees whose product is at most this one."""
    outer = dice.randint(2, max(2, math.isqrt(degree)))
    return dice.sample([outer, degree // outer], 2)


def _mixed(dice, first, second):
    share = dice.choice(CONSTANTS)
    return f"({share} {first} + (1 - {share}) {second})"


def qsp(dice, degree, x="x"):
    """Its degree has the parity of the one given, unless it is a composition."""
    shape = dice.choice(["wave", "power", "scaled", "product", "mixture"][: 2 if degree <= _SHORT else None])
    if shape == "wave":
        return f"T_{degree}({x})"
    if shape == "power":
        if degree % 2 or dice.random() < 0.5:
            return f"{x}^{degree}"
        return dice.choice([f"(1 - {x}^2)^{degree // 2}", f"(1 - 2 (1 - {x}^2)^{degree // 2})"])
    if shape == "scaled":
        return f"({dice.choice(CONSTANTS)} {qsp(dice, degree, x)})"
    if shape == "product":
        first = dice.randint(1, degree - 1)
        return f"({qsp(dice, first, x)} {qsp(dice, degree - first, x)})"
    return _mixed(dice, qsp(dice, degree, x), qsp(dice, degree - 2 * dice.randint(0, degree // 3), x))


def composed_qsp(dice, degree):
    if degree <= _SHORT or dice.random() < 0.6:
        return qsp(dice, degree)
    outer, inner = _factors(dice, degree)
    return qsp(dice, outer, f"({qsp(dice, inner)})")


def p(dice, degree, x="x"):
    degree = odd(degree)
    shapes = ["power", "mirrored", "amplified", "search", "composition", "mixture"]
    shape = dice.choice(shapes[: 3 if degree <= _SHORT or x != "x" else None])
    if shape == "power":
        return f"{x}^{degree}"
    if shape == "mirrored":
        return f"(1 - (1 - {x})^{degree})"
    if shape == "amplified":
        return f"((1 + T_{degree}(2 {x} - 1))/2)"
    if shape == "search":  # Yoder, Low and Chuang's, with a rational gamma
        gamma = f"(1 + {dice.randint(1, 9)}/{degree}^2)"
        return f"(1 - T_{degree}({gamma} sqrt(1 - x))^2/T_{degree}({gamma})^2)"
    if shape == "composition":
        outer, inner = _factors(dice, degree)
        return p(dice, outer, f"({p(dice, inner)})")
    return _mixed(dice, p(dice, degree), p(dice, dice.randint(1, degree)))


def q(dice, degree):
    first = dice.randint(1, max(degree - 1, 1))
    if dice.random() < 0.5:
        return f"{p(dice, first)} (1 - {p(dice, max(degree - first, 1))})"
    return f"(4x (1 - x))^{odd(max(degree // 2, 1))}"


def bounded(dice, degree):
    return _mixed(dice, composed_qsp(dice, degree), composed_qsp(dice, dice.randint(1, degree)))


def nonnegative(dice, degree):
    half = max(degree // 2, 1)
    lift = dice.choice(["", "", " + 1e-6", " + 1e-25"])
    if dice.random() < 0.5:
        return f"({bounded(dice, half)} - {dice.choice(CONSTANTS)})^2{lift}"
    return f"1 - {composed_qsp(dice, degree)}{lift}"


def gqsp(dice, degree):
    first = dice.randint(0, degree - 1)
    bases = dice.choices(["((1 + z)/2)", "((1 + i z)/2)", "(0.6 + 0.4i z)", "(1/3 - 2/(3z))", "z"], k=2)
    product = f"{bases[0]}^{first} {bases[1]}^{degree - first}"
    return dice.choice(
        [product, _mixed(dice, product, f"i z^{first}"), f"{dice.choice(CONSTANTS)} {product}"]
    )


MEMBERS = {"P": p, "Q": q, "qsp": composed_qsp, "bounded": bounded, "nonnegative": nonnegative, "gqsp": gqsp}
