"""The processes behind --jobs and --timeout: how they start, what they inherit, and how they end.

Children import this file for the functions that misbehave, so its imports are light.
"""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

import pytest

import symqsp
from symqsp.runtime.engine import choose_workers, outcomes
from symqsp.runtime.engine.timeouts import within_time

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals, and /proc to find processes")
slow = pytest.mark.slow

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(symqsp.__file__).parent.parent)}
LONG_SWEEP = ["sweep", "--degree", "5,16001,16005", "--eps", "1e-3", "--digits", "300", "--keep", "kept"]
WITHOUT_FORK = """
import multiprocessing, os
multiprocessing.set_start_method("spawn")
del os.fork
"""
COMMAND_LINE = "from symqsp.cli import main; main()"
INSIDE_FLINT = """
import os
from flint import fmpz_poly
from symqsp.kernel.progress import reached
reached("nothing")
reached(f"process {os.getpid()}")
fmpz_poly.chebyshev_t(5000).complex_roots()  # one call, which takes hours
"""


def python(*args, **options):
    command = [sys.executable, *map(str, args)]
    return subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, timeout=300, **options)


def eventually(condition):
    """The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def living_in_group(group):
    found = []
    for file in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, own_group = file.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        if int(own_group) == group and state != "Z":
            found.append(int(file.parent.name))
    return found


@contextmanager
def in_a_group_of_its_own(*args, **options):
    command = [sys.executable, *args]
    with subprocess.Popen(
        command, env=ENVIRONMENT, stderr=subprocess.PIPE, start_new_session=True, **options
    ) as process:
        try:
            yield process
        finally:
            if living_in_group(process.pid):
                os.killpg(process.pid, signal.SIGKILL)


def test_a_timeout_ends_a_call_inside_flint():
    with pytest.raises(symqsp.Undecided, match=r"timeout of 1 s; so far, process \d+$") as caught:
        within_time(1, partial(exec, INSIDE_FLINT, {}))
    assert not Path("/proc", str(caught.value).split()[-1]).exists()


@slow
def test_a_timeout_needs_neither_psutil_nor_pgrep():
    script = "import os, sys; sys.modules['psutil'] = None; os.environ['PATH'] = ''\n" + COMMAND_LINE
    outcome = python("-c", script, "step", "--degree", 200001, "--eps", "1e-4", "--timeout", 0.5)
    assert (outcome.returncode, outcome.stderr) == (3, "undecided: no answer within the timeout of 0.5 s\n")


@slow
@pytest.mark.parametrize(("crash", "cause"), [(os.abort, "SIGABRT"), (partial(os._exit, 1), "the code 1")])
def test_a_crash_under_a_timeout_is_undecided(capfd, crash, cause):
    with pytest.raises(symqsp.Undecided, match=f"ended by .*{cause}"):
        within_time(300, crash)
    assert capfd.readouterr() == ("", "")


def die_while_answering(is_doomed):
    def send_half(connection, data):
        os.write(connection.fileno(), b"\0\0\1\0half")  # a length of 256 bytes, and four of them
        os._exit(1)

    if is_doomed:
        Connection._send_bytes = send_half
    return "whole"


@slow
def test_a_worker_that_dies_in_the_middle_of_its_answer():
    with choose_workers(2, 2, None) as workers:
        answers = dict(outcomes(die_while_answering, [True, False], lambda item: item, workers))
    assert (str(answers[0]), answers[1]) == ("the worker process died", "whole")


@slow
@pytest.mark.parametrize("options", ["--jobs 2", "--timeout 600", "--jobs 2 --timeout 600"])
@pytest.mark.parametrize("name", ["SIGKILL", "SIGHUP", "SIGINT"])
def test_no_process_outlives_the_command(tmp_path, options, name):
    with in_a_group_of_its_own("-m", "symqsp", *LONG_SWEEP, *options.split(), cwd=tmp_path) as process:
        eventually(lambda: list(tmp_path.glob("kept/*.json")))
        assert len(living_in_group(process.pid)) > 1
        process.send_signal(signal.Signals[name])
        assert process.wait() == -signal.Signals[name]
        eventually(lambda: not living_in_group(process.pid))
        assert process.stderr.read() == b""


@slow
@pytest.mark.parametrize(
    "task",
    [
        "print(flush=True)" + INSIDE_FLINT,
        "import ctypes, time; ctypes.CDLL(None).prctl(1, 0); print(flush=True); time.sleep(600)",
    ],
    ids=["inside FLINT", "without the help of Linux"],
)
def test_a_child_ends_with_its_parent(task):
    script = f"from {within_time.__module__} import within_time; within_time(600, lambda: exec({task!r}))"
    with in_a_group_of_its_own("-c", script, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"\n"
        process.kill()
        eventually(lambda: not living_in_group(process.pid))


@slow
def test_a_script_needs_no_guard_and_no_fork(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        WITHOUT_FORK + "import symqsp\nprint('once')\nprint(symqsp.sweep(degree=[5, 9], eps=0.1, jobs=2))"
    )
    outcome = python(script)
    assert (outcome.stdout, outcome.stderr) == (f"once\n{symqsp.sweep(degree=[5, 9], eps=0.1)}\n", "")


@slow
def test_a_timeout_needs_no_fork_and_passes_on_open_files():
    """Standard input, and a name such as a shell gives to >(COMMAND)."""
    reader, writer = os.pipe()
    args = ["certify", "-", "-o", f"/dev/fd/{writer}", "--timeout", 600]
    outcome = python("-c", WITHOUT_FORK + COMMAND_LINE, *args, input="3x^2 - 2x^3", pass_fds=[writer])
    os.close(writer)
    with open(reader) as pipe:
        assert symqsp.load(pipe.read()).refuted
    assert (outcome.returncode, outcome.stderr) == (1, "")
    assert "p(-1) = 5" in outcome.stdout


@slow
def test_a_timeout_runs_no_module_that_lies_beside_a_document(tmp_path):
    (folder := tmp_path / "stranger").mkdir()
    symqsp.certify("x").save(folder / "a.json")
    for name in ("loky", "multiprocessing", "signal"):
        (folder / f"{name}.py").write_text("open('ran', 'w')")
    (tmp_path / "command.py").write_text(COMMAND_LINE)
    outcome = python(tmp_path / "command.py", "check", "a.json", "--timeout", 600, cwd=folder)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    assert not (folder / "ran").exists()


@slow
def test_a_timeout_with_every_standard_stream_closed():
    outcome = python("-m", "symqsp", "certify", "x", "--timeout", 600, preexec_fn=lambda: os.closerange(0, 3))
    assert outcome.returncode == 2


def test_a_plain_command_loads_nothing_for_processes():
    script = "import sys, symqsp.cli, symqsp.commands.check; print(*sys.modules)"
    assert not {"loky", "multiprocessing"} & set(python("-c", script).stdout.split())


def test_the_parent_of_several_checks_never_loads_the_checker(tmp_path):
    symqsp.certify("x").save(path := tmp_path / "member.json")
    script = "import sys, symqsp; print(bool(symqsp.check(*sys.argv[1:], jobs=2)), *sys.modules)"
    is_valid, *modules = python("-c", script, path).stdout.split()
    assert is_valid == "True"
    assert "symqsp.kernel.documents" not in modules
