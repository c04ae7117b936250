"""The pytest plugin: `pytest --symqsp FOLDER` makes each document in the folder a test.

pytest loads this in every run. The rest of symqsp is loaded on first use, when such a test runs.
"""

import os
from collections.abc import Generator, Iterator
from pathlib import Path

import pytest

import symqsp

_REFUTED = ".refuted.json"
_HELP = f"replay each .json document under the folder; a refutation fails unless it is named *{_REFUTED}"
_DOCUMENTS = pytest.StashKey[list[Path]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("symqsp").addoption("--symqsp", action="append", default=[], metavar="FOLDER", help=_HELP)
    parser.addini("symqsp", _HELP, type="paths")


def pytest_configure(config: pytest.Config) -> None:
    given = [config.invocation_params.dir / name for name in config.getoption("symqsp")]
    folders = [*given, *config.getini("symqsp")]
    if folders:
        config.stash[_DOCUMENTS] = sorted({path for folder in folders for path in _documents_in(folder)})
        config.pluginmanager.register(_Collection(), "symqsp-documents")


def _documents_in(folder: Path) -> list[Path]:
    """A folder with none is an error, or a misspelt name would pass for ever."""
    if not folder.is_dir():
        raise pytest.UsageError(f"--symqsp: {folder} is not a folder")
    found = [path for path in Path(os.path.abspath(folder)).rglob("*") if path.suffix.lower() == ".json"]
    found = [path for path in found if not path.is_dir()]
    if not found:
        raise pytest.UsageError(f"--symqsp: {folder} holds no .json document")
    return found


class _Collection:
    """Adds the documents to whatever else is collected, so no setting for ignored folders can hide them."""

    @pytest.hookimpl(hookwrapper=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Generator[None, object, None]:
        outcome = yield
        if isinstance(collector, pytest.Session):
            report = outcome.get_result()  # type: ignore[attr-defined]
            for path in collector.config.stash[_DOCUMENTS]:
                root = collector.config.rootpath
                name = (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()
                report.result.append(DocumentFile.from_parent(collector, path=path, nodeid=name))


class DocumentFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield DocumentTest.from_parent(self, name="refutes" if _is_to_refute(self.path) else "proves")


class DocumentTest(pytest.Item):
    def runtest(self) -> None:
        if objection := _objection(self.path):
            pytest.fail(objection, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name


def _is_to_refute(path: Path) -> bool:
    return path.name.lower().endswith(_REFUTED)


def _objection(path: Path) -> str | None:
    try:
        result = symqsp.load(path)
    except symqsp.SymqspError as error:
        return f"{path.name} does not replay: {error}"
    if result.refuted == _is_to_refute(path):
        return None
    if result.refuted:
        return f"{path.name} is a refutation. If that is meant, end its name in {_REFUTED}.\n{result}"
    return f"{path.name} is named as a refutation, but is none.\n{result}"
