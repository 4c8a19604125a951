"""What a job is asked to do, as its request file holds it, and as the stage's function sees it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, cast

from pydantic import BaseModel, JsonValue

from awarenet.paths import PROCESSED, SURVEY_FILE, SURVEYS
from awarenet.settings import StudySettings, SurveySettings, study_defaults


class JobName(NamedTuple):
    """`survey` and `model` are empty where the stage's scope has none."""

    stage: str
    survey: str = ""
    model: str = ""


@dataclass(frozen=True, kw_only=True)
class Request:
    """All that a job depends on. The job runs again when any of this changes."""

    stage: str
    survey_name: str = ""
    model_name: str = ""
    code: str  # a digest of the library's code and of the packages' versions
    after: list[str]  # the digests of the requests before it
    study_settings: dict[str, JsonValue]
    survey_settings: dict[str, JsonValue] = field(default_factory=dict)
    surveys: list[str] = field(default_factory=list)  # those that a job of the whole study reads
    raw_path: str | None = None
    area_path: str | None = None  # where an area's share of a larger survey lies
    settings_error: list[str] | None = None  # the place, cause and hint of an error in survey.yaml
    file_digests: dict[str, str] = field(default_factory=dict)
    model_files: dict[str, str] = field(default_factory=dict)
    other_model_files: dict[str, str] = field(default_factory=dict)  # those that its scenarios are also run with


class Job(Request):
    """What a stage's function is given."""

    @property
    def processed(self) -> Path:
        """The survey's folder of validated answers."""
        return PROCESSED / self.survey_name

    @property
    def survey_results(self) -> Path:
        return SURVEYS / self.survey_name

    @property
    def results(self) -> Path:
        """Where the job writes: the survey's folder of results, or in a job of one model, that model's folder."""
        return self.survey_results / self.model_name

    @property
    def settings_file(self) -> Path:
        return Path(self.raw_path or "") / SURVEY_FILE

    @cached_property
    def study(self) -> StudySettings:
        """The study's settings. Only those that the stage declares can be read."""
        settings = StudySettings.model_validate(study_defaults() | self.study_settings)
        return cast(StudySettings, _DeclaredSettings(settings, set(self.study_settings), self.stage))

    @cached_property
    def survey(self) -> SurveySettings:
        """The survey's settings. Only those that the stage declares can be read."""
        settings = SurveySettings.model_validate(self.survey_settings)
        return cast(SurveySettings, _DeclaredSettings(settings, set(self.survey_settings), self.stage))


class _DeclaredSettings:
    """A setting that the stage does not declare would have its default here, and so give a wrong result in silence."""

    def __init__(self, settings: BaseModel, declared: set[str], stage: str) -> None:
        self._settings, self._declared, self._stage = settings, declared, stage

    def __getattr__(self, name: str) -> Any:
        if name in type(self._settings).model_fields and name not in self._declared:
            raise LookupError(f"The stage '{self._stage}' reads the setting '{name}'. Declare it in study/stages.py.")
        return getattr(self._settings, name)
