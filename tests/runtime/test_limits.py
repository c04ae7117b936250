"""Absurd input ends in exit code 3, in a process with 2 GB, and never in an abort of FLINT."""

import json
import sys

import pytest

import symqsp
from symqsp import LimitExceeded, certify

from ..support import altered

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")

ABSURD = [
    ["certify", "x^(10^12)"],
    ["certify", "1e-1000000000000"],
    ["certify", "10^10^10"],
    ["certify", "(" * 500 + "x" + ")" * 500],
    ["certify", "(1e99999 + x)^99999"],
    ["certify", "T_99999(T_99999(x))"],
    ["certify", "((2^99999)^99999)^99999"],
    ["certify", "[" * 5000],
    ["certify", "x^(10^7)"],
    ["certify", "T_16000000(x)"],
    ["certify", "(1 + T_2000(x))^5000"],
    ["certify", "(1e99999 T_2000(x))^99"],
    ["step", "--degree", 10**12, "--eps", 0.1],
    ["step", "--degree", 9999997, "--eps", 0.001],
    ["step", "--degree", 999997, "--eps", 0.1],
    ["step", "--degree", 5, "--eps", 0.1, "--digits", 10**9],
    ["range", "x", "--digits", 10**9],
    ["phases", "x", "--digits", 10**9],
    ["approx", "exp(x)", "--class", "any", "--degree", 99999],
    ["approx", "x^(10^12)", "--class", "any", "--degree", 3],
    ["approx", "exp(exp(exp(5x)))", "--class", "any", "--degree", 3],
    ["verify-phases", "[1e-999999999]", "x", "--convention", "wx"],
]


@pytest.mark.parametrize("args", ABSURD, ids=lambda args: " ".join(map(str, args))[:40])
def test_absurd_input(args, assert_past_a_limit):
    assert_past_a_limit(*args)


@pytest.mark.parametrize(
    ("make", "path", "value"),
    [
        ("cells", "polynomial.coefficients.0", "1e1000000000000"),
        ("cells", "polynomial.coefficients", ["1e99999"] * 100_002),
        ("cells", "proof.member.0.segments.0.cells", 10**12),
        ("cells", "proof.member.0.segments.0.order", 10**12),
        ("cells", "proof.member.0.segments.0.scale", 10**12),
        ("cells", "proof.member.0.segments.0.scale", -(10**12)),
        ("cells", "proof.member.0.segments.0.cells", 10**6),
        ("cells", "proof.member.0.segments.0.order", 10**6),
        ("approx", "target", "T_100000(1e3000)"),
        ("cells", "proof.member.0.segments.0.bits", 10**12),
        ("grid", "proof.member.0.bits", 10**12),
        ("grid", "proof.member.1.bits", 300_000),
        ("phases", "proof.bits", 10**12),
        ("approx", "proof.error.segments.0.order", 10**12),
        ("approx", "proof.error.segments.0.scale", 10**12),
        ("approx", "target", "x^(10^12)"),
        ("approx", "target", "exp(10^9)"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_absurd_documents(make, path, value, tmp_path, assert_past_a_limit):
    result = {
        "cells": lambda: certify("(T_30(x) + T_7(x))/2.001", "bounded"),
        "grid": lambda: certify("0.6 T_200(x) + 0.6 T_100(x) - 0.3", "bounded"),
        "phases": lambda: symqsp.phases("x"),
        "approx": lambda: symqsp.approx("exp(x)", "any", degree=2),
    }[make]()
    (tmp_path / "absurd.json").write_text(json.dumps(altered(result, path, value)))
    assert_past_a_limit("check", tmp_path / "absurd.json")


def test_a_huge_file_is_not_read(tmp_path, assert_past_a_limit):
    with open(tmp_path / "huge.txt", "wb") as file:
        file.truncate(10**10)
    assert_past_a_limit("certify", tmp_path / "huge.txt")


def test_limits_move_both_ways_and_come_back():
    with symqsp.limits(nesting=2), pytest.raises(LimitExceeded, match="nesting"):
        certify("(((x)))")
    with symqsp.limits(nesting=70):
        assert symqsp.read_polynomial("(" * 60 + "x" + ")" * 60).degree == 1
    assert symqsp.read_polynomial("(((x^100000)))").degree == 100_000


def test_a_short_document_cannot_ask_for_a_huge_symmetric_polynomial():
    document = symqsp.approx("1/2", "gqsp", degree=0).document
    document["degree"], document["polynomial"]["lowest_power"] = 10**10, -(10**10)
    with pytest.raises(symqsp.LimitExceeded, match="degree"):
        symqsp.check(document)


@pytest.mark.parametrize("target", ["x^100000 + 1", "sin(pi x^100000)"])
def test_a_limit_at_a_long_point_is_not_evaluated_exactly(target):
    document = symqsp.approx("exp(x)", degree=0).document
    document.update(target=target, limits_at=["1e-90000"])
    with pytest.raises(symqsp.LimitExceeded, match="length"):
        symqsp.check(document)


def test_long_complex_targets_do_not_overflow_the_stack():
    assert symqsp.approx("1/2" + " + i - i" * 600, "gqsp", degree=0).error == 0
    with pytest.raises(symqsp.LimitExceeded, match="nesting"):
        symqsp.approx(" ".join(["i x"] * 1200), "gqsp", degree=0)
