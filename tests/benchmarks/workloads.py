"""Jobs for every command, drawn at random. A workload is a few calls, which may share a file."""

import random
import shlex
import sys
from typing import NamedTuple

from . import arcs, families
from .members import CONSTANTS, IRRATIONALS, MEMBERS

WORKLOADS = []
HIGHEST = 1000  # a degree
DIGITS = (None, None, 5, 15, 30, 50, 100)
ERRORS = ("1e-2", "1e-4", "1e-8", "1e-12", "1e-16", "1e-22", "1e-30")
PROVED, REFUTED = (0,), (1,)  # exit codes
_FROM_PYTHON = "import symqsp, sys; result = symqsp.{}; {}; sys.exit(getattr(result, 'refuted', False))"
_RESERVED = {"class": "class_", "for": "for_"}


class Call(NamedTuple):
    """Options that are None are left out, and a list is a repeated option."""

    command: str
    inputs: tuple[str, ...]
    options: dict
    output: str | None = None
    codes: tuple[int, ...] = PROVED

    def _given(self):
        return {name: value for name, value in self.options.items() if value is not None}

    def words(self):
        words = [self.command, *self.inputs]
        for name, value in self._given().items():
            for each in value if isinstance(value, list) else [value]:
                words += [f"--{name}"] if each is True else [f"--{name}", str(each)]
        return words + (["-o", self.output] if self.output else [])

    def process(self, from_python):
        if not from_python:
            return [sys.executable, "-m", "symqsp", *self.words()]
        keywords = {
            _RESERVED.get(name, name).replace("-", "_"): value for name, value in self._given().items()
        }
        if self.command == "plot":
            keywords["output"] = self.output
        arguments = [*map(repr, self.inputs), *(f"{name}={value!r}" for name, value in keywords.items())]
        call = f"{self.command.replace('-', '_')}({', '.join(arguments)})"
        saving = f"result.save({self.output!r})" if self.output and self.command != "plot" else "str(result)"
        return [sys.executable, "-c", _FROM_PYTHON.format(call, saving)]

    def __str__(self):
        return shlex.join(["symqsp", *self.words()])


class Dice(random.Random):
    def degree(self, highest=HIGHEST):
        """Evenly on a logarithmic scale, from a hundredth of the highest."""
        return max(round(highest * 0.01 ** self.random()), 2)

    def digits(self):
        return self.choice(DIGITS)

    def member(self, *classes, highest=HIGHEST):
        class_ = self.choice(classes or list(MEMBERS))
        return class_, MEMBERS[class_](self, self.degree(highest))


def workload(function):
    WORKLOADS.append(function)
    return function


def _afterwards(dice, document, *formats):
    """One more thing that people do with a saved result."""
    calls = [Call("check", (document,), {}), Call("plot", (document,), {}, "picture.png")]
    calls += [Call("export", (document,), {"to": format_}, f"exported.{format_}") for format_ in formats]
    return dice.choice(calls)


def _angles(dice, polynomial, convention):
    options = {"convention": convention, "digits": dice.digits()}
    yield Call("phases", (polynomial,), options, "phases.json")
    calls = [
        Call("response", ("phases.json",), {"digits": dice.digits()}),
        Call("verify-phases", ("phases.json", polynomial), {"tolerance": "1e-4"}),
        _afterwards(dice, "phases.json"),
    ]
    yield dice.choice(calls)


@workload
def certifying(dice):
    class_, member = dice.member()
    yield Call("certify", (member,), {"class": class_}, "member.json")
    yield _afterwards(dice, "member.json", "proof", "sympy")


@workload
def missing_narrowly(dice):
    """Not every member touches its bound, so either verdict may be right."""
    class_, member = dice.member()
    excess = dice.choice(ERRORS[1:])
    near = f"{member} - {excess}" if class_ == "nonnegative" else f"(1 + {excess}) {member}"
    yield Call("certify", (near,), {"class": class_}, codes=PROVED + REFUTED)
    yield Call("repair", (near,), {"class": class_})


@workload
def ranging(dice):
    class_, member = dice.member()
    on = None if class_ == "gqsp" else dice.choice([None, "0:1", "0.01:1", "0.3:0.7", "0:sqrt(1/2)"])
    yield Call("range", (member,), {"on": on, "digits": dice.digits()})


@workload
def ranging_a_target(dice):
    job, _ = families.draw(dice.getrandbits(32), HIGHEST)
    if job.class_ != "gqsp":
        yield Call("range", (job.target,), {"on": job.on[0], "digits": dice.digits()})


@workload
def squaring(dice):
    class_, member = dice.member("P", "Q", "nonnegative")
    yield Call("sos", (member,), {"class": class_, "digits": dice.digits()})


@workload
def finding_angles(dice):
    class_, member = dice.member("P", "Q", "qsp", "gqsp")
    conventions = {"qsp": ["wx", "wz", "reflection"], "gqsp": ["gqsp", "gqsp-xz"]}.get(class_, ["zy"])
    yield from _angles(dice, member, dice.choice(conventions))


