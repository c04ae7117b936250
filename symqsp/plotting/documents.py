"""Draws a checked document: a real polynomial on its interval, or a complex one's modulus on the circle."""

from matplotlib.figure import Figure

from ..kernel.documents import is_on_circle, judgements_in, read_claims
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.polynomials import RealPoly
from ..kernel.judgements import Entry, Near
from ..kernel.records import Document
from .choosing import first
from .circles import draw_circle
from .complex_designs import draw_complex_design
from .families import draw_family
from .figure import draw_real
from .functions import draw_function
from .layout import Sheet
from .sampling import Scene


def draw_document(document: Document, sheet: Sheet) -> Figure:
    if document.read(str, "kind") == "family":
        return draw_family(document, sheet)
    if document.read(str, "kind") == "expansion":
        raise InputError("a circuit with names has parameters; to draw its response, give each a value")
    if "polynomial" not in document:
        return draw_function(document, sheet)
    if not is_on_circle(document):
        return draw_real(Scene(document, document.read(RealPoly, "polynomial")), sheet)
    judgements = judgements_in(read_claims(document))
    near, entry = first(Near, judgements), first(Entry, judgements)
    if near and entry:
        return draw_complex_design(document, entry, sheet)
    return draw_circle(document, document.read(ComplexPoly, "polynomial"), sheet)
