"""Each public function says what it takes, what it gives and, if it is mathematics, whence."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import dhtlib as dht

MODULES = [dht.atlas, dht.codes, dht.plots, dht.printed, dht.symbolic]
WITH_NO_THEOREM = ("dhtlib.files", "dhtlib.keyed", "dhtlib.nodes")


def public_functions():
    for module in [dht, *MODULES]:
        names = getattr(module, "__all__", None) or [n for n in vars(module) if n[0] != "_"]
        for function in filter(inspect.isfunction, (getattr(module, name) for name in names)):
            home = function.__module__
            is_own = module in (dht, dht.atlas) or home == module.__name__
            if is_own:
                yield function


@pytest.mark.parametrize("function", [*public_functions()], ids=lambda function: function.__name__)
def test_parameters_result_and_source(function):
    text = inspect.getdoc(function)
    listed = re.findall(r"^    (\w+): ", text.partition("Returns:")[0], re.M)
    signature = inspect.signature(function)
    assert listed == list(signature.parameters)
    assert "Returns:" in text or signature.return_annotation is None
    assert function.__module__.startswith(WITH_NO_THEOREM) or re.search(
        r"paper's|(Theorem|Lemma|Corollary|Definition|Chapter|Exercise|equation)s?\s", text
    )


def examples_of_the_api_page():
    page = (Path(__file__).parents[1] / "book/api.md").read_text("utf-8")
    for kind, name in re.findall(r"\.\. auto(\w+):: dhtlib\.(\w+)", page):
        listed = [getattr(dht, name)]
        if kind == "module":
            listed += [getattr(listed[0], each) for each in getattr(listed[0], "__all__", [])]
        for each in listed:
            found = doctest.DocTestFinder().find(each, globs={"dht": dht})
            yield from (test for test in found if test.examples and "._" not in test.name)


def test_each_example_runs_after_the_one_import():
    runner = doctest.DocTestRunner()
    for test in examples_of_the_api_page():
        runner.run(test)
    assert runner.failures == 0 and runner.tries > 48
