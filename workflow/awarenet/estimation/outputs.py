"""Write a survey's estimates as the tables that the models and the report read."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.caveats import caveats_in
from awarenet.estimation.design.bootstrap import widened
from awarenet.estimation.design.families import Topic
from awarenet.estimation.design.regression import OddsRatio
from awarenet.estimation.indicators.malaria_tests import tests_taken
from awarenet.estimation.indicators.reliability import Reliability, reliability
from awarenet.estimation.indicators.scores import REVERSED, question_scores, score_of_each
from awarenet.estimation.indicators.transitions import markov_rates
from awarenet.estimation.planning import sample_size
from awarenet.estimation.statistics import PARAMETERS, Statistics
from awarenet.estimation.tables.associations import COLUMNS, associations
from awarenet.estimation.tables.awareness_link import association
from awarenet.estimation.tables.likert import likert_tables
from awarenet.estimation.tables.question_tables import histogram_table, question_table
from awarenet.estimation.tables.regression_spec import RegressionSpec
from awarenet.estimation.tables.subgroups import subgroups
from awarenet.estimation.warnings import FEW_DF, estimation_warnings
from awarenet.reading.survey import IS_MEMBER
from awarenet.tables import write_json, write_table

PAPERS_SHARE = 0.6
_INDICATOR_COLUMNS = [
    "indicator",
    "label",
    "estimate",
    "se",
    "lower",
    "upper",
    "n",
    "df",
    "design_effect",
    "effective_n",
]
Reliabilities = Mapping[str, Reliability | str]


@dataclass(frozen=True)
class DesignSummary:
    weighted: bool
    strata: int
    clusters: int
    df: int
    lonely_strata: int
    respondents: int
    households: int  # where members are listed


@dataclass(frozen=True)
class NextSurvey:
    margin: float
    share: float
    simple: int
    design_effect: float | None
    with_design: int | None


def save_statistics(
    statistics: Statistics,
    spec: RegressionSpec | str,
    processed: Path,
    results: Path,
    draws: int,
    seed: int,
    margin: float,
) -> None:
    alphas = reliabilities(statistics)
    items, table5 = likert_tables(statistics)
    of_awareness = alphas.get("M", "")
    for column in ("item_rest", "alpha_without"):
        items[column] = items["item"].map(getattr(of_awareness, column, {})).astype(float)
    plain, filled = statistics.draws(draws, seed)
    wide = {
        name: widened(plain[name].to_numpy(), statistics.indicators[name], statistics.estimates[name]) for name in plain
    }
    tables = {
        "indicators": indicator_table(statistics),
        "questions": question_table(statistics),
        "histograms": histogram_table(statistics),
        "reliability": _reliability_table(alphas),
        "items": items,
        "likert": table5,
        "subgroups": subgroup_table(statistics),
        "bootstrap": plain.rename_axis("draw").reset_index(),
        "draws": plain.assign(**wide).rename_axis("draw").reset_index(),
    }
    for name, table in tables.items():
        write_table(results / f"{name}.csv", table)
    write_table(processed / "scores.csv", _respondent_scores(statistics))
    ours = {name: found for name, found in statistics.estimates.items() if name in {"M", *statistics.nets.indicators}}
    link, warnings = awareness_and_use(statistics), estimation_warnings(statistics)
    summary = {
        "design": asdict(describe_design(statistics)),
        "warnings": warnings,
        "doubts": caveats_in(warnings),
        "reliability": _alpha(alphas.get("M", "Alpha needs at least two questions.")),
        "scores": {name: _describe_score(statistics, name, alphas[name]) for name in statistics.scores},
        "association": {"why_not": link} if isinstance(link, str) else asdict(link),
        "transitions": [asdict(each) for each in markov_rates(ours)],
        "next_survey": asdict(_next_survey(statistics, margin)),
        "explained": _save_associations(statistics, spec, results),
        "prevalence": asdict(taken) if (taken := tests_taken(statistics.survey)) else None,
        "draws_not_from_bootstrap": filled,
    }
    if REVERSED in alphas:
        summary["reliability"] = _alpha(of_awareness) | {"alpha_reversed": getattr(alphas[REVERSED], "alpha", None)}
    write_json(results / "statistics.json", summary)


def _save_associations(statistics: Statistics, spec: RegressionSpec | str, results: Path) -> dict[str, object]:
    if isinstance(spec, str) or not spec.factors:
        write_table(results / "associations.csv", pd.DataFrame(columns=COLUMNS))
        return {"why_not": spec if isinstance(spec, str) else "The survey has no group or score to compare."}
    found = associations(spec, statistics.design)
    write_table(results / "associations.csv", found.table)
    label = statistics.indicators[spec.outcome].label
    return {
        "outcome": spec.outcome,
        "label": label,
        "adjusted_for": found.adjusted_for,
        "adjusted_n": found.adjusted_n,
    }


def indicator_table(statistics: Statistics) -> pd.DataFrame:
    lines = [
        {"indicator": name, "label": statistics.indicators[name].label, **asdict(found)}
        | {"unit": statistics.indicators[name].unit.value, "topic": statistics.families[name].topic.value}
        for name, found in statistics.estimates.items()
    ]
    return pd.DataFrame(lines, columns=[*_INDICATOR_COLUMNS, "unit", "topic"])


def parameter_table(statistics: Statistics, literature: Mapping[str, float]) -> pd.DataFrame:
    """What the survey cannot give keeps its literature value, and says so."""
    lines = [
        asdict(statistics.estimates[name]) | {"parameter": name, "source": "survey"}
        if name in statistics.estimates
        else {"parameter": name, "estimate": literature.get(name), "n": 0, "source": "literature"}
        for name in PARAMETERS
    ]
    return pd.DataFrame(lines, columns=["parameter", "estimate", "se", "lower", "upper", "n", "source"])


def subgroup_table(statistics: Statistics) -> pd.DataFrame:
    return subgroups(statistics.groupings, list(dict.fromkeys(statistics.families.values())), statistics.design)


def reliabilities(statistics: Statistics) -> Reliabilities:
    if statistics.survey.tally is not None:
        return dict.fromkeys(["M", *statistics.scores], "Counts cannot give alpha, which needs each person's answers.")
    return {name: reliability(question_scores(statistics.survey, score)) for name, score in statistics.scores.items()}


def describe_design(statistics: Statistics) -> DesignSummary:
    people, design = statistics.survey.people, statistics.design
    return DesignSummary(
        weighted="weight" in people,
        strata=len(design.sizes) if "stratum" in people else 0,
        clusters=len(design.stratum) if "cluster" in people else 0,
        df=design.df,
        lonely_strata=int((design.sizes[np.unique(design.stratum)] == 1).sum()) if "stratum" in people else 0,
        respondents=statistics.survey.respondents,
        households=int((~people[IS_MEMBER]).sum()) if IS_MEMBER in people else 0,
    )


def awareness_and_use(statistics: Statistics) -> OddsRatio | str:
    if statistics.survey.tally is not None:
        return "Counts do not say whether the aware are the ones who use nets."
    if not {"M", "any_use"} <= statistics.estimates.keys():
        return "This needs both awareness scores and net use."
    score, nets = score_of_each(statistics.survey, statistics.scores["M"], shared=True), statistics.nets
    return association(score, nets.of_each("user"), nets.of_each("use_known"), statistics.design)


def _alpha(found: Reliability | str) -> dict[str, object]:
    if isinstance(found, str):
        return {"why_not": found}
    return {"alpha": found.alpha, "lower": found.lower, "upper": found.upper, "n": found.n, "against": found.against}


def _describe_score(statistics: Statistics, name: str, alpha: Reliability | str) -> dict[str, object]:
    score, questions = statistics.scores[name], statistics.survey.questionnaire.questions
    scored = [questions[column] for column in score.questions]
    return {
        "range": [score.low, score.high],
        "questions": [question.name for question in scored],
        "only_statements": all(question.is_statement for question in scored),
        # Two surveys' scores compare only if this is the same.
        "scoring": [[q.wording, q.choices.labels, q.right, q.reverse] for q in scored],
        "reliability": _alpha(alpha),
    }


def _reliability_table(alphas: Reliabilities) -> pd.DataFrame:
    lines = [
        (
            name,
            question,
            found.item_rest[question],
            found.alpha_without[question],
            found.alpha,
            found.lower,
            found.upper,
            found.n,
        )
        for name, found in alphas.items()
        if not isinstance(found, str)
        for question in found.item_rest
    ]
    return pd.DataFrame(
        lines, columns=["score", "question", "item_rest", "alpha_without", "alpha", "lower", "upper", "n"]
    )


def _respondent_scores(statistics: Statistics) -> pd.DataFrame:
    people = statistics.survey.people
    table = people[[name for name in ("id", "file", "row") if name in people]].copy()
    if statistics.survey.tally is not None:
        return table.iloc[:0]
    for name, score in statistics.scores.items():
        table[f"{name} ({Topic.SCORE})" if name in table else name] = score_of_each(statistics.survey, score)
    return table


def _next_survey(statistics: Statistics, margin: float) -> NextSurvey:
    use, people = statistics.estimates.get("b"), statistics.survey.people
    measured = use and np.isfinite(use.design_effect) and not use.ignores_clusters and use.df >= FEW_DF
    effect = (
        use.design_effect if use and measured and {"cluster", "household", "weight", "stratum"} & set(people) else None
    )
    with_design = sample_size(PAPERS_SHARE, margin, max(effect, 1)) if effect else None
    return NextSurvey(margin, PAPERS_SHARE, sample_size(PAPERS_SHARE, margin), effect, with_design)
