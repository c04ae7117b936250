"""Each convention's matrix product, in LaTeX."""

from ..kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS, Signal

_D = r"$D = xI + i\sqrt{1 - x^2}\,Z$"
_R = r"$R = xZ + \sqrt{1 - x^2}\,X$"
# How the first and the last signal are written in a product, and what they are.
_SIGNALS: dict[Signal, tuple[str, str, str]] = {
    "W": ("W", "W", r"$W = xI + i\sqrt{1 - x^2}\,X$"),
    "D": ("D", "D", _D),
    "D and its inverse": ("D_1", "D_d", rf"$D_k = D$ if $d - k$ is even, $D_k = D^{{-1}}$ if not, and {_D}"),
    "R": ("R", "R", _R),
    "-iR": ("(-iR)", "(-iR)", _R),
    "S": ("S", "S", r"$S = \sqrt{1 - x}\,I - i\sqrt{x}\,Y$"),
}
_GENERALISED = {
    "M": (
        r"$U = M_d A \cdots M_1 A M_0 \operatorname{diag}(e^{i\lambda}, 1)$ with"
        r" $M_k = \operatorname{diag}(e^{i\phi_k}, 1)\,(Z \cos\theta_k + X \sin\theta_k)$"
    ),
    "B": r"$U = e^{i\lambda Z} B_0 A B_1 \cdots A B_d$ with $B_k = e^{i\phi_k X} e^{i\theta_k Z}$",
}


def product_sentence(name: str) -> str:
    """The sentence that defines U, or V, in a convention."""
    if name in ANGLE_CONVENTIONS:
        factors = _GENERALISED[ANGLE_CONVENTIONS[name].factors]
        return rf"In the convention \texttt{{{name}}}, {factors} and $A = \operatorname{{diag}}(z, 1)$."
    convention = PHASE_CONVENTIONS[name]
    first, last, definition = _SIGNALS[convention.signal]
    matrix = "V" if convention.is_probability else "U"
    axis = "X" if convention.is_about_x else "Z"
    if convention.lists_gates:
        product = rf"e^{{-i\phi_d {axis}/2}} {first} \cdots {last} e^{{-i\phi_0 {axis}/2}}"
    else:
        product = rf"e^{{i\phi_0 {axis}}} {first} e^{{i\phi_1 {axis}}} \cdots {last} e^{{i\phi_d {axis}}}"
    return rf"In the convention \texttt{{{name}}}, ${matrix} = {product}$ with {definition}."
