"""Invented records, for tests of the stages that read them."""

from awarenet.results.indicators import IndicatorEstimate, Source, Theme, Topic, Unit, UnitOfAnalysis


def estimate(name, value, **changes):
    usual = {
        "label": name,
        "se": 0.02,
        "lower": value - 0.04,
        "upper": value + 0.04,
        "n": 400,
        "df": 399,
        "design_effect": 1,
        "effective_n": 400,
        "unit": Unit.SHARE,
        "topic": Topic.NETS,
        "denominator": "respondents",
        "unit_of_analysis": UnitOfAnalysis.PEOPLE,
        "source": Source.SURVEY,
        "title": name,
        "theme": Theme.USE,
        "is_key": True,
    }
    return IndicatorEstimate(indicator=name, estimate=value, **usual | changes)
