"""Write a survey's estimates as the tables that advice, the models and the report read."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from awarenet.caveats import caveats_in
from awarenet.estimation.as_asked import (
    counts_only_treated_nets,
    has_own_wording,
    is_unworded,
    mentions_malaria,
    use_is_of_someone_else,
    use_measure,
)
from awarenet.estimation.design.bootstrap import widened
from awarenet.estimation.indicators.malaria_tests import tests_taken
from awarenet.estimation.indicators.transitions import markov_rates
from awarenet.estimation.non_users.beliefs import compare_beliefs
from awarenet.estimation.non_users.groups import NonUsers
from awarenet.estimation.non_users.reasons import non_user_reasons
from awarenet.estimation.planning import next_survey
from awarenet.estimation.record_dates import record_dates
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.associations import associations
from awarenet.estimation.tables.awareness_link import awareness_and_use
from awarenet.estimation.tables.likert import likert_tables
from awarenet.estimation.tables.question_tables import answer_estimates, histogram_bars
from awarenet.estimation.tables.regression_spec import RegressionSpec
from awarenet.estimation.tables.score_tables import (
    awareness_alpha,
    describe_scores,
    item_reliabilities,
    reliabilities,
    write_respondent_scores,
)
from awarenet.estimation.tables.subgroups import subgroup_table
from awarenet.estimation.use_only_among import use_only_among
from awarenet.estimation.warnings import estimation_warnings
from awarenet.reading.survey import IS_MEMBER
from awarenet.results.indicators import (
    BOOTSTRAP,
    DRAWS,
    INDICATORS,
    PARAMETERS,
    Indicators,
    ParameterEstimate,
    Source,
    Topic,
)
from awarenet.results.json_file import NotAvailable
from awarenet.results.non_users import NON_USER_BELIEFS, NON_USER_REASONS
from awarenet.results.statistics import STATISTICS, DesignSummary, ExplainedOutcome, SurveyStatistics, UseMeasure
from awarenet.results.survey_tables import (
    ASSOCIATIONS,
    HISTOGRAMS,
    ITEMS,
    LIKERT,
    QUESTIONS,
    RELIABILITY,
    SUBGROUPS,
    Association,
)


def save_statistics(
    statistics: Statistics,
    specs: Sequence[RegressionSpec] | str,
    processed: Path,
    results: Path,
    *,
    draws: int,
    seed: int,
    margin: float,
) -> None:
    """`specs` say what to explain, or are a sentence that says why nothing is explained."""
    indicators, alphas = statistics.records(), reliabilities(statistics)
    items, frequencies = likert_tables(statistics, alphas.get("M"))
    INDICATORS.write(results, indicators.values())
    QUESTIONS.write(results, answer_estimates(statistics))
    HISTOGRAMS.write(results, histogram_bars(statistics))
    RELIABILITY.write(results, item_reliabilities(alphas))
    ITEMS.write(results, items)
    LIKERT.write(results, frequencies)
    SUBGROUPS.write(results, subgroup_table(statistics))
    write_respondent_scores(statistics, processed)

    ours = {name: statistics.estimates[name] for name in indicators.of_topic(Topic.NETS, Topic.SCORE)}
    link, warnings = awareness_and_use(statistics), estimation_warnings(statistics)
    why_not = specs if isinstance(specs, str) else "The survey has no group or score to compare."
    with_factors = [] if isinstance(specs, str) else [spec for spec in specs if spec.factors]
    outcomes = _save_associations(statistics, indicators, with_factors, results)
    survey = statistics.survey
    asked = [*survey.asked.values(), *survey.asked_of_nets.values()]
    summary = SurveyStatistics(
        design=describe_design(statistics),
        warnings=warnings,
        doubts=caveats_in(warnings),
        reliability=awareness_alpha(alphas),
        scores=describe_scores(statistics, alphas),
        association=NotAvailable(link) if isinstance(link, str) else link,
        transitions=markov_rates(ours),
        next_survey=next_survey(statistics, margin),
        explained=outcomes[0] if outcomes else NotAvailable(why_not),
        prevalence=tests_taken(survey),
        draws_not_from_bootstrap=_save_draws(statistics, indicators, results, draws, seed),
        use_only_among=use_only_among(statistics),
        beliefs_not_compared=_save_non_users(statistics, results),
        outcomes=outcomes,
        use_measure=use_measure(survey),
        use_is_of_someone_else=use_is_of_someone_else(survey),
        only_treated_nets=counts_only_treated_nets(survey),
        mentions_malaria=mentions_malaria(asked) or ("M" in indicators and statistics.awareness_is_of_malaria),
        awareness_is_of_malaria=statistics.awareness_is_of_malaria,
        dates=record_dates(survey.people),
        own_wording=[question.name for question in asked if has_own_wording(question)],
        unworded=[question.name for question in asked if is_unworded(question)],
    )
    STATISTICS.write(results, summary)


def _save_draws(statistics: Statistics, indicators: Indicators, results: Path, count: int, seed: int) -> dict[str, int]:
    """Returns how many draws of each indicator the bootstrap could not supply."""
    bootstrap, not_from_bootstrap = statistics.draws(count, seed)
    stretched = {
        name: widened(bootstrap[name].to_numpy(), statistics.indicators[name].estimator, statistics.estimates[name])
        for name in bootstrap.columns
    }
    BOOTSTRAP.write(results, bootstrap, indicators)
    DRAWS.write(results, pd.DataFrame(stretched, index=bootstrap.index), indicators)
    return not_from_bootstrap


def _save_non_users(statistics: Statistics, results: Path) -> str | None:
    """Returns why some beliefs were not compared, if any were not."""
    non_users = NonUsers(statistics)
    beliefs = compare_beliefs(non_users)
    NON_USER_REASONS.write(results, non_user_reasons(non_users))
    NON_USER_BELIEFS.write(results, beliefs.rows)
    return beliefs.why_not


def _save_associations(
    statistics: Statistics, indicators: Indicators, specs: Sequence[RegressionSpec], results: Path
) -> list[ExplainedOutcome]:
    rows: list[Association] = []
    outcomes = []
    for spec in specs:
        found, outcome = associations(spec, statistics.design), indicators[spec.outcome]
        rows += [replace(row, outcome=spec.outcome) for row in found.rows]
        label = outcome.title
        if spec.outcome in ("b", "any_use", "always") and use_measure(statistics.survey) is not UseMeasure.FREQUENCY:
            label = indicators["b"].title
        outcomes.append(
            ExplainedOutcome(spec.outcome, label, found.adjusted_for, found.adjusted_n, outcome.denominator)
        )
    ASSOCIATIONS.write(results, rows)
    return outcomes


def parameter_estimates(
    statistics: Statistics, defaults: Mapping[str, float], assumed: Container[str] = ()
) -> list[ParameterEstimate]:
    """A parameter that the survey cannot give keeps its default, which is from the literature unless `assumed`."""

    def parameter(name: str) -> ParameterEstimate:
        found = statistics.estimates.get(name)
        if found is None:
            source = Source.ASSUMED if name in assumed else Source.LITERATURE
            return ParameterEstimate(parameter=name, estimate=defaults.get(name), source=source)
        return ParameterEstimate(parameter=name, **found.figures(), source=Source.SURVEY)

    return [parameter(name) for name in PARAMETERS]


def describe_design(statistics: Statistics) -> DesignSummary:
    people, design = statistics.survey.people, statistics.design
    has_strata = "stratum" in people
    return DesignSummary(
        weighted="weight" in people,
        strata=len(design.sizes) if has_strata else 0,
        clusters=len(design.stratum) if "cluster" in people else 0,
        df=design.df,
        lonely_strata=int((design.sizes[pd.unique(design.stratum)] == 1).sum()) if has_strata else 0,
        respondents=statistics.survey.respondents,
        households=int((~people[IS_MEMBER]).sum()) if IS_MEMBER in people else 0,
    )
