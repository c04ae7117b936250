"""The kernel reads one version, and older documents reach it through the upgrader."""

import json

import pytest

import symqsp
from symqsp.kernel.documents import open_document

from ..support import ROOT

OLD = sorted((ROOT / "proofs_checks/documents").glob("v[123]/*.json"))


def test_the_kernel_takes_only_the_version_that_is_written():
    document = symqsp.certify("x^3").document
    assert document["version"] == 4
    with pytest.raises(symqsp.InputError, match="upgraded"):
        open_document(document | {"version": 3})


@pytest.mark.parametrize("path", OLD, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_of_the_visible_keys_only_the_version_changes(path):
    old, new = json.loads(path.read_text()), symqsp.load(path).document
    assert new | {"proof": None} == old | {"version": 4, "proof": None}
