"""The command `design`, which takes one job or a table of them."""

from typing import Any

import click

import symqsp

from ..kernel.errors import InputError
from .batches import tabulate, workers
from .conventions import CONVENTION
from .options import Name, answer, bound, document_output, peak
from .running import Command


@click.command(cls=Command)
@click.argument("target", required=False)
@click.option(
    "--error",
    multiple=True,
    metavar="D",
    help="The largest error that the circuit may have; or one for each --on.",
)
@click.option("--degree", type=int, metavar="N", help="Find the least error at up to this degree instead.")
@click.option(
    "--on",
    multiple=True,
    metavar="A:B",
    help="The interval where the target matters; repeat it for several. For z or theta, an arc in radians.  "
    "[default: -1:1, or 0:1 in zy]",
)
@click.option(
    "--convention",
    type=CONVENTION,
    help="The circuit that the angles are for.  [default: wx, or gqsp for a complex target]",
)
@click.option(
    "--parity",
    type=Name(["even", "odd", "best", "both"]),
    help="That of the polynomial; best takes the lower degree, and both gives two lists that add up.",
)
@bound
@peak
@click.option("--weight", metavar="W", help="A positive expression that multiplies the error.")
@click.option("--bits", type=int, metavar="N", help="Make every angle a multiple of 2 pi/2^N.")
@click.option(
    "--lowest-power", type=int, metavar="M", help="For z or theta: the lowest power of z.  [default: -N]"
)
@click.option("--table", metavar="JOBS.csv", help="Do the job in each row; the header names the options.")
@click.option(
    "--keep", metavar="FOLDER", help="Store each design's document there, and reuse those it holds."
)
@workers
@document_output
def design(**options: Any) -> int:
    """Find the angles of a circuit for a function, and prove their error.

    TARGET is an expression in x, as in `symqsp design "1/x" --on 0.01:1 --peak 1/2 --error 1e-3`, or one in
    z = exp(i theta). With --table, the other options fill the empty cells, and -o names the table of results.

    The degree is known to be the least only where the summary proves that no lower one reaches the error.
    """
    if len(options["error"]) == 1:
        options["error"] = options["error"][0]
    if options["table"] is None:
        return answer(symqsp.design, options)
    if options.pop("as_json"):
        raise InputError("--json belongs to one design; a table's documents are in the folder --keep")
    return tabulate(symqsp.design, options.pop("output"), options)
