"""The jobs of a study, and the request of each, as the table of stages implies them.

A request is a small JSON file that holds all that a job depends on, and is named by its own digest.
When anything in it changes, the job has a new input file, and Snakemake runs it again.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from pydantic import JsonValue

from awarenet.errors import InputError
from awarenet.model.catalog import ADVISER
from awarenet.paths import STATE, SURVEY_FILE, SURVEYS
from awarenet.settings import SURVEY_QUANTITIES, StudySettings, SurveySettings, read_study_settings
from awarenet.study.areas import area_entries
from awarenet.study.entries import Entry, list_entries
from awarenet.study.fingerprints import as_json, code_digest, digest, file_digest, raw_digests
from awarenet.study.job import WHOLE_SURVEY
from awarenet.study.request import JobName, Request
from awarenet.study.stage import Files, Scope, Stage
from awarenet.study.stages import STAGES, stage_named, stages_before
from awarenet.tables import read_json, write_text


class Study:
    """The study in the working directory."""

    def __init__(self, overrides: Mapping[str, object] | None = None, touching: bool = False) -> None:
        self.settings, self.touching = read_study_settings(overrides), touching
        self._requests: dict[JobName, Request] = {}
        self._digests: dict[JobName, str] = {}

    @cached_property
    def entries(self) -> dict[str, Entry]:
        found = list_entries(self.settings)
        for entry in list(found.values()):
            if entry.settings.split:
                reading = digest(self._new_request(stage_named("read"), entry, "", after=[]))
                try:
                    found |= area_entries(entry, reading, found)
                except InputError as error:
                    found[entry.name] = replace(entry, error=error)
        return found

    def jobs(self, stage: Stage, survey: str = "", model: str = "") -> list[JobName]:
        """The stage's jobs, for this survey and model where they are given, and otherwise for each one."""
        if stage.scope is Scope.STUDY:
            return [JobName(stage.name)]
        surveys = [survey] if survey else list(self.entries)
        if stage.scope is Scope.SURVEY:
            return [JobName(stage.name, name) for name in surveys]
        jobs = [JobName(stage.name, name, each) for name in surveys for each in self._models(name, model)]
        if stage.for_models_in:
            return [job for job in jobs if job.model in getattr(self._entry(job.survey).settings, stage.for_models_in)]
        return jobs

    def _models(self, survey: str, only: str) -> list[str]:
        return [only] if only else list(self._entry(survey).models)

    def jobs_before(self, job: JobName) -> list[JobName]:
        earlier = stages_before(stage_named(job.stage))
        return [found for stage in earlier for found in self.jobs(stage, job.survey, job.model)]

    def jobs_of_survey(self, survey: str) -> list[JobName]:
        """They are in an order in which they can run."""
        return [job for stage in self._wanted if stage.scope is not Scope.STUDY for job in self.jobs(stage, survey)]

    def all_jobs(self) -> list[JobName]:
        return [job for stage in self._wanted for job in self.jobs(stage)]

    @property
    def _wanted(self) -> list[Stage]:
        return [stage for stage in STAGES if stage.only_if is None or getattr(self.settings, stage.only_if)]

    def request(self, stage: str, survey: str = "", model: str = "") -> str:
        """Write the job's request if need be, and return its path."""
        return self._written(self._request(JobName(stage, survey, model)), stage, survey)

    def request_for_whole_survey(self, survey: str) -> str:
        steps = [self.request(*job) for job in self.jobs_of_survey(survey)]
        return self._written({"stage": WHOLE_SURVEY, "survey_name": survey, "steps": steps}, WHOLE_SURVEY, survey)

    def raw_files(self, survey: str) -> list[Path]:
        entry = self._entry(survey)
        return [entry.path / name if entry.path.is_dir() else entry.path for name in raw_digests(entry.path)]

    def is_current(self, survey: str) -> bool:
        """Whether the survey's report was made from what the folder holds now."""
        stamp = SURVEYS / survey / "provenance.json"
        is_complete = stamp.is_file() and stamp.with_name("report.html").is_file()
        return is_complete and read_json(stamp).get("request") == self._digest(JobName("report", survey))

    def _written(self, request: object, stage: str, survey: str) -> str:
        # Each has a folder to itself, because Snakemake lists a folder once and misses files added later.
        path = STATE / "requests" / digest(request) / f"{stage}.json"
        if self.touching and not (survey and self.is_current(survey)):
            # `--touch` records this file as the job's input. Under another name, the next run still sees a change.
            path = path.with_suffix(".touched.json")
        if not path.exists():
            write_text(path, as_json(request))
        return path.as_posix()

    def _entry(self, survey: str) -> Entry:
        absent = InputError(f"data/raw/{survey}", "there is no such survey.", "Check the name.")
        return self.entries.get(survey) or Entry(survey, Path(absent.place), error=absent)

    def _digest(self, job: JobName) -> str:
        if job not in self._digests:
            self._digests[job] = digest(self._request(job))
        return self._digests[job]

    def _request(self, job: JobName) -> Request:
        if job not in self._requests:
            entry = self._entry(job.survey) if job.survey else None
            after = [self._digest(earlier) for earlier in self.jobs_before(job)]
            self._requests[job] = self._new_request(stage_named(job.stage), entry, job.model, after)
        return self._requests[job]

    def _new_request(self, stage: Stage, entry: Entry | None, model: str, after: list[str]) -> Request:
        study_settings = _values(self.settings, stage.study_settings)
        request = Request(stage=stage.name, code=code_digest(stage.code), after=after, study_settings=study_settings)
        if entry is None:
            return replace(request, surveys=list(self.entries) if stages_before(stage) else [])
        models = {name: file for name, file in entry.models.items() if name == model or Files.MODELS in stage.files}
        return replace(
            request,
            survey_name=entry.name,
            model_name=model,
            survey_settings=_survey_settings(stage, entry, model or stage.model),
            raw_path=str(entry.path),
            area_path=str(entry.part) if entry.part else None,
            settings_error=list(entry.error.args) if entry.error else None,
            file_digests=_file_digests(stage.files, entry),
            model_files={name: str(file) for name, file in models.items()},
            other_model_files=self._models_sharing_scenarios(entry) if model and "scenarios" in study_settings else {},
        )

    def _models_sharing_scenarios(self, entry: Entry) -> dict[str, str]:
        """They matter only if a scenario changes a model's own parameter. Otherwise a new model reruns no other."""
        own = entry.settings.scenarios
        scenarios = self.settings.scenarios if own is None else own
        if all(target in SURVEY_QUANTITIES for changes in scenarios.values() for target in changes):
            return {}
        sharing = [entry] if own is not None else self.entries.values()
        return {name: str(file) for each in sharing for name, file in each.models.items()}


