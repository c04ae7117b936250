"""Output that cannot be written is said to be so, loses no file, and is never taken for a verdict."""

import errno
import os
import signal
import subprocess
import sys

import pytest

import symqsp

from ..support import ROOT, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and limits on files")
SAVED = ROOT / "proofs_checks" / "documents" / "v1" / "membership-sturm.json"


def finished(*args, **options):
    command = [sys.executable, "-m", "symqsp", *map(str, args)]
    return subprocess.run(command, cwd=ROOT, check=False, **{"stderr": subprocess.PIPE} | options)


def with_small_files():
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


@pytest.mark.parametrize(
    "args",
    [
        ["--help"],
        ["certify", "3x^2 - 2x^3"],
        ["check", SAVED, SAVED],
        pytest.param(["certify", "x", "--json", "--timeout", 600], marks=pytest.mark.slow),
        pytest.param(["export", SAVED, "--to", "csv"], marks=pytest.mark.slow),
    ],
)
def test_a_full_disk_on_standard_output(args):
    with open("/dev/full", "wb") as full:
        outcome = finished(*args, stdout=full)
    assert outcome.returncode == 2
    assert outcome.stderr == b"error: cannot write to standard output: No space left on device\n"


def test_a_disk_that_fills_in_the_middle_of_an_unbuffered_write(tmp_path):
    unbuffered = os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    with open(tmp_path / "out", "wb") as file:
        outcome = finished("certify", "x", "--json", stdout=file, env=unbuffered, preexec_fn=with_small_files)
    assert outcome.returncode == 2
    assert b"cannot write to standard output" in outcome.stderr


def test_a_full_disk_on_both_streams():
    with open("/dev/full", "wb") as full:
        assert finished("--version", stdout=full, stderr=full).returncode == 2


def test_a_closed_output():
    outcome = finished("--version", preexec_fn=lambda: os.close(1))
    assert outcome.returncode == 2
    assert b"it is closed" in outcome.stderr


def test_a_closed_input():
    outcome = finished("certify", "-", preexec_fn=lambda: os.close(0))
    assert outcome.returncode == 2
    assert b"the input is empty" in outcome.stderr


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        outcome = finished("--version", stdout=pipe)
    assert (outcome.returncode, outcome.stderr) == (-signal.SIGPIPE, b"")


def no_space(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_under_keep_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    symqsp.sweep(degree=5, eps="1/4", keep=tmp_path)
    (kept,) = tmp_path.iterdir()
    kept.write_text("mine")
    monkeypatch.setattr(os, "fsync", no_space)
    outcome = run("sweep", "--degree", 5, "--eps", "1/4", "--keep", tmp_path)
    assert outcome.exit_code == 2
    assert "No space" in outcome.stderr
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {kept: "mine"}


def test_a_refusal_by_the_system_is_no_fault_of_ours(monkeypatch):
    monkeypatch.setattr("symqsp.commands.certify.verdict", no_space)
    outcome = run("certify", "x")
    assert outcome.exit_code == 3
    assert "No space" in outcome.stderr
    assert "fault" not in outcome.stderr


def test_a_folder_whose_name_is_not_utf_8(tmp_path):
    (tmp_path / "jobs.csv").write_text("target,error\nx/2,1e-3\n")
    folder = tmp_path / os.fsdecode(b"caf\xe9")
    outcome = run("design", "--table", tmp_path / "jobs.csv", "--keep", folder)
    assert outcome.exit_code == 0
    assert os.fsencode(folder) in outcome.stdout_bytes
