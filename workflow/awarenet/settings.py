"""The settings of a study (`config/config.yaml`) and of one survey (`survey.yaml`)."""

import json
from collections.abc import Iterator, Mapping
from enum import StrEnum
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from awarenet.errors import InputError
from awarenet.paths import PACKAGE, STUDY_FILE, SURVEY_FILE
from awarenet.yamlfile import Bands, Document, Names, Strict, read_own_yaml, read_yaml

SURVEY_QUANTITIES = ("b", "M", "omega_u", "omega_a", "ownership")  # what models and scenarios may take from a survey
Scenarios = dict[str, dict[str, str]]
Share = Annotated[float, Field(ge=0, le=1)]
MOST_CONTROLS = 4
_OVERRIDES = "--config or --configfile"


def fits_file(pattern: str, *names: str) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for name in names)


def file_setting(file: str, entry: str) -> str:
    """A line of survey.yaml about one file or sheet, for a message to propose."""
    return f"files: {{{json.dumps(file, ensure_ascii=False)}: {{{entry}}}}}"


def column_setting(name: str, header: str) -> str:
    """The line of survey.yaml that names a field's column."""
    return f"columns: {{{name}: {json.dumps(header, ensure_ascii=False)}}}"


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


class Areas(Strict):
    """`names` pairs an area of the survey with its name in the map, and `property` says where the map has names."""

    by: Names | None = None
    table: str | None = None
    map: str | None = None
    property: Names | None = None
    names: dict[str, str] = {}


class Explain(Strict):
    outcome: str = "any_use"
    by: Names | None = None


def _as_outcomes(value: Any) -> Any:
    """Accept one entry or a list of them. An entry may be a bare outcome, or give several outcomes one `by`."""
    if isinstance(value, list):
        return [{"outcome": entry} if isinstance(entry, str) else entry for entry in value]
    if isinstance(value, dict):
        outcomes = value.get("outcome")
        entries = [value | {"outcome": each} for each in outcomes] if isinstance(outcomes, list) else [value]
        return [Explain.model_validate(entry) for entry in entries]  # An error then has the key's own place.
    return [{"outcome": value}] if isinstance(value, str) else value


class ChildPrevalence(Strict):
    microscopy: Share | None = None
    rapid: Share | None = None

    @model_validator(mode="before")
    @classmethod
    def _names_its_test(cls, data: Any) -> Any:
        if isinstance(data, str | float | int) or not data:
            raise ValueError("Say by which test, as in {rapid: 0.28} or {microscopy: 0.11}")
        return data


class NetType(StrEnum):
    """The least effective first."""

    PYRETHROID = "pyrethroid"
    PBO = "pbo"
    CHLORFENAPYR = "chlorfenapyr"

    @property
    def label(self) -> str:
        return {NetType.PYRETHROID: "pyrethroid-only", NetType.PBO: "PBO"}.get(self, self.value)

    def is_better_than(self, other: "NetType") -> bool:
        return list(NetType).index(self) > list(NetType).index(other)


_AnyCaseNetType = Annotated[NetType, BeforeValidator(lambda name: name.lower() if isinstance(name, str) else name)]


class Options(Strict):
    """Prices are in US dollars. A setting that is None follows from the others, or from the survey.

    A study and a survey may each give some of these, so they are checked against each other only in `under`.
    """

    target_access: Share | None = None
    net_type: _AnyCaseNetType | None = None
    better_net: _AnyCaseNetType = NetType.CHLORFENAPYR
    net_price: NonNegativeFloat | None = None
    better_net_price: NonNegativeFloat | None = None
    net_delivery: NonNegativeFloat = 1.5
    campaign_effect: Share = 0.05
    campaign_range: tuple[Share, Share] | None = None
    visits: PositiveFloat = 2
    visit_cost: PositiveFloat = 2.3
    household_size: PositiveFloat = 5

    @model_validator(mode="after")
    def _has_no_conflict_of_its_own(self) -> Self:
        """If one file gives both sides of a conflict, no other file is needed to find it."""
        for conflict in self._conflicts():
            if self.model_fields_set.issuperset(conflict.keys):
                raise ValueError(conflict.hint)
        return self

    def _conflicts(self) -> Iterator["OptionsConflictError"]:
        if not self._range_holds_effect():
            hint = f"Give a campaign_range, lowest first, that holds the campaign_effect, {self.campaign_effect:g}."
            yield OptionsConflictError(("campaign_range", "campaign_effect"), hint)
        if self.net_price == 0 and self.net_delivery == 0:
            yield OptionsConflictError(("net_price", "net_delivery"), "Give nets a price above zero.")

    def _range_holds_effect(self) -> bool:
        return not self.campaign_range or self.campaign_range[0] <= self.campaign_effect <= self.campaign_range[1]

    def under(self, own: "Options") -> "Options":
        """The study's settings, with those that a survey gives in their place. Raises `OptionsConflictError`."""
        given = {name: getattr(own, name) for name in own.model_fields_set}
        merged = self.model_copy(update=given)
        # The study's range was meant for the study's effect, so it yields to a survey's effect that lies outside it.
        if "campaign_effect" in given and "campaign_range" not in given and not merged._range_holds_effect():
            merged = merged.model_copy(update={"campaign_range": None})
        if conflict := next(merged._conflicts(), None):
            raise conflict
        return merged


class OptionsConflictError(ValueError):
    def __init__(self, keys: tuple[str, str], hint: str) -> None:
        super().__init__(keys, hint)
        self.keys, self.hint = keys, hint


