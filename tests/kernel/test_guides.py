"""The guide only proposes trees. Whatever it does, a negative piece is never called nonnegative."""

import pytest
from flint import fmpq, fmpz, fmpz_poly

import symqsp
from symqsp.kernel import guides
from symqsp.kernel.arithmetic.intervals import SYMMETRIC
from symqsp.kernel.arithmetic.pieces import Piece
from symqsp.kernel.arithmetic.trees import Tree, decide
from symqsp.kernel.errors import Refusal


def parabola(least):
    return Piece(fmpz_poly([least, 0, 10**6]), fmpz(1), SYMMETRIC)


def test_the_packages_guide_settles_a_piece_or_names_a_point():
    assert decide([parabola(10), parabola(10**7)], SYMMETRIC) is True
    assert decide([parabola(10), parabola(-10)], SYMMETRIC) == fmpq(0)
    assert decide([parabola(0), parabola(10)], SYMMETRIC) is False


@pytest.mark.parametrize("moves", ["", "d", "o", "b", "c", "sdd", "s"])
def test_a_false_tree_is_refused(monkeypatch, moves):
    monkeypatch.setattr(guides, "propose", lambda *_: Tree(moves, [fmpq(0)] * moves.count("c")))
    with pytest.raises(Refusal):
        decide([parabola(-10)], SYMMETRIC)


def test_the_guide_cannot_change_the_piece(monkeypatch):
    def raising_the_model(piece, window):
        piece.model[0] = 10**7
        return Tree("d", [])

    monkeypatch.setattr(guides, "propose", raising_the_model)
    with pytest.raises(Refusal):
        decide([parabola(-10)], SYMMETRIC)


def test_segments_with_no_trees_need_the_guide(monkeypatch):
    document = symqsp.approx("exp(x)", degree=2).document
    for segment in document["proof"]["error"]["segments"]:
        del segment["above"], segment["below"]
    assert symqsp.check(document)
    monkeypatch.setattr(guides, "propose", lambda *_: None)
    assert not symqsp.check(document)
