"""Which indicators a report states, so that each quantity appears once and with one value."""

import math

from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Indicators, Theme, Topic

_ORDER = (Theme.USE, Theme.HOUSEHOLDS, Theme.TESTS, Theme.TRANSITIONS)
# Each of these is left out where it would only repeat the other, as when all those tested are children.
_MAY_REPEAT = {
    "prevalence": "child_prevalence",
    "ownership": "household_ownership",
    "use_under_5": "b",
    "use_pregnant": "b",
    "household_use": "b",
}


def reported(survey: SurveyResults) -> Indicators:
    """The key indicators of nets and malaria, with those of one theme together."""
    nets = survey.indicators.of_topic(Topic.NETS)

    def is_a_repeat(each: IndicatorEstimate) -> bool:
        other = nets.get(_MAY_REPEAT.get(each.indicator, ""))
        return other is not None and other.n == each.n and math.isclose(other.estimate, each.estimate)

    shown = [each for each in nets.key_indicators().values() if not is_a_repeat(each)]
    return Indicators(sorted(shown, key=lambda each: _ORDER.index(each.theme) if each.theme in _ORDER else len(_ORDER)))


def reported_with_scores(survey: SurveyResults) -> Indicators:
    return Indicators([*reported(survey).values(), *survey.indicators.of_topic(Topic.SCORE).key_indicators().values()])
