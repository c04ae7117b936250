"""What is timed. Jobs of one `family` differ only in their `size`, which is about the degree."""

import shlex
from typing import NamedTuple

from . import peers
from .peers import Peer

CHEBYSHEV = "--basis chebyshev"
EPS = {101: "1/20", 401: "1/100", 601: "1/100"}


def eps(degree):
    return EPS.get(degree, f"10/{degree - 1}")


class Job(NamedTuple):
    family: str
    size: int
    command: str
    peers: list[Peer] | tuple[()] = ()
    code: int = 0

    @property
    def arguments(self):
        words = shlex.split(self.command)
        return words if "-o" in words or words[0] in ("check", "--help") else [*words, "-o", "ours.json"]

    @property
    def group(self):
        return self.arguments[0].replace("--help", "symqsp")

    @property
    def title(self):
        return f"{self.family}, degree {self.size:,}" if self.size else self.family

    @property
    def output(self):
        return self.arguments[-1] if "-o" in self.arguments else None

    @property
    def inputs(self):
        return [word for word in self.arguments if word.endswith((".json", ".npy")) and word != self.output]


def verdicts():
    yield Job("`--help`", 0, "--help")
    yield Job("the polynomial x", 0, "certify x")
    for family, scale, degrees in [("cosine near 1", "near", (4, 5, 6)), ("cosine, s = 0.9", "room", (6, 7))]:
        for n in (10**power for power in degrees):
            name = f"cos-{n}-{scale}.npy"
            command = f"certify {name} {CHEBYSHEV} --class qsp -o member-{n}-{scale}.json"
            yield Job(family, n, command, [peers.sampling(name)])
    name = "cos-1000000-over.npy"
    yield Job(
        "cosine, s = 1 + 1e-9, refuted",
        10**6,
        f"certify {name} {CHEBYSHEV} --class qsp",
        [peers.sampling(name)],
        1,
    )
    for n in (101, 601, 1001, 10001):
        command = f"certify coefficients-{n}.json {CHEBYSHEV} --domain 0:1"
        yield Job(
            "a step's coefficients, in P",
            n,
            command,
            peers.root_counters(n)[: 4 if n < 200 else 2] if n < 1000 else (),
        )
    for n in (10001, 100001):
        yield Job("the mean of a step and x, in P", n, f"certify mean-{n}.json {CHEBYSHEV} --domain 0:1")
    for n in (10001, 100001):
        yield Job("that mean times 1 - x, in Q", n + 1, f"certify arch-{n}.json {CHEBYSHEV} --domain 0:1")
    yield Job(
        "that mean, refuted outside [0, 1]",
        100003,
        f"certify bumped-100001.json {CHEBYSHEV} --domain 0:1",
        code=1,
    )
    yield Job(
        "a step's coefficients, by Sturm sequences",
        401,
        f"certify coefficients-401.json {CHEBYSHEV} --domain 0:1 --method sturm",
    )
    for n in (10**5, 10**6):
        yield Job("complex, norm 0.9", n, f"certify complex-{n}-room.npy --class gqsp")
    for n in (100, 10**4, 10**5):
        name = f"cos-{n}-near.npy"
        yield Job(
            "cosine near 1, 15 digits",
            n,
            f"range {name} {CHEBYSHEV}",
            [(peers.pari_norm if n == 100 else peers.sampling)(name)],
        )
    name = "cos-1000000-near.npy"
    yield Job(
        "cosine near 1, 8 digits", 10**6, f"range {name} {CHEBYSHEV} --digits 8", [peers.sampling(name)]
    )
    for n in (10**5, 10**6):
        yield Job(
            "cosine, s = 1 + 1e-9, in doubles",
            n,
            f"repair cos-{n}-over.npy {CHEBYSHEV} --class qsp --doubles",
        )


def steps():
    for n in (101, 1001, 2001, 10001, 100001):
        rivals = [peers.sollya_step(n, eps(n))] if n == 101 else ()
        yield Job("optimal step", n, f"step --degree {n} --eps {eps(n)} -o step-{n}.json", rivals)
    for n, gap, digits in [
        (25, 20, 10000),
        (101, 20, 1000),
        (1001, 100, 300),
        (1001, 100, 1000),
        (10001, 1000, 100),
    ]:
        yield Job(f"optimal step, {digits:,} digits", n, f"step --degree {n} --eps 1/{gap} --digits {digits}")
    yield Job("least degree for eps 1e-4 and error 1e-9", 0, "step --eps 1e-4 --error 1e-9")
    for n in (10001, 1000001):
        yield Job("Bernstein step", n, f"step --method bernstein --degree {n} --eps 1/100")
    yield Job(
        "Bernstein step, refuted", 1000003, "step --method bernstein --degree 1000003 --eps 1/100", code=1
    )
    yield Job(
        "Bernstein step for eps 1/100 and error 1e-6", 0, "step --method bernstein --eps 1/100 --error 1e-6"
    )
    for n in (2001, 10001):
        yield Job("step with given zeros", n, f"step --zeros zeros-{n}.npy")


