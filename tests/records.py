"""Invented records, for tests of the stages that read them."""

import numpy as np
import pandas as pd

from awarenet.results.indicators import (
    IndicatorEstimate,
    Indicators,
    Source,
    SurveyEstimates,
    Theme,
    Topic,
    Unit,
    UnitOfAnalysis,
)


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


def measured(count=40, sizes=None, **estimates):
    """A survey with these estimates, each drawn with a relative error of 4%."""
    rng = np.random.default_rng(0)
    draws = {name: np.clip(value * rng.normal(1, 0.04, count), 0, 1) for name, value in estimates.items()}
    records = [estimate(name, value, n=(sizes or {}).get(name, 400)) for name, value in estimates.items()]
    return SurveyEstimates(Indicators(records), pd.DataFrame(draws))
