"""The other tools. Each is given the same input as ours, and its answer is compared with ours."""

import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from importlib.util import find_spec
from typing import NamedTuple

# How each peer that is no Python module runs a file.
PROGRAMS = {
    "sollya": ["sollya", "--nocolor"],
    "gp": ["gp", "-q", "-s", "2G"],
    "qepcad": ["sh", "-c", 'exec qepcad +N40000000 < "$0"'],
}


class Peer(NamedTuple):
    name: str
    needs: str  # a program, or a Python module
    script: Callable  # from the folder of inputs to the text to run
    judge: Callable  # from its output, a loader of our document and the folder, to a verdict or a remark
    inputs: tuple[str, ...] = ()

    def is_installed(self):
        return shutil.which(self.needs) if self.needs in PROGRAMS else find_spec(self.needs)

    def command(self, folder):
        (folder / "peer.txt").write_text(self.script(folder))
        return [*PROGRAMS.get(self.needs, [sys.executable]), "peer.txt"]


def answer(output):
    return re.findall(r"answer (.*)", output)[-1]


def near(key, convert=lambda value: value):
    def agrees(output, document, folder):
        ours = value["upper"] if isinstance(value := document()[key], dict) else value
        return abs(convert(Fraction(answer(output).replace(" E", "e"))) / Fraction(ours) - 1) < 1e-4

    return agrees


def sollya_step(degree, eps):
    """The best odd approximation of 1 on [2 eps, 1] has the error delta/(1 - delta)."""
    powers = ", ".join(map(str, range(1, degree + 1, 2)))
    script = f"prec = 200!; p = remez(1, [|{powers}|], [2*{eps}; 1], 1, 1e-8);"
    script += 'print("answer", abs(p(1) - 1)); quit;'
    return Peer("Sollya `remez`", "sollya", lambda _: script, near("error", lambda e: e / (1 + e)))


def sollya_minimax(target, degree, bits):
    script = (
        f"prec = {bits}!; f = {target}; p = remez(f, {degree}, [-1; 1], 1, 1e-8);"
        'print("answer", sup(supnorm(p, f, [-1; 1], absolute, 1e-8))); quit;'
    )
    return Peer("Sollya `remez`, `supnorm`", "sollya", lambda _: script, near("error"))


def root_counters(degree):
    """They decide one of P's two sign conditions, which for a symmetric step is all that is needed."""
    name, bits = f"quotient-{degree}.txt", 10 * degree  # the precision at which Sollya was found fastest
    load = f"c = list(map(int, open('{name}')))\n"

    def text(folder):
        return "+".join(f"({c})*x^{k}" for k, c in enumerate((folder / name).read_text().split()))

    def agrees(output, document, folder):
        return (answer(output) in ("0", "unsat")) == document()["member"]

    sympy = "import sympy\nprint('answer', len(sympy.Poly(c[::-1], sympy.Symbol('x')).intervals()))"
    z3 = (
        "import z3\nx, s = z3.Real('x'), z3.SolverFor('QF_NRA')\n"
        "s.add(z3.Sum([a * x**k if k else z3.RealVal(a) for k, a in enumerate(c)]) < 0)\n"
        "print('answer', s.check())"
    )
    scripts = [
        (
            "Sollya `numberroots`",
            "sollya",
            lambda f: f'prec = {bits}!; print("answer", numberroots({text(f)}, [-9; 9])); quit;',
        ),
        ("PARI/GP `polsturm`", "gp", lambda f: f'print("answer ", polsturm({text(f)})); quit'),
        ("sympy `intervals`", "sympy", lambda _: load + sympy),
        ("z3", "z3", lambda _: load + z3),
    ]
    return [Peer(*script, agrees, (name,)) for script in scripts]


def pari_norm(name):
    def script(folder):
        exact = (
            f"import numpy; print(*('%d/%d' % c.as_integer_ratio() for c in numpy.load('{name}')), sep=',')"
        )
        listed = subprocess.check_output([sys.executable, "-c", exact], cwd=folder, text=True).strip()
        return (
            f"c = [{listed}]; default(realprecision, 30 + #c);\n"
            "p = sum(k = 1, #c, c[k]*polchebyshev(k - 1));\n"
            "r = concat(polrootsreal(p', [-1, 1])~, [-1, 1]);\n"
            'printf("answer %.20f\\n", vecmax([abs(subst(p, x, t)) | t <- r])); quit'
        )

    return Peer("PARI/GP `polrootsreal`", "gp", script, near("norm"), (name,))


