from types import SimpleNamespace

import pytest

from awarenet.report import sentences
from awarenet.report.numbers import beside_one, figure, percent
from awarenet.results.model_records import EliminationTarget, RelativeR0
from awarenet.results.model_tables import SobolIndex


def summary(r0, fitted, endemic=(), why="no prevalence"):
    return SimpleNamespace(
        r0=r0, r0_interval=(r0 / 2, r0 * 2), endemic=endemic, prevalence=0.2, why_unfitted=None if fitted else why
    )


@pytest.mark.parametrize(
    ("state", "says"),
    [
        (
            summary(1.001, True),
            "R0 is 1.001 (95% uncertainty interval 0.500 to 2.00), above the threshold of 1, and malaria persists",
        ),
        (summary(0.999, True), "persists although that is below 1"),
        (summary(1.2, False, [1]), "is above 1, but it is only illustrative: no prevalence was measured"),
        (summary(0.8, False), "is below 1, but it is only illustrative"),
        (summary(0.8, False, [1, 1]), "is below 1, where this model can still keep malaria alive"),
        (summary(0.8, False, why="out of reach"), "cannot reach this prevalence"),
        (summary(2, False, why="set by the user"), "sets mosquito recruitment"),
    ],
)
def test_the_verdict_on_each_side_of_the_threshold(state, says):
    assert says in sentences.verdict(state)
    assert "dies out" not in sentences.verdict(state)


def test_what_it_would_take():
    def said(smallest, fitted=True):
        targets = {"b": EliminationTarget(smallest, highest=1, r0_at_highest=0.9), "M": None}
        return sentences.what_it_takes(summary(2, fitted), SimpleNamespace(targets=targets, today={"b": 0.5}))

    assert said(0.731) == "In the model, net use of 74% would end transmission."
    assert said(None) == "In the model, even full net use would not end transmission."
    assert said(0.731, fitted=False).startswith("Test for malaria")


def test_the_effect_of_nets_says_when_use_was_not_measured():
    state = RelativeR0(0.78, (0.7, 0.82), None)
    assert "today's net use lowers R0" in sentences.effect_of_nets(state, "survey")
    assert "by 22% (95% uncertainty interval 18% to 30%)" in sentences.effect_of_nets(state, "survey")
    assert "did not measure" in sentences.effect_of_nets(state, "literature")


@pytest.mark.parametrize(("share", "advice"), [(0.02, "would do little to narrow it"), (0.4, "would narrow it:")])
def test_whether_a_larger_survey_would_help(share, advice):
    said = sentences.measure_next([SobolIndex("q1", 0.5), SobolIndex("(survey)", share)], {})
    assert said.startswith("Knowing q1 exactly would remove about 50%")
    assert advice in said


def test_digits():
    assert [figure(v) for v in (0.00042976, 1.883, 226100.4, 1.7e-9, 0, None)] == [
        "0.000430",
        "1.88",
        "226,100",
        "1.70 × 10⁻⁹",
        "0",
        "–",
    ]
    assert [percent(v) for v in (0, 0.001, 0.508, 0.999, 1, -0.001)] == ["0%", "<1%", "51%", ">99%", "100%", "0%"]
    assert beside_one(0.99996) == "0.99996"


def test_net_use_is_the_surveys_own_when_it_feeds_a_parameter_through_a_formula():
    parameters = [
        SimpleNamespace(from_survey=feed, source=source) for feed, source in (("", "assumed"), ("1 - b/2", "survey"))
    ]
    found = SimpleNamespace(**vars(summary(2, False)), r0_relative_to_no_nets=RelativeR0(0.8, None, None), fitted=False)
    model = SimpleNamespace(summary=found, parameters=parameters, description=None)
    assert "today's net use lowers R0" in sentences.main_findings(model)[0]
