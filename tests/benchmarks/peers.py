"""The other tools. Each is given the same input as ours, and its answer is compared with ours."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from importlib.util import find_spec
from typing import NamedTuple


class Peer(NamedTuple):
    name: str
    needs: str  # a program, or a Python module
    script: Callable  # from the folder of inputs to the text to run
    agrees: Callable  # from its output, our document and the folder, to a verdict
    inputs: tuple[str, ...] = ()
    factor: float | None = None  # how many times faster we aim to be

    def is_installed(self):
        return shutil.which(self.needs) if self.needs in ("sollya", "gp") else find_spec(self.needs)

    def command(self, folder):
        (folder / "peer.txt").write_text(self.script(folder))
        programs = {"sollya": ["sollya", "--nocolor"], "gp": ["gp", "-q", "-s", "2G"]}
        return [*programs.get(self.needs, [sys.executable]), "peer.txt"]


def answer(output):
    return re.findall(r"answer (.*)", output)[-1]


def near(key, convert=lambda value: value):
    def agrees(output, document, folder):
        ours = document[key]["upper"] if isinstance(document[key], dict) else document[key]
        return abs(convert(Fraction(answer(output).replace(" E", "e"))) / Fraction(ours) - 1) < 1e-4

    return agrees


def sollya_step(degree, eps):
    """The best odd approximation of 1 on [2 eps, 1] has the error delta/(1 - delta)."""
    powers = ", ".join(map(str, range(1, degree + 1, 2)))
    script = f"prec = 200!; p = remez(1, [|{powers}|], [2*{eps}; 1], 1, 1e-8);"
    script += 'print("answer", abs(p(1) - 1)); quit;'
    return Peer("Sollya `remez`", "sollya", lambda _: script, near("error", lambda e: e / (1 + e)), factor=50)


def sollya_minimax(target, degree, bits):
    script = (
        f"prec = {bits}!; f = {target}; p = remez(f, {degree}, [-1; 1], 1, 1e-8);"
        'print("answer", sup(supnorm(p, f, [-1; 1], absolute, 1e-8))); quit;'
    )
    return Peer("Sollya `remez`, `supnorm`", "sollya", lambda _: script, near("error"), factor=1)


def root_counters(degree, factor=None):
    """They decide one of P's two sign conditions, which for a symmetric step is all that is needed."""
    name, bits = f"quotient-{degree}.txt", 10 * degree  # the precision at which Sollya was found fastest
    load = f"c = list(map(int, open('{name}')))\n"

    def text(folder):
        return "+".join(f"({c})*x^{k}" for k, c in enumerate((folder / name).read_text().split()))

    def agrees(output, document, folder):
        return (answer(output) in ("0", "unsat")) == document["member"]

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
    return [Peer(*script, agrees, (name,), factor if script[1] == "sollya" else None) for script in scripts]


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
        def agrees(output, document, folder):
            (folder / "theirs.json").write_text(json.dumps(json.loads(answer(output))))
            command = [
                "verify-phases",
                "theirs.json",
                name,
                "--basis",
                "chebyshev",
                "--convention",
                convention,
                "--digits",
                "1",
            ]
            return (
                subprocess.run(
                    [sys.executable, "-m", "symqsp", *command], cwd=folder, capture_output=True, check=False
                ).returncode
                == 0
            )

        script = f"import numpy, {module} as solver\nc = numpy.load('{name}')\n"
        script += f"print('answer', [float(numpy.real(p)) for p in {call}])"
        return Peer(title, module.partition(".")[0], lambda _: script, agrees, (name,))

    return [peer(*solver) for solver in solvers]
