"""The settings of a study (`config/config.yaml`) and of one survey (`survey.yaml`)."""

from collections.abc import Mapping
from enum import StrEnum
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from awarenet.paths import PACKAGE, STUDY_FILE, SURVEY_FILE
from awarenet.yamlfile import Bands, Document, Names, Strict, read_own_yaml, read_yaml

Scenarios = dict[str, dict[str, str]]
Share = Annotated[float, Field(ge=0, le=1)]


def fits_file(pattern: str, *names: str) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for name in names)


class Likert(Strict):
    items: list[str] = []
    reverse: list[str] = []


class Holds(StrEnum):
    """What each row of a table is."""

    RESPONDENTS = "respondents"
    HOUSEHOLDS = "households"
    MEMBERS = "members"
    NETS = "nets"
    MORE_QUESTIONS = "more_questions"


class FileSettings(Strict):
    holds: Holds | None = None
    key: Names | None = None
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


class ChildPrevalence(Strict):
    microscopy: Share | None = None
    rapid: Share | None = None

    @model_validator(mode="before")
    @classmethod
    def _names_its_test(cls, data: Any) -> Any:
        if isinstance(data, str | float | int) or not data:
            raise ValueError("Say by which test, as in {rapid: 0.28} or {microscopy: 0.11}")
        return data


class Options(Strict):
    """Prices are in US dollars. docs/advice.md gives the sources."""

    target_access: Share = 0.8
    net_price: NonNegativeFloat = 2.02
    net_delivery: NonNegativeFloat = 1.5
    campaign_effect: Share = 0.05
    campaign_range: tuple[Share, Share] | None = None
    visits: PositiveFloat = 2
    visit_cost: PositiveFloat = 2.3
    household_size: PositiveFloat = 5

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.campaign_range and not self.campaign_range[0] <= self.campaign_effect <= self.campaign_range[1]:
            raise ValueError(f"Give a campaign_range that holds the campaign_effect, {self.campaign_effect:g}")
        if not self.net_price + self.net_delivery:
            raise ValueError("Give nets a price above zero")
        return self

    def under(self, own: "Options") -> "Options":
        """These settings, with those that a survey gives in their place."""
        given = own.model_dump(exclude_unset=True)
        return self.model_copy(update={"campaign_range": None} | given if "campaign_effect" in given else given)


class SurveySettings(Strict):
    format: Literal["1"] = "1"
    title: str = ""
    invented: bool = False
    target_population: str = ""
    population: Annotated[float, Field(gt=0, le=1e10)] | None = None
    prevalence: Share | None = None
    child_prevalence: ChildPrevalence | None = None
    incidence: Annotated[float, Field(gt=0, le=20_000)] | None = None
    options: Options = Options()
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
    format: Annotated[Literal["1"], BeforeValidator(str)] = "1"  # Snakemake reads its own settings as numbers
    seed: int = Field(1, ge=0)
    draws: int = Field(1000, ge=200, le=100_000)
    paths: int = Field(200, ge=20, le=10_000)
    sobol_samples: int = Field(4096, ge=256, le=262_144)
    years: int = Field(5, ge=1, le=50)
    margin: float = Field(0.05, gt=0, lt=1)
    models: Names
    scenarios: Scenarios
    options: Options = Options()
    compare: Annotated[list[tuple[str, str]], BeforeValidator(_as_pairs)] = []
    papers: bool = False


def study_defaults() -> dict[str, Any]:
    """The settings whose defaults are too long to stand in the code."""
    return read_own_yaml(PACKAGE / "defaults.yaml")


def read_study_settings(overrides: Mapping[str, Any] | None = None) -> StudySettings:
    """The defaults, then the study's file, then Snakemake's `--config`. Each replaces an entry whole."""
    own = read_yaml(STUDY_FILE) if STUDY_FILE.is_file() else Document(str(STUDY_FILE), {}, {})
    if not isinstance(own.data or {}, dict):
        raise own.error((), "these are not settings.", "Write them as 'key: value' lines.")
    given = {key: value for key, value in (own.data or {}).items() if value is not None}
    defaults = study_defaults()
    # Each source is checked by itself, so that an error names the one at fault.
    kept = defaults | {key: value for key, value in given.items() if key not in (overrides or {})}
    Document(own.name, kept, own.lines).parse(StudySettings)
    return Document("--config or --configfile", kept | dict(overrides or {}), {}).parse(StudySettings)


def read_survey_settings(path: Path | None) -> tuple[SurveySettings, Document]:
    """A survey without the file has the default settings."""
    document = read_yaml(path) if path and path.is_file() else Document(str(path or SURVEY_FILE), {}, {})
    return document.parse(SurveySettings), document