def _values(settings: StudySettings | SurveySettings, names: tuple[str, ...]) -> dict[str, JsonValue]:
    values = settings.model_dump(mode="json", include=set(names))
    # The study's options are merged with the survey's later, which needs to know which keys each one gave.
    values["options"] = settings.options.model_dump(mode="json", exclude_unset=True)
    return {name: values[name] for name in names}


def _survey_settings(stage: Stage, entry: Entry, model: str | None) -> dict[str, JsonValue]:
    """A job of one model gets only what concerns that model, so that a change for another does not rerun it."""
    settings = entry.settings
    if model:
        own = {
            "parameters": {model: settings.parameters.get(model, {})},
            "ranges": {model: settings.ranges.get(model, {})},
            "control": {name: problem for name, problem in settings.control.items() if name == model},
            "child_prevalence": settings.child_prevalence if model == ADVISER else None,
        }
        settings = settings.model_copy(update=own)
    return _values(settings, stage.survey_settings)


def _file_digests(files: Files, entry: Entry) -> dict[str, str]:
    model_files = {file.name for file in entry.models.values()}

    def kind_of(name: str) -> Files:
        if name == SURVEY_FILE:
            return Files.SETTINGS
        return Files.MODELS if name in model_files else Files.ANSWERS

    digests = {name: found for name, found in raw_digests(entry.path).items() if kind_of(name) in files}
    # These may lie outside the survey's folder.
    if Files.MODELS in files:
        digests |= {file.name: file_digest(file) for file in entry.models.values()}
    if Files.AREAS in files:
        digests |= {file.name: file_digest(file) for file in entry.files_of_areas}
    if Files.ANSWERS in files and entry.questionnaire:
        digests[entry.questionnaire.name] = file_digest(entry.questionnaire)
    return digests
