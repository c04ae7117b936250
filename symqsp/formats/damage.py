"""Telling a damaged file from a fault of our own."""

from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_tb

from ..kernel.errors import InputError, excerpt

_LIBRARIES = ("h5py.", "numpy.lib.", "openpyxl.", "scipy.io.", "scipy.sparse.", "zipfile.")  # that read bytes
_REASON_WIDTH = 100  # characters quoted from a library's message


def damaged(kind: str, reason: str) -> InputError:
    return InputError(f"the {kind} file is damaged or cut short: {reason}")


@contextmanager
def library_reading(kind: str) -> Iterator[None]:
    """Blame the file for what a library raises as it reads the bytes, and for nothing else.

    Each library has many exceptions, and reads lazily. So we go by where an exception came from.
    """
    try:
        yield
    except (MemoryError, ImportError, Warning):  # which speak of this machine
        raise
    except Exception as error:
        if (library := _library_at_fault(error)) is None:
            raise
        raise damaged(kind, f"{library} says {excerpt(error, _REASON_WIDTH)}") from None


def _library_at_fault(error: Exception) -> str | None:
    """The library that was running, with none of our code inside it, when the error was raised."""
    library = None
    for frame, _ in walk_tb(error.__traceback__):
        module = f"{frame.f_globals.get('__name__')}."
        if module.startswith("symqsp."):
            library = None
        elif library is None and module.startswith(_LIBRARIES):
            library = module.partition(".")[0]
    return library