class ControlSettings(Strict):
    """A parameter that may change over time. `today` stands for the value that it would otherwise have."""

    range: tuple[float | Literal["today"], float]
    weight: NonNegativeFloat

    @model_validator(mode="before")
    @classmethod
    def _rises_from_today(cls, data: Any) -> Any:
        ends = data.get("range") if isinstance(data, dict) else None
        if isinstance(ends, list | tuple) and list(ends[1:]) == ["today"]:
            raise ValueError("A control rises from its lowest value. To lower x, write x*(1 - u) and control u")
        return data


class ControlProblemSettings(Strict):
    days: Annotated[float, Field(gt=0, le=36_500)]
    burden: str
    controls: Annotated[dict[str, ControlSettings], Field(min_length=1)]


class StrategiesSettings(ControlProblemSettings):
    """A control problem that is solved for every combination of its controls."""

    start: dict[str, NonNegativeFloat] = {}

    @model_validator(mode="after")
    def _has_few_controls(self) -> Self:
        if len(self.controls) > MOST_CONTROLS:
            raise ValueError(f"Give at most {MOST_CONTROLS} controls, since every combination of them is solved")
        return self


class SurveySettings(Strict):
    format: Literal["1"] = "1"
    title: str = ""
    invented: bool = False
    target_population: str = ""
    fieldwork: str = ""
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
    explain: Annotated[list[Explain], BeforeValidator(_as_outcomes)] = []
    keep: dict[str, Names] = {}
    files: dict[str, FileSettings] = {}
    split: Split | None = None
    areas: Areas = Areas()
    models: Names | None = None
    parameters: dict[str, dict[str, float]] = {}
    ranges: dict[str, dict[str, tuple[float, float]]] = {}
    scenarios: Scenarios | None = None
    control: dict[str, StrategiesSettings] = {}

    @property
    def areas_by(self) -> list[str]:
        """The columns that name the rows of the table of areas."""
        return self.areas.by or (self.split.by if self.split else ["region"])

    @property
    def area_columns(self) -> list[str]:
        """Every column that must be there because `split` or `areas` needs it."""
        return [*(self.split.by if self.split else []), *(self.areas_by if self.areas != Areas() else [])]

    @property
    def table_of_areas(self) -> str | None:
        """The file of the areas' own figures. That of `split` serves only if it is about the same areas."""
        return self.areas.table or (self.split.areas if self.split and self.split.by == self.areas_by else None)

    @property
    def test_in_areas(self) -> str:
        """The children in a table of areas were tested as the survey's were, or else as the nation's were."""
        if self.child_prevalence and "test" not in self.model_fields_set:
            return "rapid" if self.child_prevalence.microscopy is None else "microscopy"
        return self.test

    def for_file(self, *names: str) -> FileSettings:
        """The survey's settings, overlaid with every entry of `files` that fits a file or sheet."""
        merged = FileSettings(columns=self.columns, answers=self.answers).model_dump()
        for pattern, own in self.files.items():
            if fits_file(pattern, *names):
                for setting, value in own.model_dump(exclude_unset=True).items():
                    merged[setting] = merged[setting] | value if isinstance(value, dict) else value
        return FileSettings(**merged)


class Rounds(Strict):
    """Two surveys to compare. `control` names one grouping, and those of its groups that had no intervention."""

    before: str
    after: str
    control: Annotated[dict[str, Names], Field(max_length=1)] = {}

    @model_validator(mode="before")
    @classmethod
    def _from_a_pair(cls, data: Any) -> Any:
        if not isinstance(data, list | tuple):
            return data
        if len(data) != 2:
            raise ValueError("Give two surveys, as in [before, after]")
        return dict(zip(("before", "after"), data, strict=True))


def _as_pairs(value: Any) -> Any:
    """One pair may be given without a list around it."""
    is_one_pair = isinstance(value, list | tuple) and value and not isinstance(value[0], list | tuple | dict | Rounds)
    return [value] if is_one_pair or isinstance(value, dict) else value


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
    compare: Annotated[list[Rounds], BeforeValidator(_as_pairs)] = []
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
    return Document(_OVERRIDES, kept | dict(overrides or {}), {}).parse(StudySettings)


def read_survey_settings(path: Path | None) -> tuple[SurveySettings, Document]:
    """A survey without the file has the default settings."""
    document = read_yaml(path) if path and path.is_file() else Document(str(path or SURVEY_FILE), {}, {})
    return document.parse(SurveySettings), document


def place_of_study_setting(*location: str | int) -> str:
    """Its line in the study's file, for an error. A setting that is not there came from the command line."""
    study_file = read_yaml(STUDY_FILE) if STUDY_FILE.is_file() else None
    return study_file.place(*location) if study_file and location in study_file.lines else _OVERRIDES


def check_merged_options(study: Options, survey: Options, survey_file: Document) -> None:
    """The error names the survey's line if the survey gives one side of the conflict, and otherwise the study's."""
    try:
        study.under(survey)
    except OptionsConflictError as conflict:
        if own := [key for key in conflict.keys if key in survey.model_fields_set]:
            cause = f"'options.{own[0]}' does not agree with the study's options or their defaults."
            raise survey_file.error(("options", own[0]), cause, conflict.hint) from None
        place = place_of_study_setting("options", conflict.keys[0])
        raise InputError(place, f"'options.{conflict.keys[0]}' cannot be used.", conflict.hint) from None
