"""The shape of an entry in the registry, and how the entries become the indicators of one survey."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from awarenet.estimation.design.families import Family, Indicator, patterns_of
from awarenet.estimation.design.linearisation import Estimator, mean_of
from awarenet.estimation.indicators.listed_nets import ShareOfNets
from awarenet.estimation.indicators.nets import net_columns
from awarenet.estimation.indicators.row_shares import Columns, RatioOfShares, Share, SurveyRows
from awarenet.reading.survey import Survey
from awarenet.results.indicators import Meaning, Topic


@dataclass(frozen=True)
class Definition:
    """One indicator of the registry.

    Attributes:
        name: Its name in every table.
        meaning: Its label, denominator, unit and source.
        needs: What a survey must have for it, from `SurveyRows.available`.
        formula: Returns a `Share`, a `RatioOfShares`, a `ShareOfNets`, or an `Estimator` over the columns of `nets.py`.
        is_drawn: Whether the bootstrap draws it, so that advice and the models can use it.
        substitutes_for: An indicator that it is reported as, with its own denominator, in a survey that lacks that one.
    """

    name: str
    meaning: Meaning
    needs: tuple[str, ...]
    formula: Callable[[SurveyRows], Share | RatioOfShares | ShareOfNets | Estimator]
    is_drawn: bool = False
    substitutes_for: str | None = None


def registered_families(definitions: Iterable[Definition], survey: Survey) -> tuple[Family, ...]:
    """The indicators that the survey can give: those over the columns of `nets.py`, then shares of rows and of nets."""
    rows, by_name = SurveyRows(survey), {definition.name: definition for definition in definitions}
    of_nets: dict[str, Indicator] = {}
    shares: dict[str, Indicator] = {}
    columns: Columns = {}
    of_listed_nets = []
    for name, definition in by_name.items():
        if not rows.available.issuperset(definition.needs):
            continue
        formula = definition.formula(rows)
        if isinstance(formula, Estimator):
            of_nets[name] = Indicator(definition.meaning, formula)
        elif isinstance(formula, ShareOfNets):
            of_listed_nets.append(_family_of_nets(definition, formula, survey))
        elif built := formula.build(name, rows):
            estimator, own_columns = built
            columns |= own_columns
            other = definition.substitutes_for
            reported_as = by_name[other] if other and other not in {*of_nets, *shares} else definition
            meaning = replace(reported_as.meaning, denominator=definition.meaning.denominator)
            shares[reported_as.name] = Indicator(meaning, estimator)
    return Family(Topic.NETS, of_nets, *net_columns(survey)), _family_of_shares(shares, columns, rows), *of_listed_nets


def _family_of_nets(definition: Definition, share: ShareOfNets, survey: Survey) -> Family:
    name, (pattern, examples) = definition.name, patterns_of(share.numerator, share.among)
    columns = {name: share.numerator[examples], f"{name}_known": share.among[examples]}
    indicators = {name: Indicator(definition.meaning, mean_of(name))}
    return Family(Topic.NETS, indicators, columns, pattern, owners=survey.owners_of_nets)


def _family_of_shares(indicators: dict[str, Indicator], columns: Columns, rows: SurveyRows) -> Family:
    if not indicators:
        return Family(Topic.NETS, {}, {}, np.zeros(len(rows.survey.people), np.int8))
    pattern, examples = patterns_of(*columns.values(), rows.is_household)
    return Family(Topic.NETS, indicators, {name: column[examples] for name, column in columns.items()}, pattern)
