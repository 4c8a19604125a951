"""A survey as DataFrames, for notebooks and scripts."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from awarenet.check import Check
from awarenet.errors import InputError
from awarenet.estimation.outputs import parameter_estimates
from awarenet.model.catalog import default_estimates, model_file
from awarenet.reading.processed import responses_table
from awarenet.results.indicators import INDICATORS, SURVEY_PARAMETERS
from awarenet.settings import study_defaults


@dataclass(frozen=True, eq=False, repr=False)
class SurveyData:
    """A survey that has been read, validated and estimated. Each table has the columns of the workflow's file.

    Attributes:
        responses: The validated answers, as in `responses.csv`: a row for each respondent, or for each member where
            households list their members. An invalid or missing answer is NA. A tally has no rows.
        indicators: Every estimate with its 95% confidence interval and denominator, as in `indicators.csv`,
            indexed by the indicator's name.
        parameters: `b`, `M`, `omega_u` and `omega_a`, as in `parameters.csv`, indexed by name. One that the survey
            cannot give has the value from the survey's first model that uses it. Its `source` is then "literature",
            or "assumed" if the model's file gives no source.
        issues: Each problem with its file, row and column, and what was done about it, as in `issues.csv`.
        warnings: What a reader of the estimates must know, as sentences.
    """

    responses: pd.DataFrame
    indicators: pd.DataFrame
    parameters: pd.DataFrame
    issues: pd.DataFrame
    warnings: list[str]

    def __repr__(self) -> str:
        sizes = (f"{name}: {len(getattr(self, name)):,}" for name in ("responses", "indicators", "issues", "warnings"))
        return f"<SurveyData with {', '.join(sizes)}>"


def read_survey_data(path: Path) -> SurveyData:
    check = Check(path, identify=True)
    defaults = default_estimates(_model_files(path, check.settings.models or study_defaults()["models"]))
    return SurveyData(
        responses=responses_table(check.survey),
        indicators=INDICATORS.frame(check.indicators.values()).set_index("indicator"),
        parameters=SURVEY_PARAMETERS.frame(parameter_estimates(check.statistics, *defaults)).set_index("parameter"),
        issues=check.survey.issues,
        warnings=[str(warning) for warning in check.warnings],
    )


def _model_files(survey: Path, names: list[str]) -> list[Path]:
    files = []
    for name in names:
        with suppress(InputError):  # A model's path may start from a study's folder, which is not known here.
            files.append(model_file(name, (survey if survey.is_dir() else survey.parent, Path())))
    return files