def phase_solvers(name):
    """They work in doubles and prove nothing; agreement means that we verify their phases to 1e-9."""
    solvers = [
        ("nlft-qsp", "nlft_qsp", "wx", "solver.chebqsp_solve(list(c)).phi"),
        (
            "qsppack",
            "qsppack",
            "wx",
            "solver.solve(c[::2], 0, {'method': 'NLFT', 'N': 64 << len(c).bit_length()})[0]",
        ),
        (
            "pyqsp",
            "pyqsp.angle_sequence",
            "wx-im",
            "solver.QuantumSignalProcessingPhases(c, method='sym_qsp', chebyshev_basis=True)[0]",
        ),
    ]

    def peer(title, module, convention, call):
        script = f"import numpy, {module} as solver\nc = numpy.load('{name}')\n"
        script += f"print('answer', [float(numpy.real(p)) for p in {call}])"
        return Peer(
            title,
            module.partition(".")[0],
            lambda _: script,
            verified(name, "chebyshev", convention),
            (name,),
        )

    return [peer(*solver) for solver in solvers]


def verified(name, basis, convention):
    def agrees(output, document, folder):
        (folder / "theirs.json").write_text(answer(output))
        command = [
            "verify-phases",
            "theirs.json",
            name,
            "--basis",
            basis,
            "--convention",
            convention,
            "--digits",
            "1",
        ]
        run = subprocess.run(
            [sys.executable, "-m", "symqsp", *command], cwd=folder, capture_output=True, check=False
        )
        return {0: True, 1: False}.get(run.returncode, "not judged")

    return agrees


def complex_solver(name):
    script = f"""
import json, numpy, nlft_qsp
found = nlft_qsp.GQSPPhaseFactors.solve(nlft_qsp.Polynomial(list(numpy.load('{name}'))))
theta, phi, (lam,) = ([float(numpy.real(a)) for a in row] for row in (found.theta, found.phi, [found.lbd]))
print('answer', json.dumps({{'theta': theta, 'phi': phi, 'lambda': lam}}))
"""
    return Peer("nlft-qsp", "nlft_qsp", lambda _: script, verified(name, "circle", "gqsp-xz"), (name,))


def remark(output, document, folder):
    return answer(output)


def sampling(name):
    script = f"""
import numpy
c = numpy.load('{name}')
print('answer', 'estimates %.10f' % abs(numpy.fft.rfft(c, 16 * (len(c) - 1)).real).max())
"""
    return Peer("`numpy.fft`", "numpy", lambda _: script, remark, (name,))


def _generators(function, lower, error, degree, pyqsp_call):
    common = f"""
import numpy as np
f, x = lambda x: {function}, {lower} + (1 - {lower}) * np.sin(np.linspace(0, np.pi / 2, {8 * degree})) ** 2
miss = lambda c: abs(np.polynomial.chebyshev.chebval(x, c) - f(x)).max()
"""
    pyqsp = f"""
import pyqsp.poly as poly
for epsilon in 0.5 ** np.arange(1, 60):
    if miss(c := {pyqsp_call}) <= {error}:
        break
"""
    qsppack = f"""
from qsppack.utils import cvx_poly_coef
options = dict(intervals=[{lower}, 1], npts={4 * degree}, epsil=0, fscale=1, method='cvxpy')
c = cvx_poly_coef(f, {degree}, options)
"""
    ending = f"verdict = 'differs: ' * bool(miss(c) > {error})\n"
    ending += "print('answer', verdict + 'degree %d, error %.2g' % (len(c) - 1, miss(c)))"
    return [
        Peer(name, name, lambda _, text=common + body + ending: text, remark)
        for name, body in (("pyqsp", pyqsp), ("qsppack", qsppack))
    ]


def inverse_generators(kappa, degree):
    call = f"poly.PolyOneOverX().generate({kappa}, epsilon, ensure_bounded=False) / {2 * kappa}"
    return _generators(f"1 / ({2 * kappa} * x)", 1 / kappa, 1e-6, degree, call)


def cosine_generators(tau, error, degree):
    call = f"poly.PolyCosineTX().generate({tau}, epsilon, ensure_bounded=False)"
    return _generators(f"np.cos({tau} * x)", 0, error, degree, call)


def remez_threshold(degree, gap):
    """An even polynomial of x = cos(pi f) is the response of a symmetric filter. It has no bound to keep."""
    script = f"""
import math, pm_remez
low, high = (math.acos(0.3 + side * {gap}) / math.pi for side in (1, -1))
design = pm_remez.remez({degree + 1}, [0, low, high, 0.5], [0, 0.999], maxiter=250)
print('answer', 'estimates %.4g' % design.weighted_error)
"""
    return Peer("pm-remez", "pm_remez", lambda _: script, remark)