def synthesis():
    for n, digits in [(101, 30), (1001, 30), (2001, 12), (10001, 12)]:
        yield Job(f"step, {digits} digits", n, f"sos step-{n}.json --digits {digits}")
    for n, digits in [(101, 30), (1001, 30), (2001, 12), (10001, 12)]:
        yield Job(f"step in `zy`, {digits} digits", n, f"phases step-{n}.json --digits {digits}")
    for n, solvers in [(1000, 3), (10**4, 2), (10**5, 1), (10**6, 0)]:
        name = f"cos-{n}-half.npy"
        command = f"phases {name} {CHEBYSHEV} --convention wx --digits 10 -o phases-{n}.json"
        yield Job("cosine, s = 1/2, 10 digits", n, command, peers.phase_solvers(name)[:solvers])
    for n, digits, solvers in [(1000, 30, 3), (1000, 12, 0), (10**4, 12, 2)]:
        name = f"cos-{n}-near.npy"
        command = f"phases {name} {CHEBYSHEV} --convention wx --digits {digits}"
        yield Job(f"cosine near 1, {digits} digits", n, command, peers.phase_solvers(name)[:solvers])
    for n in (1001, 10001):
        yield Job("a step's sign form, 12 digits", n, f"phases sign-{n}.json --convention wx --digits 12")
    for n in (10**4, 10**5):
        name = f"complex-{n}-half.npy"
        yield Job(
            "complex, norm 1/2, 10 digits",
            n,
            f"phases {name} --convention gqsp-xz --digits 10",
            [peers.complex_solver(name)],
        )
    yield Job("complex, norm 1 - 1e-9, 30 digits", 1000, "phases complex-1000-near.npy --convention gqsp")
    for n in (10**4, 10**5):
        yield Job("cosine, s = 1/2", n, f"verify-phases phases-{n}.json cos-{n}-half.npy {CHEBYSHEV}")
    for n in (10**4, 10**5):
        target = f"'0.5 cos({n - 14 * n ** (1 / 3)} x)'"
        yield Job("against 0.5 cos(τx) itself", n, f"verify-phases phases-{n}.json {target}")
    for n in (10**4, 10**5):
        yield Job("cosine, s = 1/2, 12 digits", n, f"response phases-{n}.json --convention wx --digits 12")


def approximations():
    for kappa, n, digits in [(10, 131, 8), (100, 1313, 8), (1000, 13123, 3), (10000, 131227, 3)]:
        command = f"approx '1/({2 * kappa}x)' --class qsp --on 1/{kappa}:1 --error 1e-6 --digits {digits}"
        yield Job(
            "1/(2κx) on [1/κ, 1] to 1e-6",
            n,
            f"{command} -o inverse-{n}.json",
            peers.inverse_generators(kappa, n) if kappa < 1000 else (),
        )
    command = "approx '1/(20000x)' --class qsp --on 0.0001:0.6 --error 1e-6 --digits 3"
    yield Job("1/(2κx) on [1/κ, 0.6] to 1e-6", 131215, command)
    for n, gap in [(1200, 0.01), (10**4, 0.001), (10**5, 0.0001)]:
        on = f"--on 0:{0.3 - gap:g} --on {0.3 + gap:g}:1"
        yield Job(
            "threshold at 0.3, 3 digits",
            n,
            f"approx '0.999 (1 - sign(x - 0.3))/2' --class qsp {on} --degree {n} --digits 3",
            [peers.remez_threshold(n, gap)],
        )
    command = "approx '(1 + sign(x - 0.3))/2' --class P --on 0:0.297 --on 0.303:1 --degree 2001"
    yield Job("threshold at 0.3 in P", 2001, command)
    yield Job(
        "cos(1000x) to 1e-10",
        0,
        "approx 'cos(1000x)' --class qsp --error 1e-10",
        peers.cosine_generators(1000, 1e-10, 1078),
    )
    for tau in (10**4, 10**5, 10**6):
        command = f"approx 'cos({tau}x)' --class qsp --error 1e-8 --digits 3 -o cosine-{tau}.json"
        yield Job("cos(τx) to 1e-8, with τ near n", tau, command)
    yield Job("exp(100000ix) in `gqsp` to 1e-8", 0, "approx 'exp(100000 i x)' --class gqsp --error 1e-8")
    command = "approx '1/(2e5 x)' --class qsp --on 1e-5:1 --error 0.01 --estimate"
    yield Job("an estimate for 1/(2κx), κ = 100,000", 0, command)
    yield Job("exp(1000ix) in `gqsp` to 1e-10", 0, "approx 'exp(1000 i x)' --class gqsp --error 1e-10")
    yield Job("sqrt(x) in P", 101, "approx 'sqrt(x)' --class P --degree 101")
    yield Job(
        "exp(x), no class",
        100,
        "approx 'exp(x)' --class any --degree 100",
        [peers.sollya_minimax("exp(x)", 100, 800)],
    )


