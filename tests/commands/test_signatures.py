"""No public function swallows a keyword, or leaves an option unread."""

import inspect
from concurrent.futures import ThreadPoolExecutor

import pytest

import symqsp

from ..support import run

FUNCTIONS = [name for name in symqsp.__all__ if inspect.isfunction(getattr(symqsp, name))]
READING = list(inspect.signature(symqsp.read_polynomial).parameters)[1:]
SAVED = symqsp.certify("x", method="sturm").to_json()
# Calls that succeed. A function has several where its arguments send it down different roads.
CALLS = [
    ("approx", ["exp(x)"], {"degree": 1}),
    ("approx", ["exp(i x)/2", "gqsp"], {"degree": 1}),
    ("approx", ["cos(x)/2", "qsp"], {"error": "1e-3", "estimate": True}),
    ("approx_composite", ["exp(x)", 1], {}),
    ("certify", ["x"], {}),
    ("certify", ["z"], {}),
    ("certify", [SAVED], {}),
    ("check", [SAVED], {}),
    ("constructible", [0, 0, 0, 0], {"uses": 1}),
    ("convert_phases", [[0, 0], "wx"], {"to": "wz"}),
    ("design", ["x/2"], {"error": "1e-3"}),
    ("equal_ripple", [["5/4"], 2], {}),
    ("estimate_errors", ["exp(x)", 2], {}),
    ("export", [SAVED, "json"], {}),
    ("limits", [], {}),
    ("load", [SAVED], {}),
    ("phases", ["x"], {}),
    ("phases", ["z"], {}),
    ("plot", [SAVED], {}),
    ("progress", [None], {}),
    ("range", ["x"], {}),
    ("range", ["z"], {}),
    ("read_polynomial", ["x"], {}),
    ("repair", ["x"], {}),
    ("repair", ["z"], {}),
    ("response", [[0, 0], "wx"], {}),
    ("sos", ["x"], {}),
    ("sos", ["z"], {}),
    ("step", [], {"degree": 5, "eps": "1/4"}),
    ("step", [], {"zeros": "1/4"}),
    ("sturm_working", [SAVED], {}),
    ("sweep", [], {"degree": 5, "eps": "1/4"}),
    ("unitary", [[0, 0]], {}),
    ("unitary", [], {"rotations": [(1, 0)]}),
    ("verify_phases", [[0, 0], "x", "wx"], {}),
    ("verify_phases", [[0, 0], "cos(x)/2", "wx"], {}),
]
each_call = pytest.mark.parametrize(("name", "args", "keywords"), CALLS, ids=[call[0] for call in CALLS])


def test_every_public_function_is_tried():
    """`circuit` needs a toolkit, so tests/toolkits tries that one."""
    assert {name for name, _, _ in CALLS} | {"circuit"} == set(FUNCTIONS)


@each_call
@pytest.mark.parametrize("unknown", ["tolerence", "reading"])
def test_an_unknown_keyword_is_a_type_error(name, args, keywords, unknown):
    with pytest.raises(TypeError, match=rf"{name}\(\) got an unexpected keyword argument '{unknown}'"):
        getattr(symqsp, name)(*args, **keywords, **{unknown: 1})


@each_call
def test_no_option_goes_unread(name, args, keywords):
    """An option that takes nonsense without complaint was not looked at. A switch takes any value."""
    function = getattr(symqsp, name)
    function(*args, **keywords)
    signature = inspect.signature(function)
    positional = signature.bind_partial(*args).arguments
    options = [
        each.name
        for each in signature.parameters.values()
        if each.name not in positional and each.kind is not each.VAR_KEYWORD
        if each.annotation not in (bool, bool | None) and each.name != "keep"  # any name will do for that
    ]
    if "reading" in signature.parameters:
        options += [option for option in READING if option != "doubles"]
    unread = []
    for option in options:
        nonsense = 1 if option == "scheduler" else "?"  # text would be taken for an address
        try:
            function(*args, **keywords | {option: nonsense})
        except symqsp.InputError:
            continue
        unread.append(option)
    assert unread == []


def test_an_estimate_takes_no_digits():
    with pytest.raises(symqsp.InputError, match="takes no digits="):
        symqsp.approx("cos(x)", error="1e-3", estimate=True, digits=3)


@pytest.mark.filterwarnings("ignore:the document only encloses", "ignore:its coefficients were then")
def test_doubles_applies_to_an_enclosed_step():
    enclosed = symqsp.step(zeros="0.1", exact=False)
    exact = symqsp.read_polynomial(enclosed).coefficients
    assert symqsp.read_polynomial(enclosed, doubles=True).coefficients == tuple(map(float, exact)) != exact


def test_jobs_is_not_dropped_beside_an_executor():
    with ThreadPoolExecutor(1) as pool, pytest.raises(symqsp.InputError, match="not both"):
        symqsp.sweep(degree=5, eps="1/4", jobs=2, executor=pool)


@pytest.mark.parametrize(
    "args",
    [
        ["certify", "x", "--class", "nonnegative", "--on", "-1:0", "--on", "0:1"],
        ["repair", "x", "--class", "nonnegative", "--on", "-1:0", "--on", "0:1"],
        ["range", "x", "--on", "-1:0", "--on=0:1"],
        ["range", '{"a": [1], "b": [2]}', "--select", "a", "--select", "b"],
    ],
)
def test_an_option_that_others_repeat_is_not_dropped_where_one_is_taken(args):
    outcome = run(*args)
    assert outcome.exit_code == 2
    assert "only once" in outcome.stderr


@pytest.mark.slow
def test_every_function_answers_the_same_under_a_timeout():
    calls = [call for call in CALLS if call[0] not in ("limits", "progress", "plot")]  # theirs have no ==

    def answers():
        return [getattr(symqsp, name)(*args, **keywords) for name, args, keywords in calls]

    with symqsp.limits(timeout=300):
        timed = answers()
        assert symqsp.plot(SAVED).axes
    assert timed == answers()