@workload
def stepping(dice):
    degree = 4 * (dice.degree() // 4) + 1
    eps = f"{dice.choice([1, 3, 10, 30])}/{max(degree, 100)}"
    goals = [
        {"degree": degree, "eps": eps},
        {"error": dice.choice(ERRORS), "eps": f"{dice.randint(4, 30)}/100"},
    ]
    form = dice.choice(["probability", "sign"])
    yield Call("step", (), {**dice.choice(goals), "form": form, "digits": dice.digits()}, "step.json")
    if dice.random() < 0.5:
        yield from _angles(dice, "step.json", "wx" if form == "sign" else "zy")
    else:
        yield _afterwards(dice, "step.json", "proof")


@workload
def the_papers_steps(dice):
    degree = 4 * (dice.degree() // 4) + 5
    count = min(degree // 4, 250)
    zeros = ",".join(f"sin({k}pi/{4 * count + 1})^2" for k in range(1, min(count, 12) + 1))
    calls = [
        Call("step", (), {"method": "bernstein", "degree": degree, "eps": "1/10"}, "step.json"),
        Call(
            "step", (), {"method": "algorithm1", "degree": min(degree, 61), "last-zero": "0.4"}, "step.json"
        ),
        Call("step", (), {"degree": degree, "last-zero": f"1/2 - 2/{degree + 4}"}, "step.json"),
        Call("step", (), {"zeros": zeros}, "step.json", PROVED + REFUTED),
    ]
    call = dice.choice(calls)
    yield call
    if call.codes == PROVED:
        yield Call(dice.choice(["sos", "phases"]), ("step.json",), {"digits": dice.digits()})


@workload
def sweeping(dice):
    first = 4 * (dice.degree(HIGHEST - 40) // 4) + 5
    yield Call("sweep", (), {"degree": f"{first}:{first + 32}:8", "eps": f"5/{first + 20}"})


@workload
def approximating(dice):
    job, _ = families.draw(dice.getrandbits(32), HIGHEST, tuple(map(float, ERRORS)))
    options = {**job.options, "class": job.class_, "digits": dice.digits()}
    yield Call("approx", (job.target,), options, "approximation.json")
    yield _afterwards(dice, "approximation.json", "proof")


@workload
def designing(dice):
    job, _ = families.draw(dice.getrandbits(32), HIGHEST, tuple(map(float, ERRORS)))
    settings = {
        "P": {"convention": "zy"},
        "qsp": {},
        "bounded": {"parity": "both"},
        "gqsp": {"convention": "gqsp"},
    }
    if job.class_ in settings:
        bits = 128 if float(job.error) < 1e-12 else None  # where doubles cannot hold the angles
        yield Call("design", (job.target,), {**job.options, **settings[job.class_], "bits": bits})


@workload
def on_arcs_or_bands(dice):
    command, target, *words = arcs.draw(dice)
    options = {}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        options.setdefault(flag.removeprefix("--"), []).append(int(value) if value.isdigit() else value)
    yield Call(command, (target,), {name: each if each[1:] else each[0] for name, each in options.items()})


@workload
def the_papers_approximations(dice):
    degree, scale = dice.degree(), dice.choice(CONSTANTS)
    width = f"{dice.randint(5, 60)}/{degree}"  # so that the error is about 1e-2 to 1e-26
    smooth = dice.choice([f"atan(x/({width}))", f"{scale}/(({width})^2 + x^2)", f"cos({0.85 * degree:.1f}x)"])
    bump = dice.choice(["abs(x)", f"exp(-{degree}x^2)", "max(x, 0)", "sin(5x)^2"])
    rising = dice.choice(["sqrt(x)", "sin(pi x/2)", "sin(3pi x/2)^2"])
    jobs = [
        (rising, "P", "density", {"error": dice.choice(["0.3", "0.1", "0.05"])}),
        (bump, "nonnegative", dice.choice(["jackson", "square-root", "fejer"]), {"degree": degree}),
        (smooth, "any", dice.choice(["interpolate", "truncate", "darlington"]), {"degree": degree}),
    ]
    target, class_, method, goal = dice.choice(jobs)
    yield Call("approx", (target,), {"class": class_, "method": method, **goal})


@workload
def with_a_parameter(dice):
    class_, member = dice.member("P", "qsp", "bounded", highest=40)
    for (
        constant
    ) in IRRATIONALS:  # the norm over several fields is past the limit on the discriminant's degree
        member = member.replace(constant, "sqrt(1/2)")
    yield Call(
        "certify", (f"a {member} + (1 - a) x^3",), {"class": class_, "for": "a"}, codes=PROVED + REFUTED
    )


def draw(seed):
    """The calls of one workload, and whether to make them from Python."""
    dice = Dice(seed)
    return list(dice.choice(WORKLOADS)(dice)), dice.random() < 0.5
