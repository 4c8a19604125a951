"""The docstrings of the public Python interface are complete, and their examples run."""

import doctest
import inspect
import re
from dataclasses import fields

import pytest

import awarenet
from awarenet.model.model import Model
from awarenet.model.records import Fitted, OptimalControl

METHODS = {name: getattr(Model, name) for name in vars(Model) if not name.startswith("_")}
DOCUMENTED = {"Model": Model, "Fitted": Fitted, "OptimalControl": OptimalControl, **METHODS}


def section(documented, title):
    """Return the indented text under a heading of a Google-style docstring, or "" if there is no such heading."""
    found = re.search(rf"^{title}:\n((?:(?: {{4}}.*)?\n)+)", f"{inspect.getdoc(documented)}\n", re.MULTILINE)
    return found[1].rstrip() if found else ""


def descriptions(documented, title):
    """Return the description of each name in a section, with its lines joined."""
    entries = re.findall(r"^ {4}(\w+): (\S.*(?:\n {8}.*)*)", section(documented, title), re.MULTILINE)
    return {name: " ".join(text.split()) for name, text in entries}


def test_the_methods_of_the_manual_are_among_those_checked():
    assert METHODS.keys() >= {"r0", "r0_grid", "summary", "solve", "sample_paths", "fit", "outputs"}


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_examples_give_the_output_shown(name):
    names = {"awarenet": awarenet, "Model": Model}
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(DOCUMENTED[name]), names, name, None, None)
    report = []
    results = doctest.DocTestRunner(verbose=False).run(examples, out=report.append)
    assert results.attempted > 0
    assert results.failed == 0, "".join(report)


@pytest.mark.parametrize("name", ["Model", *METHODS])
def test_every_parameter_is_described_with_its_default(name):
    parameters = [each for each in inspect.signature(DOCUMENTED[name]).parameters.values() if each.name != "self"]
    described = descriptions(DOCUMENTED[name], "Args")
    assert list(described) == [parameter.name for parameter in parameters]
    for parameter in parameters:
        if parameter.default is None:
            assert "default" in described[parameter.name]
        elif parameter.default is not inspect.Parameter.empty:
            assert f"The default is {parameter.default}." in described[parameter.name]
    if parameters:
        assert "InputError" in descriptions(DOCUMENTED[name], "Raises")


@pytest.mark.parametrize("name", METHODS)
def test_every_result_is_described(name):
    assert section(METHODS[name], "Returns")


def test_every_public_attribute_is_described():
    assert list(descriptions(Model, "Attributes")) == ["states", "baseline"]
    for record in (Fitted, OptimalControl):
        assert list(descriptions(record, "Attributes")) == [field.name for field in fields(record)]


def test_every_key_of_a_summary_is_described(model):
    assert re.findall(r"- `(\w+)`:", section(Model.summary, "Returns")) == list(model("hong").summary())
