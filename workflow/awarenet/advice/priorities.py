"""The areas where malaria is high and net use is low, both by more than chance."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from awarenet.results.areas import AreaFlag, AreaResult, main_prevalence_column
from awarenet.results.indicators import IndicatorEstimate, Indicators
from awarenet.settings import SurveySettings

_FALSE_DISCOVERY_RATE = 0.05
_NOTABLY_HIGHER = 0.05  # for a figure from the table of areas, whose error is not known
_ENOUGH_COVERAGE = 0.8  # of the areas, for a table's mean to stand for the whole survey
_Z = NormalDist().inv_cdf(0.975)


def with_priorities(
    rows: Sequence[AreaResult], overall: Indicators, settings: SurveySettings, test_in_table: str
) -> list[AreaResult]:
    """An area's P value is the larger of its two. Benjamini and Hochberg's rule then allows for the number of areas."""
    use, column = overall.use_by_people or overall.use, main_prevalence_column(rows)
    measured = overall.child_prevalence if column == "child_prevalence" else overall.get(column)
    usual_in_table = _usual_in_table(rows, column, measured, settings, test_in_table)

    def of_malaria(row: AreaResult) -> float | None:
        prevalence, lower = getattr(row, column), getattr(row, f"{column}_lower")
        if measured and lower is not None:
            return _p_value(prevalence, lower, 1, measured.estimate)
        if prevalence is None or usual_in_table is None:
            return None
        return 0.0 if prevalence - usual_in_table > _NOTABLY_HIGHER - 1e-9 else 1.0

    p_values = {}
    for row in rows:
        if use is None or row.b is None or row.b_upper is None or row.flag is AreaFlag.IMPRECISE:
            continue
        if (malaria := of_malaria(row)) is not None:
            p_values[row.area] = max(_p_value(row.b, row.b_upper, -1, use.estimate), malaria)
    ranked = np.sort(list(p_values.values()))
    passing = ranked[ranked <= _FALSE_DISCOVERY_RATE * np.arange(1, len(ranked) + 1) / max(len(ranked), 1)]
    highest = passing.max(initial=-1)
    is_priority = {area: bool(p_value <= highest) for area, p_value in p_values.items()}
    return [replace(row, is_priority=is_priority.get(row.area)) for row in rows]


def _usual_in_table(
    rows: Sequence[AreaResult], column: str, measured: IndicatorEstimate | None, settings: SurveySettings, test: str
) -> float | None:
    """The overall prevalence that a figure from the table of areas can be compared with, by the same test."""
    stated, is_one_test = settings.prevalence, True
    if column == "child_prevalence":
        stated = getattr(settings.child_prevalence, test, None)
        own_test = "microscopy" if measured and measured.indicator == "child_microscopy" else settings.test
        is_one_test = own_test == test
    if stated is not None:
        return stated
    given = [row for row in rows if getattr(row, column) is not None and getattr(row, f"{column}_lower") is None]
    if len(given) >= _ENOUGH_COVERAGE * len(rows):
        populations = [row.population for row in given if row.population]
        weights = populations if len(populations) == len(given) else None
        return float(np.average([getattr(row, column) for row in given], weights=weights))
    return measured.estimate if measured and is_one_test else None


def _p_value(estimate: float, near_end: float, direction: int, overall: float) -> float:
    """One-sided, from the end of the interval that faces the overall figure."""
    error = abs(estimate - near_end) / _Z
    return NormalDist().cdf(-direction * (estimate - overall) / error) if error else 1.0
