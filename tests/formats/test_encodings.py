"""Whatever the encoding of a file, and however short it is, its numbers are read truly or not at all."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import InputError, certify, check, read_polynomial
from symqsp.formats.files import decode

from .test_every_number import outcome

MINUS, DASH = "\N{MINUS SIGN}", "\N{EN DASH}"
TITLES = ["", "Filtre \xe9gal\n", f"\xc9nergie {DASH} M\xe4rz\n", "# \xb1\n"]
ENTRIES = st.tuples(st.sampled_from(["", "-", MINUS, DASH]), st.sampled_from(["1", "12", "0.5", ".25"]))
MARKED = ["utf-8", "utf-8-sig", "utf-16", "utf-32"]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("encoded") / "input"


@settings(max_examples=200)
@given(
    st.sampled_from(TITLES),
    st.lists(ENTRIES, min_size=1, max_size=3),
    st.sampled_from([*MARKED, "utf-16-le", "utf-16-be", "cp1252", "mac-roman", "cp932", "mixed"]),
)
def test_no_encoding_changes_a_number(path, title, entries, encoding):
    column = "\n".join(map("".join, entries))
    if encoding == "mixed":
        path.write_bytes(title.encode("cp1252") + column.encode())
    else:
        path.write_bytes((title + column).encode(encoding, "replace"))
    values = [Fraction(digits) * (-1 if sign else 1) for sign, digits in entries]
    found = outcome(path)
    if found or encoding in MARKED or (encoding == "cp1252" and MINUS not in column):
        assert found[0] == values


@pytest.mark.parametrize(
    ("title", "encoding"), [("\u0424\u0438\u043b\u044c\u0442\u0440", "cp1251"), ("S\xed\u0165", "cp1250")]
)
def test_a_title_in_another_code_page(path, title, encoding):
    path.write_bytes(f"{title}\n{DASH}1\n2".encode(encoding))
    assert outcome(path)[0] == [-1, 2]


@pytest.mark.parametrize("unit", ["(\xb0)", "/ \N{GREEK SMALL LETTER PI}"])
def test_a_garbled_unit_is_refused(path, unit):
    path.write_bytes(b"\xe9gal\n" + f"phase {unit}\n1\n2".encode())
    assert outcome(path, as_angles=True) is None


@pytest.mark.parametrize(("sign", "encoding"), [(MINUS, "utf-8"), (DASH, "cp1252")])
def test_the_whole_file_decides(sign, encoding):
    text = "0.5\n" * 100_000 + f"{sign}1"
    assert decode(text.encode(encoding)) == text


def test_an_end_that_was_filled_with_zeros_is_refused():
    with pytest.raises(InputError, match="binary"):
        decode(b"0.5\n" * 1000 + b"# more" + bytes(4))


@pytest.mark.parametrize("encoding", [*MARKED, "utf-16-le", "utf-16-be"])
def test_a_document_in_any_form_of_unicode(path, encoding):
    member = certify("x^3")
    path.write_bytes(member.to_json().encode(encoding))
    assert check(path).claims == ("p is in P",)
    assert read_polynomial(path) == member.polynomial


def test_a_binary_file_is_no_document(path):
    path.write_bytes(b"\x93NUMPY\x01\x00")
    with pytest.raises(InputError, match="binary"):
        check(path)
