"""Sweeps and checks on a real Dask scheduler and workers, started here on 127.0.0.1; and kept documents.

Workers import this file for the functions that misbehave, so its imports are light.
"""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import symqsp
from symqsp.commands import sweep as sweep_module
from symqsp.runtime import tables
from symqsp.runtime.engine import choose_workers, outcomes

pytestmark = pytest.mark.slow

fill = tables._answer


def run(*args):
    from ..support import run

    outcome = run(*args)
    return outcome.exit_code, outcome.stdout, outcome.stderr


@contextmanager
def started(workers, threads=2, **options):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",  # Dask always serves its health page; this keeps it off port 8787
        scheduler_kwargs={"dashboard": False, "allowed_failures": 1},
        **options,
    ) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def cluster():
    with started(2) as cluster:
        yield cluster


@pytest.fixture
def address(cluster):
    return cluster.scheduler_address


def impatient():
    pytest.importorskip("distributed")  # first, or undoing the setting would remove its defaults too
    return pytest.importorskip("dask.config").set({"distributed.comm.timeouts.connect": "1s"})


def eventually(condition):
    """The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def failures(table):
    return [row.failure for row in table.rows]


@pytest.mark.parametrize(
    "options",
    [
        ["--degree", "5:17", "--eps", "1/10,pi/30"],
        ["--degree", "1,9,9,13", "--last-zero", "0.3", "--method", "algorithm1"],
        ["--degree", "5,41", "--eps", "1/10", "--limit", "precision=20"],
    ],
)
def test_the_table_is_that_of_one_process(address, options):
    assert run("sweep", *options, "--scheduler", address) == run("sweep", *options)


def test_dask_also_serves_as_an_executor(cluster):
    with cluster.get_client() as client:
        table = symqsp.sweep(degree="5:13", eps="0.1", executor=client.get_executor())
    assert table == symqsp.sweep(degree="5:13", eps="0.1")


def test_limits_hold_on_the_workers_and_do_not_stay_there(address):
    with symqsp.limits(precision=20):
        assert "precision=20" in failures(symqsp.sweep(degree=41, eps="0.1", scheduler=address))[0]
    assert failures(symqsp.sweep(degree=[41, 45, 49, 53], eps="0.1", scheduler=address)) == [None] * 4


def test_check_reports_as_one_process_does(address, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # the workers stay elsewhere, so they cannot open these names
    symqsp.step(degree=41, eps="0.1").save("large.json")
    (cube := symqsp.certify("x^3")).save("good.json")
    Path("false.json").write_text(json.dumps(cube.document | {"class": "Q"}))
    Path("name.json").write_text(str(tmp_path / "good.json"))
    names = ["large.json", "good.json", "false.json", "name.json", "missing.json", "--limit", "degree=9"]
    expected = run("check", *names)
    assert (expected[0], expected[1].count("valid"), expected[2].count("\n")) == (3, 2, 3)
    assert run("check", *names, "--scheduler", address) == expected == run("check", *names, "--jobs", 2)
    sources = cube, cube.document | {"class": "Q"}, cube.to_json(), Path("large.json")
    assert symqsp.check(*sources, scheduler=address) == symqsp.check(*sources)


def replay_watching_floats(balls, contents):
    from symqsp import upgrading
    from symqsp.commands import check
    from symqsp.kernel.arithmetic.grid import floats_allowed

    original = upgrading.replayed
    seen = []
    upgrading.replayed = lambda document: seen.append(floats_allowed.get()) or original(document)
    try:
        check._replay(balls, contents)
    finally:
        upgrading.replayed = original
    return symqsp.Replay((f"floats {seen}",), ())


@pytest.mark.parametrize("balls", [True, False])
def test_balls_hold_on_the_workers(address, monkeypatch, balls):
    monkeypatch.setattr("symqsp.commands.check._replay", replay_watching_floats)
    assert symqsp.check(symqsp.certify("x"), balls=balls, scheduler=address).claims == (
        f"floats {[not balls]}",
    )


def fill_or_kill(whole_worker, once, *arguments):
    if arguments[-1].job.row.degree == 9 and not (once and once.exists()):
        if once:
            once.touch()
        os.kill(os.getppid() if whole_worker else os.getpid(), signal.SIGKILL)
        time.sleep(60)
    return fill(*arguments)


@pytest.mark.parametrize("whole_worker", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_row_that_kills_its_worker_loses_no_other(address, monkeypatch, whole_worker):
    expected = symqsp.sweep(degree="5:25", eps="0.1").rows
    monkeypatch.setattr(tables, "_answer", partial(fill_or_kill, whole_worker, None))
    first, dead, *rest = symqsp.sweep(degree="5:25", eps="0.1", scheduler=address).rows
    assert dead.failure == "the worker process died"
    assert (first, *rest) == (expected[0], *expected[2:])


def test_a_killed_worker_loses_no_row(address, monkeypatch, tmp_path):
    expected = symqsp.sweep(degree="5:25", eps="0.1")
    monkeypatch.setattr(tables, "_answer", partial(fill_or_kill, True, tmp_path / "killed"))
    assert symqsp.sweep(degree="5:25", eps="0.1", scheduler=address) == expected
    assert (tmp_path / "killed").exists()


def design_or_kill(once, *arguments):
    if not once.exists():
        once.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return fill(*arguments)


def test_a_table_of_designs_survives_a_lost_worker(address, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("jobs.csv").write_text("target,error\nsin(x),1e-3\ncos(2x)/2,1e-4\nexp(x)/3,1e-2\n")
    expected = symqsp.design(table="jobs.csv", keep="here")
    monkeypatch.setattr(tables, "_answer", partial(design_or_kill, tmp_path / "killed"))
    found = symqsp.design(table="jobs.csv", keep="there", scheduler=address)
    assert found.to_csv() == expected.to_csv().replace("here", "there")
    assert (tmp_path / "killed").exists()


def fill_after_the_others(folder, *arguments):
    if arguments[-1].job.row.degree == 5:
        eventually(lambda: len(list(folder.glob("*.json"))) >= 2)
    return fill(*arguments)


def test_documents_are_kept_as_they_finish_and_reused_on_the_cluster(address, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tables, "_answer", partial(fill_after_the_others, tmp_path / "kept"))
    first, again = (symqsp.sweep(degree="5:13", eps="0.1", scheduler=address, keep="kept") for _ in range(2))
    assert (failures(first), first.to_csv()) == ([None] * 3, again.to_csv())
    assert again.notes == ("3 of 3 rows came from documents kept in kept",)
    assert symqsp.check(*Path("kept").iterdir())


def hold_the_gil(file):
    if file is None:
        return "quick"
    file.with_suffix(".tmp").write_text(str(os.getpid()))
    file.with_suffix(".tmp").rename(file)
    return sum(range(10**13))


def is_running(pid):
    import psutil

    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("on_cluster", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_leaving_early_ends_work_that_holds_the_gil(address, tmp_path, on_cluster):
    file = tmp_path / "pid"
    with choose_workers(2, *((1, address) if on_cluster else (2, None))) as workers:
        answers = outcomes(hold_the_gil, [file, None], lambda item: item, workers)
        assert next(answers) == (1, "quick")
        pid = int(eventually(lambda: file.exists() and file.read_text()))
        answers.close()
    assert eventually(lambda: not is_running(pid))


@pytest.mark.parametrize("timeout", [[], ["--timeout", "8"]])
def test_ctrl_c_and_a_timeout_cancel_the_work(cluster, address, tmp_path, timeout):
    (table := tmp_path / "table.csv").write_text("old")
    options = ["--degree", "5,16001", "--eps", "1e-3", "--digits", "300", "--keep", tmp_path, "-o", table]
    command = [sys.executable, "-m", "symqsp", "sweep", *options, "--scheduler", address, *timeout]
    with subprocess.Popen(command) as process:
        if not timeout:
            eventually(lambda: list(tmp_path.glob("*.json")))
            process.send_signal(signal.SIGINT)
    assert (process.returncode, table.read_text()) == (3 if timeout else -signal.SIGINT, "old")
    with cluster.get_client() as client:
        assert eventually(
            lambda: not any(client.run(lambda dask_worker: len(dask_worker.state.tasks)).values())
        )


@pytest.mark.parametrize("listens", [pytest.param(False, marks=pytest.mark.slow), True])
def test_a_scheduler_that_does_not_answer(listens):
    with socket.socket() as own, impatient():
        own.bind(("127.0.0.1", 0))
        if listens:
            own.listen()
        silent = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        code, table, message = run("sweep", "--degree", 5, "--eps", 0.1, "--scheduler", silent)
    assert (code, table, message.count("\n")) == (2, "", 1)
    assert f"{silent}' does not answer" in message


def test_a_cluster_without_workers():
    with started(0) as empty, impatient(), pytest.raises(symqsp.Undecided, match="no workers for 1 s"):
        symqsp.check(symqsp.certify("x"), scheduler=empty.scheduler_address)


def fill_or_wait(*arguments):
    time.sleep(600 * (arguments[-1].job.row.degree == 9))
    return fill(*arguments)


@pytest.mark.parametrize("lost", ["no workers", "stopped answering"])
def test_losing_the_cluster_keeps_the_finished_rows(monkeypatch, tmp_path, lost):
    monkeypatch.setattr(tables, "_answer", fill_or_wait)
    with started(1) as own, impatient(), ThreadPoolExecutor(1) as pool:
        table = pool.submit(
            symqsp.sweep, degree="5,9", eps="0.1", scheduler=own.scheduler_address, keep=tmp_path
        )
        eventually(lambda: list(tmp_path.glob("*.json")))
        own.scale(0) if lost == "no workers" else own.sync(own.scheduler.close)
        good, bad = failures(table.result(120))
    assert good is None
    assert lost in bad


def test_workers_with_another_version_or_none(cluster, address, monkeypatch):
    sweep = partial(run, "sweep", "--degree", "5:13", "--eps", 0.1, "--scheduler", address)
    message = (
        f"error: the scheduler at '{address}' has workers with {{}}; install symqsp {{}} on every worker\n"
    )
    version = symqsp.__version__
    with cluster.get_client() as client:
        client.wait_for_workers(2)
        client.run(lambda: sys.modules.update(hidden=__import__("symqsp"), symqsp=None))
        try:
            assert sweep() == (2, "", message.format("no symqsp", version))
        finally:
            client.run(lambda: sys.modules.update(symqsp=sys.modules.pop("hidden")))
    monkeypatch.setattr(symqsp, "__version__", "99")
    assert sweep() == (2, "", message.format(f"symqsp {version}", 99))
    monkeypatch.setattr(
        "symqsp.runtime.engine.dask_cluster._require_version", lambda *_: None
    )  # as if they joined later
    assert sweep()[1].count("lacks this version") == 3


def test_workers_on_another_python(address, monkeypatch):
    monkeypatch.setattr("symqsp.runtime.engine.dask_cluster.sys", SimpleNamespace(version_info=(3, 99)))
    with pytest.raises(symqsp.InputError, match=r"run Python 3\.\d+, but this is Python 3\.99"):
        symqsp.sweep(degree=[5], eps=[0.1], scheduler=address)


def test_bad_choices_of_workers(address, monkeypatch):
    for options, cause in [
        ({"jobs": 2, "scheduler": address}, "not both"),
        ({"scheduler": " "}, "takes an address"),
        ({"jobs": 0}, "at least 1"),
    ]:
        with pytest.raises(symqsp.InputError, match=cause):
            symqsp.check("{}", **options)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(symqsp.InputError, match=r"symqsp\[cluster\]"):
        symqsp.check("{}", scheduler=address)


@pytest.mark.parametrize(
    "options",
    [
        {"degree": "3,5,11,41", "eps": "1/3,0.01"},
        {"degree": "5,11", "last_zero": "0.3,0.47", "digits": 2},
        {"degree": "4,9", "eps": "0.1", "method": "bernstein"},
        {"degree": "11", "eps": "pi/30", "method": "algorithm1", "digits": 20},
    ],
)
def test_a_second_sweep_solves_nothing(tmp_path, monkeypatch, options):
    first = symqsp.sweep(**options, keep=tmp_path)
    monkeypatch.setattr(sweep_module, "step", None)
    assert symqsp.sweep(**options, keep=tmp_path).to_csv() == first.to_csv()
    assert set(failures(first)) == {None}


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"degree": 13}, "another degree"),
        ({"degree": 11}, "at this degree"),
        ({"eps": "0.2"}, "another eps"),
        ({"method": "algorithm1"}, "another method"),
        ({"digits": 7}, "other digits"),
        ({"digits": 9}, "other digits"),
        ({"form": "sign"}, "another question"),
        (lambda text: text[:100], "not valid JSON"),
        (lambda text: "\0\0\0", "damaged|binary"),
        (lambda text: text.replace('"error": "0.07', '"error": "0.06'), "."),
        (lambda text: symqsp.certify("x").to_json(), "not a step"),
    ],
)
def test_a_file_that_does_not_answer_its_row_is_moved_aside(tmp_path, change, why):
    row = {"degree": 9, "eps": "0.1"}
    expected = symqsp.sweep(**row, keep=tmp_path)
    (file,) = tmp_path.iterdir()
    good = file.read_text()
    file.write_text(bad := change(good) if callable(change) else symqsp.step(**row | change).to_json())
    Path(f"{file}.rejected1").write_text("earlier")
    table = symqsp.sweep(**row, keep=tmp_path)
    assert table == expected
    assert re.search(f"rejected2: .*({why})", *table.notes)
    assert [each.read_text() for each in sorted(tmp_path.iterdir())] == [good, "earlier", bad]


def test_a_folder_that_cannot_be_used(tmp_path):
    (file := tmp_path / "file").write_text("mine")
    code, _, message = run("sweep", "--degree", 5, "--eps", 0.1, "--keep", file)
    assert (code, file.read_text()) == (2, "mine")
    assert "not a folder" in message
