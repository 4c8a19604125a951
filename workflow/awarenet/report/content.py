"""All that a survey's report is made from."""

from dataclasses import dataclass
from pathlib import Path

from awarenet.errors import plural, some
from awarenet.report.advice import Advice, advice_of
from awarenet.report.associations import Explained, explained_outcomes
from awarenet.report.brief import Brief, brief_of
from awarenet.report.indicators import reported
from awarenet.report.numbers import known
from awarenet.report.questions import Answered, PlannedFigure, plan_figures, questions_of
from awarenet.report.results import EvidenceResults, ModelResults, SurveyResults
from awarenet.report.sentences import PARAMETER_NAMES, in_a_sentence, listed
from awarenet.results.advice import OptionsBasis
from awarenet.results.import_summary import READING, ReadingRecord
from awarenet.results.indicators import PARAMETERS, Indicators, Source, Topic
from awarenet.results.model_tables import ParameterSource
from awarenet.results.provenance import ReportInputs
from awarenet.results.statistics import SurveyStatistics

_USED_BY_MODELS = {*PARAMETERS, "prevalence"}
_MODEL_SETTINGS = {"prevalence", "models", "parameters", "control"}


@dataclass(frozen=True, kw_only=True)
class Report:
    """Each attribute is a variable in the templates of the report's sections."""

    title: str
    provenance: ReportInputs  # the settings, raw files and versions that the report was made from
    reading: ReadingRecord  # what was read and set aside
    survey: SurveyResults  # every table of the survey, as typed rows
    statistics: SurveyStatistics  # the design, the scores' reliability and the regressions
    nets: Indicators  # the estimates of the registry's indicators
    key_indicators: Indicators  # those of them that the report states
    scores: Indicators  # M, and the questionnaire's own scores
    questions: list[Answered]  # each question and group, with the shares of its answers
    question_figures: list[PlannedFigure]  # which figure shows which questions
    explained: list[Explained]  # each outcome under `explain`, with its factors
    basis: OptionsBasis | None  # what the advice rests on, if there is any
    advice: Advice  # the advice in full; the brief has a copy of its own, which it may shorten
    models: list[ModelResults]  # empty if the report leaves the models out
    evidence: EvidenceResults  # the advice model against the trials
    warnings: list[str]
    brief: Brief


def read_report(processed: Path, results: Path, evidence: Path, provenance: ReportInputs) -> Report:
    survey, reading = SurveyResults(results), READING.read(processed)
    measured = survey.indicators.of_topic(Topic.NETS, Topic.SCORE)
    warnings = reading.warnings + survey.statistics.warnings + _without_wording(survey)
    warnings += survey.areas.warnings if survey.areas else []
    models = []
    # With nothing from the survey or its settings, a model would only repeat its paper.
    inputs = _USED_BY_MODELS if survey.statistics.awareness_is_of_malaria else _USED_BY_MODELS - {"M"}
    if not inputs.isdisjoint(measured) or not _MODEL_SETTINGS.isdisjoint(provenance.settings):
        models = [ModelResults(results / name) for name in provenance.models]
        warnings += _not_measured(survey, models[0])
        warnings += dict.fromkeys(text for model in models for text in model.warnings)
    questions = questions_of(survey)
    return Report(
        title=provenance.title,
        provenance=provenance,
        reading=reading,
        survey=survey,
        statistics=survey.statistics,
        nets=measured.of_topic(Topic.NETS),
        key_indicators=reported(survey),
        scores=measured.of_topic(Topic.SCORE),
        questions=questions,
        question_figures=plan_figures(questions, survey.likert_items),
        explained=explained_outcomes(survey),
        basis=survey.options_basis,
        advice=advice_of(survey.options, survey.options_basis),
        models=models,
        evidence=EvidenceResults(evidence),
        warnings=warnings,
        brief=brief_of(survey, reading, questions, provenance.title, provenance.is_invented),
    )


def _without_wording(survey: SurveyResults) -> list[str]:
    if not (names := survey.statistics.unworded):
        return []
    return [
        f"Neither the files nor the questionnaire give the wording of {plural(len(names), 'question')}, so the report "
        f"shows only column names for {some(map(survey.label_of, names), 6)}. Add `wording` in the questionnaire."
    ]


def _not_measured(survey: SurveyResults, lead: ModelResults) -> list[str]:
    """Warnings about the first model's inputs that are not this survey's own estimates."""
    said = []
    tested, has_no_ages = survey.statistics.prevalence, "prevalence" not in lead.description.outputs
    if tested and tested.only_children and lead.summary.prevalence_measured and has_no_ages:
        said.append(
            "The model has no ages, so it was fitted as if the prevalence among the tested children were everyone's."
        )
    for source, values in ((Source.LITERATURE, "values from the literature"), (Source.ASSUMED, "assumed values")):
        if lacking := [row.parameter for row in survey.parameters if row.source is source and known(row.estimate)]:
            names = listed([in_a_sentence(PARAMETER_NAMES[name]) for name in lacking])
            said.append(f"The models use {values} for what this survey cannot give: {names}.")
    if chosen := [row.parameter for row in lead.parameters if row.from_survey and row.source is ParameterSource.USER]:
        said.append(f"survey.yaml sets {', '.join(chosen)} of the model, in place of the survey's estimate.")
    return said
