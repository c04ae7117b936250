import json
import os
import pickle
import signal
import subprocess
import sys

import pytest

import symqsp
import symqsp.cli
from symqsp.kernel.claims.membership import Member

from ..support import ROOT, altered, run

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")
LONG_JOB = ["step", "--degree", "200001", "--eps", "1e-4"]


def start(*args, **options):
    return subprocess.Popen([sys.executable, "-m", "symqsp", *map(str, args)], cwd=ROOT, **options)


@pytest.mark.parametrize(
    ("args", "code"),
    [
        (["certify", "x"], 0),
        (["certify", "3x^2 - 2x^3"], 1),
        (["certify", "-x^2 + x"], 0),
        (["certify", "-1", "--class", "qsp"], 0),
        (["certify", "--on", "-1:0", "-x", "--class", "nonnegative"], 0),
        (["certify", "0,1", "--basis", "monomial"], 2),
        (["certify", "0, 1", "--basis", "monomial"], 0),
        (["step", "--degree", 9, "--last-zero", 0.47], 1),
        (["step", "--degree", 7, "--eps", 0.1, "--method", "bernstein"], 1),
        (["step", "--zeros", "1/4", "--exact"], 0),
        (["certify", "x^20000000"], 3),
        (["certify", "x^9", "--limit", "degree=8"], 3),
        (["--version"], 0),
    ],
)
def test_exit_codes(args, code):
    assert run(*args).exit_code == code


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["certify", "x +* 2"], "character 4"),
        (["certify", "missing.json"], "No such file"),
        (["certify", "[0, 1]"], "--basis"),
        (["step", "--degree", 5, "--eps", 2], "--eps"),
        (["certify", "x", "-o", "no/such/dir.json"], "directory"),
        (["certify", "x", "--limit", "speed=1"], "no limit 'speed'"),
        (["certify", "x", "--timeout", 0], "--timeout"),
    ],
)
def test_bad_input_gets_one_line(args, cause):
    outcome = run(*args)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert cause in outcome.stderr


def test_the_document_is_the_same_on_stdout_in_a_file_and_in_python(tmp_path):
    args = ["step", "--degree", 13, "--eps", "1/10"]
    assert "proved" in run(*args, "-o", tmp_path / "a.json").stdout
    assert (
        run(*args, "--json").stdout
        == (tmp_path / "a.json").read_text()
        == symqsp.step(degree=13, eps="1/10").to_json()
    )
    assert run("certify", "-", stdin=(tmp_path / "a.json").read_text()).exit_code == 0


def test_check_goes_through_every_document(tmp_path):
    good, bad = tmp_path / "good.json", tmp_path / "bad.json"
    symqsp.certify("3x^2 - 2x^3").save(good)
    bad.write_text(json.dumps(altered(symqsp.certify("x"), "class", "Q")))
    assert run("check", good).exit_code == 0
    outcome = run("check", bad, good)
    assert outcome.exit_code == 1
    assert "bad.json: not valid" in outcome.stdout
    assert "good.json: valid" in outcome.stdout
    assert run("check", good, tmp_path / "none.json").exit_code == 2


def test_check_expands_a_pattern_that_the_shell_left_alone(tmp_path):
    (folder := tmp_path / "run[1]").mkdir()
    symqsp.certify("x").save(folder / "a.json")
    (folder / "b.json").write_text(json.dumps(altered(symqsp.certify("x"), "class", "Q")))
    for pattern in (folder / "*.json", folder / "?.json", tmp_path / "**" / "*.json"):
        outcome = run("check", pattern)
        titles = [line for line in outcome.stdout.splitlines() if not line.startswith(" ")]
        assert titles == [f"{folder / 'a.json'}: valid", f"{folder / 'b.json'}: not valid"]
        assert outcome.exit_code == 1
    assert run("check", folder / "a.json", folder / "*.none").exit_code == 2


def test_a_failed_run_leaves_the_output_whole(tmp_path, monkeypatch):
    output = tmp_path / "out.json"
    output.write_text("x^3")
    assert run("certify", "x +", "-o", output).exit_code == 2
    assert "overwrite the input" in run("certify", output, "-o", output).stderr
    assert "overwrite the input" in run("verify-phases", "[0, 0]", output, "-o", output).stderr

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    assert "No space" in run("certify", "x", "-o", output).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["x^3"]


def test_a_fault_is_never_reported_as_a_verdict(monkeypatch):
    monkeypatch.setattr("symqsp.commands.certify.verdict", lambda p, class_, _: Member(class_, p, []))
    assert run("certify", "3x^2 - 2x^3").exit_code == 3
    monkeypatch.setattr("symqsp.commands.certify.verdict", lambda *_: 1 / 0)
    assert run("certify", "x").exit_code == 3


@posix_only
@pytest.mark.parametrize("timeout", [[], pytest.param(["--timeout", 600], marks=pytest.mark.slow)])
def test_long_work_shows_progress_and_stops_on_ctrl_c(tmp_path, timeout):
    import fcntl
    import pty
    import struct
    import termios

    output = tmp_path / "out.json"
    output.write_text("old")
    terminal, child_end = pty.openpty()
    fcntl.ioctl(child_end, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with start(*LONG_JOB, *timeout, "-o", output, stderr=child_end) as process:
        os.close(child_end)
        seen = b""
        while b"%|" not in seen:  # the bar of whichever stage is slow enough to have one
            seen += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT
    os.close(terminal)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@posix_only
def test_timeout_ends_the_work_and_passes_quick_answers_through():
    with start(*LONG_JOB, "--timeout", 0.3, stderr=subprocess.PIPE) as process:
        assert b"timeout" in process.stderr.read()
        assert process.wait() == 3
    with start("certify", "-", "--timeout", 600, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert b"p(-1) = 5" in process.communicate(b"3x^2 - 2x^3")[0]
        assert process.returncode == 1


def test_every_command_can_be_sent_to_the_process_of_a_timeout():
    for command in symqsp.cli.symqsp_group.commands.values():
        assert pickle.loads(pickle.dumps(command)) is command


def test_a_name_that_the_console_cannot_encode(tmp_path):
    symqsp.certify("x").save(path := tmp_path / "\N{GREEK SMALL LETTER PHI}.json")
    command, console = [sys.executable, "-m", "symqsp", "check", path, path], {"PYTHONIOENCODING": "cp1252"}
    outcome = subprocess.run(command, capture_output=True, text=True, env=os.environ | console, check=False)
    assert outcome.returncode == 0, outcome.stderr
    assert "\\u03c6.json" in outcome.stdout


def test_a_product_is_no_file_pattern_on_windows(monkeypatch):
    given = {}
    monkeypatch.setattr("symqsp.cli.symqsp_group", lambda **options: given.update(options))
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("symqsp.cli.guard_standard_streams", lambda _: None)
    monkeypatch.setattr("os.environ", {})
    symqsp.cli.main()
    assert given["windows_expand_args"] is False
