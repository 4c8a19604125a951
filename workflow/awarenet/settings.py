"""The settings of a study (`config/config.yaml`) and of one survey (`survey.yaml`)."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from awarenet.paths import PACKAGE, STUDY_FILE, SURVEY_FILE
from awarenet.yamlfile import Bands, Document, Names, Strict, read_own_yaml, read_yaml

Scenarios = dict[str, dict[str, str]]


def fits_file(pattern: str, *names: str) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for name in names)


class Likert(Strict):
    items: list[str] = []
    reverse: list[str] = []


class FileSettings(Strict):
    columns: dict[str, Names] = {}
    answers: dict[str, dict[str, str | None]] = {}
    encoding: str | None = None
    skip: bool = False


class Split(Strict):
    by: Names
    areas: str | None = None


class Explain(Strict):
    outcome: str = "any_use"
    by: Names | None = None


class SurveySettings(Strict):
    format: Literal["1"] = "1"
    title: str = ""
    invented: bool = False
    population: Annotated[float, Field(gt=0, le=1e10)] | None = None
    prevalence: Annotated[float, Field(ge=0, le=1)] | None = None
    questionnaire: str | None = None
    columns: dict[str, Names] = {}
    answers: dict[str, dict[str, str | None]] = {}
    likert: Likert = Likert()
    test: Literal["rapid", "microscopy"] = "rapid"
    bands: Bands = {}
    explain: Explain | None = None
    keep: dict[str, Names] = {}
    files: dict[str, FileSettings] = {}
    split: Split | None = None
    models: Names | None = None
    parameters: dict[str, dict[str, float]] = {}
    ranges: dict[str, dict[str, tuple[float, float]]] = {}
    scenarios: Scenarios | None = None

    def for_file(self, *names: str) -> FileSettings:
        """The survey's settings, overlaid with every entry of `files` that fits a file or sheet."""
        merged = FileSettings(columns=self.columns, answers=self.answers).model_dump()
        for pattern, own in self.files.items():
            if fits_file(pattern, *names):
                for setting, value in own.model_dump(exclude_unset=True).items():
                    merged[setting] = merged[setting] | value if isinstance(value, dict) else value
        return FileSettings(**merged)


def _as_pairs(value: Any) -> Any:
    return [value] if isinstance(value, list) and value and not isinstance(value[0], list | tuple) else value


class StudySettings(Strict):
    format: Literal["1"] = "1"
    seed: int = Field(1, ge=0)
    draws: int = Field(1000, ge=200, le=100_000)
    paths: int = Field(200, ge=20, le=10_000)
    sobol_samples: int = Field(4096, ge=256, le=262_144)
    years: int = Field(5, ge=1, le=50)
    margin: float = Field(0.05, gt=0, lt=1)
    models: Names
    scenarios: Scenarios
    compare: Annotated[list[tuple[str, str]], BeforeValidator(_as_pairs)] = []
    papers: bool = False


def read_study_settings(overrides: Mapping[str, Any] | None = None) -> StudySettings:
    """The defaults, then the study's file, then Snakemake's `--config`. Each replaces an entry whole."""
    own = read_yaml(STUDY_FILE) if STUDY_FILE.is_file() else Document(str(STUDY_FILE), {}, {})
    if not isinstance(own.data or {}, dict):
        raise own.error((), "these are not settings.", "Write them as 'key: value' lines.")
    given = {key: value for key, value in (own.data or {}).items() if value is not None}
    merged = read_own_yaml(PACKAGE / "defaults.yaml") | given | dict(overrides or {})
    return Document(own.name, merged, own.lines).parse(StudySettings)


def read_survey_settings(path: Path | None) -> tuple[SurveySettings, Document]:
    """A survey without the file has the default settings."""
    document = read_yaml(path) if path and path.is_file() else Document(str(path or SURVEY_FILE), {}, {})
    return document.parse(SurveySettings), document
