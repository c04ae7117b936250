"""What is timed, with each target in seconds and megabytes."""

import shlex
from typing import NamedTuple

from . import peers
from .peers import Peer


class Job(NamedTuple):
    group: str
    title: str
    command: str
    seconds: float | None = None
    megabytes: float | None = None
    peers: list[Peer] | tuple[()] = ()

    @property
    def arguments(self):
        return shlex.split(self.command)

    @property
    def inputs(self):
        return [word for word in self.arguments if word.endswith((".json", ".npy"))]


def steps():
    for degree, eps, *target in [
        (101, "1/20", None, None, [peers.sollya_step(101, "1/20")]),
        (1001, "1/100", 3, 500),
        (10001, "1/1000", 120, 2000),
    ]:
        yield Job("step", f"degree {degree}, eps {eps}", f"step --degree {degree} --eps {eps}", *target)
    for degree, eps, seconds in [(101, "1/20", 10), (1001, "1/100", 120)]:
        yield Job(
            "step", f"degree {degree}, 50 digits", f"step --degree {degree} --eps {eps} --digits 50", seconds
        )
    zeros = ",".join(f"{k}/1000" for k in range(1, 251))
    yield Job("step", "250 zeros, 30 digits", f"step --zeros {zeros}", 10)
    yield Job("step", "least degree for eps 1/100, error 1e-9", "step --eps 1/100 --error 1e-9")
    yield Job(
        "step",
        "Bernstein for eps 1/20, error 1e-6: degree 2249",
        "step --method bernstein --eps 1/20 --error 1e-6",
        10,
    )


def verdicts():
    yield Job("start", "`--help`", "--help", 0.3)
    yield Job("start", "`certify x`", "certify x", 0.3)
    for degree, seconds, rivals in [
        (101, None, peers.root_counters(101)),
        (601, None, peers.root_counters(601, 15)),
        (1001, 5, ()),
        (10001, None, ()),
    ]:
        command = f"certify coefficients-{degree}.json --basis chebyshev --domain 0:1"
        yield Job("certify", f"step of degree {degree} in P", command, seconds, None, rivals)
    for group, command in [("certify", "certify --class bounded"), ("range", "range")]:
        for degree, *target in [(100,), (1000, 3, 1000), (10000, 30, 1000)]:
            name = f"cos-{degree}-near.npy"
            rivals = [peers.pari_norm(name)] if group == "range" and degree <= 1000 else ()
            title = f"degree {degree} in doubles" + ", bounded" * (group == "certify")
            yield Job(group, title, f"{command} {name} --basis chebyshev", *target, peers=rivals)
    for degree, seconds in [(101, None), (1001, None), (10001, 60)]:
        yield Job("check", f"step of degree {degree}", f"check step-{degree}.json", seconds)


def synthesis():
    for command in ("sos", "phases"):
        for degree, seconds in [(101, 3), (401, 30), (1001, 300)]:
            yield Job(
                command, f"step of degree {degree}, 30 digits", f"{command} step-{degree}.json", seconds, 1000
            )
    yield Job("sos", "step of degree 101, `--exact`", "sos step-101.json --exact", 10)
    for degree, digits, scale, seconds in [
        (100, 50, "half", 1.5),
        (100, 50, "near", 3),
        (1000, 12, "half", 2),
        (1000, 12, "near", 60),
        (10000, 12, "half", 20),
    ]:
        name, s = f"cos-{degree}-{scale}.npy", "0.5" if scale == "half" else "1 - 1e-9"
        command = f"phases {name} --basis chebyshev --convention wx --digits {digits}"
        yield Job(
            "phases",
            f"degree {degree}, {digits} digits, s = {s}",
            command,
            seconds,
            1000,
            peers.phase_solvers(name),
        )


def approximations():
    def job(title, target, options, seconds=10, rivals=()):
        return Job("approx", title, f"approx '{target}' {options}", seconds, 1000, rivals)

    for target, name, degree, seconds in [
        ("sqrt(x)", "P", 9, 10),
        ("sqrt(x)", "P", 21, 10),
        ("sqrt(x)", "P", 101, 120),
        ("sin(pi x/2)^2", "P", 9, 10),
        ("sin(pi x)", "Q", 6, 10),
        ("1 - abs(2x - 1)", "Q", 20, 10),
    ]:
        yield job(
            f"{target} in {name}, degree {degree}", target, f"--class {name} --degree {degree}", seconds
        )
    for at, on, degree in [("0.3", "0:0.25 --on 0.35:1", 21), ("0.5", "0:0.4 --on 0.6:1", 11)]:
        yield job(
            f"step at {at} in P, degree {degree}",
            f"(1 + sign(x - {at}))/2",
            f"--class P --degree {degree} --on {on}",
        )
    yield job("1/(20x) in qsp, degree 201", "1/(20x)", "--class qsp --degree 201 --on 0.1:1", 60)
    bell = "exp(-100*x^2)"
    for name, method, degree, seconds in [
        ("nonnegative", "best", 160, 60),
        ("nonnegative", "jackson", 160, 10),
        ("nonnegative", "fejer", 160, 10),
        ("nonnegative", "square-root", 1000, 10),
        ("any", "interpolate", 160, 10),
    ]:
        yield job(
            f"bell, {name}, `{method}`, degree {degree}",
            bell,
            f"--class {name} --method {method} --degree {degree}",
            seconds,
        )
    for title, target, bits in [("bell", bell, 256), ("exp(x)", "exp(x)", 800)]:
        yield job(
            f"{title}, any, `best`, degree 100",
            target,
            "--class any --degree 100",
            10,
            [peers.sollya_minimax(target, 100, bits)],
        )
    cosine = "sqrt(1 - (sin(17 pi/36) x)^2)"
    yield job(
        "Darlington's Example 5",
        f"asin(sin(17 pi/36) x)/{cosine}",
        f"--class any --method darlington --degree 30 --weight '{cosine}'",
    )


JOBS = [*steps(), *verdicts(), *synthesis(), *approximations()]
