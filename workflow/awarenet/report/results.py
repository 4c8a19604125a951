"""The results that other stages wrote, read back as typed records. Each file is read and validated once."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from awarenet.results import advice, areas, control, model_records, model_tables, non_users, survey_tables
from awarenet.results.areas import AreaResult, AreasRecord
from awarenet.results.indicators import INDICATORS, SURVEY_PARAMETERS, Indicators, ParameterEstimate, Topic
from awarenet.results.json_file import NotAvailable
from awarenet.results.statistics import STATISTICS, SurveyStatistics
from awarenet.results.table import Row, Table
from awarenet.text import capitalised, readable

_INPUT_NAMES = {model_tables.SURVEY_GROUP: "The survey's estimates", model_tables.PREVALENCE: "Prevalence"}


def input_name(name: str) -> str:
    """What a reader calls an uncertain input that is not a parameter of the model."""
    return _INPUT_NAMES.get(name, name)


class ResultsFolder:
    def __init__(self, path: Path, figures: Path | None = None) -> None:
        self.path, self.figures = path, figures or path / "figures"
        self._frames: dict[Table[Any], pd.DataFrame] = {}

    def frame(self, table: Table[Any]) -> pd.DataFrame:
        if table not in self._frames:
            self._frames[table] = table.read_frame(self.path)
        return self._frames[table]

    def rows(self, table: Table[Row]) -> list[Row]:
        return table.rows(self.frame(table))


class SurveyResults(ResultsFolder):
    @cached_property
    def indicators(self) -> Indicators:
        return Indicators(self.rows(INDICATORS))

    @cached_property
    def parameters(self) -> list[ParameterEstimate]:
        return self.rows(SURVEY_PARAMETERS)

    @cached_property
    def statistics(self) -> SurveyStatistics:
        return STATISTICS.read(self.path)

    @cached_property
    def subgroups(self) -> list[survey_tables.SubgroupEstimate]:
        return self.rows(survey_tables.SUBGROUPS)

    @cached_property
    def answers(self) -> list[survey_tables.AnswerEstimate]:
        return self.rows(survey_tables.QUESTIONS)

    @cached_property
    def _wordings(self) -> dict[str, str]:
        scores = {name: each.title for name, each in self.indicators.of_topic(Topic.SCORE).items()}
        return scores | {row.question: row.wording for row in reversed(self.answers)}

    @cached_property
    def _answers_as_asked(self) -> dict[tuple[str, str], str]:
        return {(row.question, row.answer): row.answer_as_asked for row in self.answers}

    def label_of(self, name: str) -> str:
        """What a reader calls a question, a grouping or a score."""
        return self._wordings.get(name) or capitalised(readable(name))

    def label_of_answer(self, question: str, answer: str) -> str:
        """The same for an answer, or for a group."""
        return self._answers_as_asked.get((question, answer)) or answer

    @cached_property
    def histograms(self) -> list[survey_tables.HistogramBar]:
        return self.rows(survey_tables.HISTOGRAMS)

    @cached_property
    def reliability(self) -> list[survey_tables.ItemReliability]:
        return self.rows(survey_tables.RELIABILITY)

    @cached_property
    def likert_items(self) -> list[survey_tables.LikertItem]:
        return self.rows(survey_tables.ITEMS)

    @cached_property
    def likert_frequencies(self) -> list[survey_tables.LikertFrequency]:
        return self.rows(survey_tables.LIKERT)

    @cached_property
    def associations(self) -> list[survey_tables.Association]:
        return self.rows(survey_tables.ASSOCIATIONS)

    @cached_property
    def non_user_reasons(self) -> list[non_users.NonUserReason]:
        return self.rows(non_users.NON_USER_REASONS)

    @cached_property
    def non_user_beliefs(self) -> list[non_users.BeliefComparison]:
        return self.rows(non_users.NON_USER_BELIEFS)

    @cached_property
    def options(self) -> dict[str, advice.OptionResult]:
        return {result.option: result for result in self.rows(advice.OPTIONS)}

    @cached_property
    def options_basis(self) -> advice.OptionsBasis | None:
        """None if the survey does not give net use, and so has no options."""
        basis = advice.OPTIONS_BASIS.read(self.path)
        return None if isinstance(basis, NotAvailable) else basis

    @cached_property
    def by_area(self) -> list[AreaResult]:
        return self.rows(areas.BY_AREA)

    @cached_property
    def areas(self) -> AreasRecord | None:
        found = areas.AREAS.read(self.path)
        return None if isinstance(found, NotAvailable) else found

    @cached_property
    def what_if(self) -> list[advice.WhatIfPoint]:
        return self.rows(advice.WHAT_IF)


class ModelResults(ResultsFolder):
    @property
    def name(self) -> str:
        return self.path.name

    @cached_property
    def description(self) -> model_records.ModelDescription:
        return model_records.MODEL_DESCRIPTION.read(self.path)

    @cached_property
    def summary(self) -> model_records.ModelSummary:
        return model_records.MODEL_SUMMARY.read(self.path)

    @cached_property
    def parameters(self) -> list[model_tables.ModelParameter]:
        return self.rows(model_tables.MODEL_PARAMETERS)

    @cached_property
    def meanings(self) -> dict[str, str]:
        return {parameter.parameter: parameter.meaning for parameter in self.parameters}

    @cached_property
    def state_labels(self) -> dict[str, str]:
        """Each state's meaning, with its name if the meaning is very short or is that of another state too."""
        states = self.description.states
        uses = Counter(states.values())
        return {
            name: text if len(text) > 3 and uses[text] == 1 else f"{name} ({text})" for name, text in states.items()
        }

    @cached_property
    def state_units(self) -> dict[str, str]:
        """What the size of each state is. A level is in a unit of its own, such as that of immunity."""
        units = dict.fromkeys(self.description.states, "Level")
        units |= dict.fromkeys(self.summary.counted_states, "Number")
        return units | dict.fromkeys(self.summary.share_states, "Share")

    @cached_property
    def control_run(self) -> control.ControlRun | None:
        """None unless the settings give this model a control problem."""
        return control.CONTROL_RUN.read(self.path) if (self.path / control.CONTROL_RUN.file).is_file() else None

    @property
    def warnings(self) -> list[str]:
        return self.summary.warnings + (self.control_run.warnings if self.control_run else [])

    @cached_property
    def strategies(self) -> list[control.Strategy]:
        return self.rows(control.STRATEGIES)

    @property
    def distinct_strategies(self) -> list[control.Strategy]:
        """The strategies that converged and raise every one of their controls. One of them is no control at all."""
        return [row for row in self.strategies if row.converged and row.dominance is not control.Dominance.IDLE_CONTROL]

    @property
    def best_strategy(self) -> control.Strategy | None:
        """The distinct strategy with the lowest objective, or None if that is no control."""
        best = min(self.distinct_strategies, key=lambda row: row.objective or 0)
        return None if best.strategy == control.NO_CONTROL else best

    @property
    def net_use_parameters(self) -> list[str]:
        return [parameter.parameter for parameter in self.parameters if parameter.from_survey == "b"]

    @cached_property
    def levers(self) -> list[model_tables.Lever]:
        return self.rows(model_tables.LEVERS)

    @cached_property
    def sensitivity(self) -> dict[str, model_tables.ParameterSensitivity]:
        return {row.parameter: row for row in self.rows(model_tables.SENSITIVITY)}

    @cached_property
    def sobol(self) -> list[model_tables.SobolIndex]:
        return self.rows(model_tables.SOBOL)

    @cached_property
    def sensitivity_run(self) -> model_records.SensitivityRun:
        return model_records.SENSITIVITY_RUN.read(self.path)

    @cached_property
    def scenarios(self) -> list[model_tables.ScenarioResult]:
        return self.rows(model_tables.SCENARIOS)

    @cached_property
    def scenarios_run(self) -> model_records.ScenariosRun:
        return model_records.SCENARIOS_RUN.read(self.path)


class EvidenceResults(ResultsFolder):
    @cached_property
    def predictions(self) -> list[advice.Prediction]:
        return self.rows(advice.PREDICTIONS)

    @cached_property
    def modern_trials(self) -> list[advice.ModernTrialResult]:
        return self.rows(advice.MODERN_TRIALS)

    @cached_property
    def errors(self) -> dict[str, dict[advice.Benchmark, advice.PredictionError]]:
        """By model, and then by what the model was compared with."""
        found: dict[str, dict[advice.Benchmark, advice.PredictionError]] = {}
        for error in self.rows(advice.PREDICTION_ERRORS):
            found.setdefault(error.model, {})[error.against] = error
        return found
