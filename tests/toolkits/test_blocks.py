"""Whole circuits apply their function by postselection alone, on random encodings."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.stats import unitary_group

import symqsp

from ..circuits.toolkits import qsvt
from .simulators import SIMULATORS, InQiskit, encoded, function_of, hermitian

NOISE = 1e-13  # of a simulation in doubles
AMPLITUDES = ["wx", "wx-im", "wz", "reflection", "pyliqtr", "classiq", "qrisp", "qetu"]
GENERALISED = ["gqsp", "gqsp-xz", "classiq-gqsp", "qrisp-gqsp"]
MATRIX = hermitian([-0.8, 0.35])
design = cache(symqsp.design)


@pytest.fixture(params=SIMULATORS)
def toolkit(request):
    return request.param()


def distance(toolkit, whole, wanted):
    assert toolkit.calls(whole) == whole.queries
    return np.linalg.norm(toolkit.block(whole) / float(whole.factor) - wanted, 2)


def assert_applies(toolkit, whole, wanted):
    assert distance(toolkit, whole, wanted) <= whole.error + NOISE / whole.factor


def series(*degrees):
    """The text of a Chebyshev series with these terms, and the same as a function."""
    coefficients = np.zeros(max(degrees) + 1)
    coefficients[list(degrees)] = [0.5, -0.25, 0.125][: len(degrees)]
    return " + ".join(f"({coefficients[k]}) T_{k}(x)" for k in degrees), np.polynomial.Chebyshev(coefficients)


@pytest.mark.parametrize("convention", AMPLITUDES)
def test_one_list_at_each_degree_modulo_4(toolkit, convention):
    for degree in range(6):
        text, f = series(degree, *[degree - 2][: degree > 1])
        whole = toolkit.whole(symqsp.phases(text, convention), encoded(MATRIX), 1)
        assert (whole.queries, whole.factor, len(whole.ancillas)) == (degree, 1, 2)
        assert whole.error < 1e-14
        assert_applies(toolkit, whole, function_of(MATRIX, f))


@pytest.mark.parametrize("convention", AMPLITUDES)
def test_two_lists_share_their_calls(convention):
    toolkit = InQiskit()
    for degrees in [(0,), (1,), (1, 0), (2, 1), (3, 2), (4, 3), (5, 0), (6, 1)]:
        text, f = series(*degrees)
        whole = toolkit.whole(symqsp.phases(text, convention, split=True), encoded(MATRIX), 1)
        assert (whole.queries, whole.factor) == (max(*degrees, 1), Fraction(1, 2))
        assert_applies(toolkit, whole, function_of(MATRIX, f))


def test_two_lists_with_a_scale_and_two_ancillas(toolkit):
    found, matrix = design("exp(-x)", peak="0.9", error="1e-3"), hermitian([-1, -0.2, 0.5, 1])
    whole = toolkit.whole(found, encoded(matrix, 2), 2)
    assert (whole.queries, whole.factor, whole.error) == (found.degree, found.scale / 2, found.error)
    assert_applies(toolkit, whole, expm(-matrix))


@pytest.mark.slow
@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.floats(-7, 7), min_size=1, max_size=6), st.floats(-1, 1), st.integers(0, 99))
def test_any_phases_give_what_their_toolkit_does(phases, x, seed):
    toolkit, matrix = InQiskit(), hermitian([x, 0.5], seed)
    whole = toolkit.whole(symqsp.response(phases, "classiq"), encoded(matrix, seed=seed), 1)
    wanted = function_of(matrix, lambda values: np.array([qsvt(phases, v) for v in np.clip(values, -1, 1)]))
    assert_applies(toolkit, whole, wanted)


@pytest.mark.parametrize(("parity", "sign"), [("odd", -1), ("even", 1)])
def test_an_eigenvalue_in_the_mirror_image_gets_the_extension(parity, sign):
    toolkit, found = InQiskit(), design("1/x", on="0.3:1", peak="1/2", error="0.05", parity=parity)
    whole = toolkit.whole(found, encoded(MATRIX), 1)
    assert whole.error == found.error
    assert f"1/x on [0.3, 1], and its {parity} extension in the mirror image" in str(whole)
    assert_applies(toolkit, whole, function_of(MATRIX, lambda x: np.where(x < 0, sign, 1) / abs(x)))


@pytest.mark.parametrize("options", [{"parity": "both"}, {"convention": "gqsp"}])
def test_no_mirror_image_is_claimed_without_a_parity(options):
    found = design("x/2 + 1/4", on="0.3:1", error="0.05", **options)
    assert "mirror" not in str(InQiskit().whole(found, encoded(MATRIX, is_own_inverse=True), 1))


def test_a_weight_is_divided_out():
    toolkit, found = InQiskit(), design("1/x", on="0.25:1", peak="1/2", error="0.05", weight="x")
    matrix = hermitian([0.25, 0.9])
    whole = toolkit.whole(found, encoded(matrix), 1)
    assert 4 * found.error <= whole.error <= 4.001 * found.error
    assert 0.9 * whole.error < distance(toolkit, whole, np.linalg.inv(matrix)) <= whole.error


def test_angles_of_few_bits_keep_their_error():
    toolkit, found = InQiskit(), design("0.5 sin(2x)", error="0.01", bits=12)
    whole = toolkit.whole(found, encoded(MATRIX), 1)
    assert found.error < whole.error < found.error * (1 + 1e-6)
    assert_applies(toolkit, whole, function_of(MATRIX, lambda x: 0.5 * np.sin(2 * x)))


def test_the_cost_of_rounding_to_doubles_is_counted():
    toolkit, huge = InQiskit(), 2**60 + 1  # its double is 1 less, so the circuit misses cos(huge)
    found = symqsp.response(f"[{huge}]", "wx")
    whole = toolkit.whole(found, encoded(MATRIX), 1)
    assert 0.1 < distance(toolkit, whole, float(found.polynomial(0)) * np.eye(2)) <= whole.error


def test_a_verification_keeps_its_target_and_its_intervals():
    toolkit, found = InQiskit(), symqsp.verify_phases("[pi/3, 0]", "sin(x)/2", "wx", on="0:0.8")
    whole = toolkit.whole(found, encoded(MATRIX), 1)
    assert "sin(x)/2 on [0, 0.8], and its odd extension" in str(whole)
    assert 0.99 * whole.error < distance(toolkit, whole, function_of(MATRIX, np.sin) / 2) <= whole.error


@pytest.mark.parametrize("convention", GENERALISED)
def test_a_simulation_takes_twice_its_degree(toolkit, convention):
    found, matrix = design("exp(-i x)", error="1e-3", convention=convention), hermitian([-1, 0.35])
    whole = toolkit.whole(found, encoded(matrix, 2, is_own_inverse=True), 2)
    assert (whole.queries, whole.factor, whole.error) == (2 * found.degree, 1, found.error)
    assert_applies(toolkit, whole, expm(-1j * matrix))


@pytest.mark.parametrize("convention", GENERALISED[:2])
def test_a_polynomial_in_z_is_applied_to_the_unitary(toolkit, convention):
    unitary = unitary_group.rvs(2, random_state=3)
    for low, high in [(0, 0), (0, 1), (1, 2), (-1, 2), (-3, 1), (-2, 0), (-3, -2)]:
        found = symqsp.phases(f"(0.3 + 0.1i) z^({low}) - 0.5i z^({high})", convention)
        whole = toolkit.whole(found, unitary, 0)
        assert whole.queries == max(-low, 0) + max(high, 0)
        powers = [np.linalg.matrix_power(unitary, k) for k in (low, high)]
        assert_applies(toolkit, whole, (0.3 + 0.1j) * powers[0] - 0.5j * powers[1])


def test_angles_for_a_polynomial_in_x_take_a_block_encoding():
    toolkit, found = InQiskit(), symqsp.phases("0.2 + 0.25i (z + 1/z)", "gqsp")
    whole = toolkit.whole(found, encoded(MATRIX, is_own_inverse=True), 1)
    assert_applies(toolkit, whole, 0.2 * np.eye(2) + 0.5j * MATRIX)


def with_eigenphases(*angles):
    return expm(1j * hermitian(angles))


def test_a_fractional_query_on_an_arc(toolkit):
    found = design("0.9 sqrt(z)", on="-2:2", error="1e-3")
    whole = toolkit.whole(found, with_eigenphases(-2, 1.3), 0)
    assert (whole.queries, whole.error, len(whole.ancillas)) == (2 * found.degree, found.error, 1)
    assert "f(U) in norm, where f is 0.9 sqrt(z) at z = exp(i theta) for theta in [-2, 2]" in str(whole)
    assert_applies(toolkit, whole, 0.9 * with_eigenphases(-1, 0.65))


@pytest.mark.slow
@pytest.mark.parametrize("lowest_power", [0, -2])
def test_a_resolvent_takes_no_calls_for_powers_that_it_lacks(toolkit, lowest_power):
    found = design("1/(2 - z)", lowest_power=lowest_power, peak="0.9", error="0.01")
    unitary = with_eigenphases(0, 3)
    whole = toolkit.whole(found, unitary, 0)
    assert (whole.queries, whole.factor) == (found.degree - lowest_power, found.scale)
    assert_applies(toolkit, whole, np.linalg.inv(2 * np.eye(2) - unitary))


def test_a_complex_function_of_x_on_a_band():
    toolkit, matrix = InQiskit(), hermitian([0.8, 0.97])
    found = design("0.5 exp(i x)", on="0.8:1", error="1e-4")
    whole = toolkit.whole(found, encoded(matrix, is_own_inverse=True), 1)
    assert whole.queries == 2 * found.degree
    assert_applies(toolkit, whole, 0.5 * expm(1j * matrix))


@pytest.mark.slow
@pytest.mark.parametrize("weight", ["abs(2 - z)/4", "(2 + cos(theta))/4"])
def test_a_weight_on_the_circle_is_divided_out(weight):
    toolkit, found = InQiskit(), design("0.9 sign(theta)", on=("-pi:-1", "1:2"), weight=weight, error="0.01")
    whole = toolkit.whole(found, with_eigenphases(-np.pi + 1e-9, 1), 0)
    least = abs(2 - np.exp(1j)) / 4 if "z" in weight else 1 / 4
    assert whole.error == pytest.approx(found.error / least, rel=1e-3)
    assert_applies(toolkit, whole, 0.9 * hermitian([-1, 1]))


@pytest.mark.slow
@pytest.mark.parametrize("convention", ["wx", "gqsp"])
def test_several_errors_give_the_largest(convention):
    toolkit, bands = InQiskit(), ("-0.9:-0.5", "0.3:1")
    found = design("(1 + sign(x))/4", on=bands, error=("1e-4", "0.05"), convention=convention)
    whole = toolkit.whole(found, encoded(MATRIX, is_own_inverse=True), 1)
    assert found.errors[0] < whole.error == found.errors[1]
    assert_applies(toolkit, whole, function_of(MATRIX, lambda x: (x > 0) / 2))


@pytest.mark.slow
def test_each_band_has_its_own_least_weight():
    bands = ("0.1:0.2", "0.5:1")
    found = design("(1 + sign(x - 0.3))/4", on=bands, error=("1e-3", "0.02"), weight="x")
    whole = InQiskit().whole(found, encoded(MATRIX), 1)
    assert whole.error == pytest.approx(max(10 * found.errors[0], 2 * found.errors[1]), rel=1e-3)


JOBS = {
    "one list": lambda: design("0.5 sin(2x)", peak="0.25", error="0.01"),
    "two lists": lambda: design("exp(x)", peak="0.5", error="0.1"),
    "gqsp": lambda: design("exp(i x)", peak="0.5", error="0.1"),
    "gqsp-xz": lambda: design("exp(i x)", peak="0.5", error="0.1", convention="gqsp-xz"),
}


@pytest.mark.parametrize("job", JOBS)
def test_the_effect_of_each_angle_is_bounded(job):
    """The bound must cover the sum of the largest effects that the gates can have, each by its own norm."""
    toolkit, step = InQiskit(), 1e-4
    whole = toolkit.whole(JOBS[job](), encoded(MATRIX, is_own_inverse=True), 1)
    moved, total = whole.circuit.copy_empty_like(), 0
    for instruction in whole.circuit.data:
        operation = instruction.operation
        if operation.name.removeprefix("c").removesuffix("_o0") in ("rx", "ry", "rz", "p"):
            shifted = operation.copy()
            shifted.params = [operation.params[0] + step]
            change = np.linalg.norm(shifted.to_matrix() - operation.to_matrix(), 2)
            total += change / (2 if job == "two lists" else 1) / float(whole.factor)
            operation = shifted
        moved.append(operation, instruction.qubits)
    bound = float(whole.error_per_angle) * step
    assert total == pytest.approx(bound, rel=1e-6)
    effect = np.linalg.norm(toolkit.block(whole, moved) - toolkit.block(whole), 2) / float(whole.factor)
    assert 0 < effect <= bound


@pytest.mark.parametrize("job", JOBS)
def test_the_effect_of_the_encoding_is_bounded(job):
    toolkit, exact = InQiskit(), encoded(MATRIX, is_own_inverse=True)
    inexact = exact @ expm(1e-3j * hermitian([1, -1, 0.5, -0.3], 7))
    first, second = (toolkit.whole(JOBS[job](), unitary, 1) for unitary in (exact, inexact))
    effect = np.linalg.norm(toolkit.block(first) - toolkit.block(second), 2) / float(first.factor)
    assert 0 < effect <= first.error_per_call * np.linalg.norm(exact - inexact, 2)


def test_the_bound_for_the_encoding_is_reached():
    """T_5 has the slope 5 in the angle, where it is 0."""
    toolkit, found, step = InQiskit(), symqsp.phases("T_5(x)", "wx"), 1e-4
    whole = toolkit.whole(found, encoded(np.sin(step) * np.eye(2)), 1)
    assert distance(toolkit, whole, 0) == pytest.approx(float(whole.error_per_call) * step, rel=1e-6)


@pytest.mark.parametrize("job", JOBS)
def test_an_error_in_the_block_alone_is_bounded(job):
    """The two encodings are far apart, though their blocks are near."""
    toolkit, step = InQiskit(), 1e-6
    matrices = hermitian([1, 0.3]), hermitian([1 - step, 0.3 + step])
    encodings = [encoded(matrix, is_own_inverse=True, seed=seed) for seed, matrix in enumerate(matrices)]
    first, second = (toolkit.whole(JOBS[job](), unitary, 1) for unitary in encodings)
    effect = np.linalg.norm(toolkit.block(first) - toolkit.block(second), 2) / float(first.factor)
    assert 0 < effect <= first.error_per_call * (step + np.sqrt(2 * step))