def many_digits():
    for error in ("1e-16", "1e-30"):
        yield Job(
            f"1/(20x) on [0.1, 1] to {error}", 0, f"approx '1/(20x)' --class qsp --on 0.1:1 --error {error}"
        )
    yield Job("erf(10x) to 1e-100", 0, "approx 'erf(10x)' --class qsp --error 1e-100")
    yield Job("exp(-100x²), nonnegative", 300, "approx 'exp(-100x^2)' --class nonnegative --degree 300")
    yield Job("0.5 sinc(1100x)", 1248, "approx '0.5*sin(1100x)/(1100x)' --class qsp --degree 1248")


def awkward_shapes():
    composed = "x"
    for _ in range(5):
        composed = f"(3.1 {composed} - 4.2 {composed}^3 + 1.9 {composed}^5)"
    yield Job("T_500(x)²", 1000, "range T_500(x)^2")
    yield Job("a quintic composed five times, on [0.01, 1]", 3125, f"range '{composed}' --on 0.01:1")
    yield Job("Bernstein step", 1001, "step --method bernstein --degree 1001 --eps 1/10 -o bernstein.json")
    for command in ("sos", "phases"):
        yield Job("a power of x, 30 digits", 1001, f"{command} x^1001")
        yield Job("Bernstein step, 30 digits", 1001, f"{command} bernstein.json")


def on_arcs():
    for target, on, error in [
        ("0.9 exp(i/x)", "0.2:1", "1e-3"),
        ("0.9 exp(i sqrt(x))", "0.1:1", "1e-6"),
        ("0.9 exp(5i asin(x))", "-0.8:0.8", "1e-6"),
        ("exp(200i x)", "0.98:1", "1e-6"),
        ("0.9 exp(1000i x)", "0.98:1", "1e-6"),
        ("0.9 exp(i theta/2)", "-3:3", "1e-6"),
    ]:
        yield Job(
            f"{target} on {on} to {error}", 0, f"approx '{target}' --class gqsp --on {on} --error {error}"
        )
    bands = "--on 0:0.28 --error 0.1 --on 0.32:1 --error 1e-8"
    yield Job(
        "threshold at 0.3, to 0.1 and to 1e-8", 0, f"approx '(1 - sign(x - 0.3))/2' --class qsp {bands}"
    )


def designs():
    for kappa, n in [(100, 1313), (1000, 13123)]:
        command = f"design '1/({2 * kappa}x)' --on 1/{kappa}:1 --error 1e-6"
        yield Job("1/(2κx) on [1/κ, 1] to 1e-6", n, f"{command} -o design-{n}.json")
    yield Job("1/(2κx) with 32 bits", 1319, "design '1/(200x)' --on 0.01:1 --error 1e-6 --bits 32")
    yield Job("0.5 cos(τx) to 1e-8, with τ near n", 10**5, "design '0.5 cos(100000x)' --error 1e-8")
    yield Job("0.9 exp(1000ix) in `gqsp` to 1e-8", 0, "design '0.9 exp(1000 i x)' --error 1e-8")


def documents():
    for n in (10**5, 10**6):
        yield Job("cosine near 1, in `qsp`", n, f"check member-{n}-near.json")
    yield Job("the same with `--balls`", 10**5, "check member-100000-near.json --balls")
    for n in (10001, 100001):
        yield Job("optimal step", n, f"check step-{n}.json")
    for n in (13123, 131227):
        yield Job("1/(2κx) to 1e-6", n, f"check inverse-{n}.json")
    for n in (10**5, 10**6):
        yield Job("cos(τx) to 1e-8", n, f"check cosine-{n}.json")
        yield Job("phases of a cosine", n, f"check phases-{n}.json")
    for n in (10**5, 10**6):
        yield Job("cosine to `npy`", n, f"export member-{n}-near.json --to npy -o exported.npy")
    for n in (101, 1001):
        yield Job("step to Coq", n, f"export step-{n}.json --to coq -o Step.v")
    yield Job("design for 1/(2κx) to Coq", 1313, "export design-1313.json --to coq -o Design.v")
    for n in (10**5, 10**6):
        yield Job("cosine near 1", n, f"plot member-{n}-near.json -o plot.png")


def long_jobs():
    """Each is followed by the check of its document."""
    inverse = "approx '1/(20000x)' --class qsp --on 1/10000:1 --error 1e-6 --digits 3"
    angles = f"{CHEBYSHEV} --convention wx --digits 10"
    for family, n, command in [
        *(("optimal step", n, f"step --degree {n} --eps {eps(n)}") for n in (100001, 1000001)),
        *(("phases of a cosine", n, f"phases cos-{n}-half.npy {angles}") for n in (10**5, 10**6)),
        ("1/(2κx) on [1/κ, 1] to 1e-6", 131227, inverse),
    ]:
        yield Job(family, n, f"{command} -o long.json")
        yield Job(family, n, "check long.json")


_GROUPS = (
    verdicts,
    steps,
    synthesis,
    awkward_shapes,
    approximations,
    many_digits,
    on_arcs,
    designs,
    documents,
)
JOBS = [job for group in _GROUPS for job in group()]
LONG_JOBS = list(long_jobs())
