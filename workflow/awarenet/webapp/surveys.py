"""The surveys of the study, and the state of each."""

from collections.abc import Sequence
from concurrent.futures import wait
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from awarenet.errors import InputError
from awarenet.paths import NOT_TABLES, RAW, STUDY_FILE, SURVEYS, files_of, is_clutter, settings_file
from awarenet.settings import SurveySettings, read_survey_settings
from awarenet.webapp import study_link
from awarenet.webapp.cache import stamp_of
from awarenet.webapp.checking import check
from awarenet.webapp.workspace import Workspace

_OUTPUTS = {"report.html": "Report", "report.docx": "Word file", "tables.xlsx": "Workbook"}
_READ_TIMEOUT = 3  # seconds that a screen waits for its surveys to be read


class State(StrEnum):
    NEW = "new"
    NEEDS_AN_ANSWER = "needs an answer"
    OUT_OF_DATE = "out of date"
    RUNNING = "running"
    DONE = "done"
    BEING_READ = "being read"


@dataclass(frozen=True)
class Survey:
    name: str
    path: Path  # a folder, or a file that lies directly in data/raw/

    @property
    def files(self) -> dict[str, Path]:
        return files_of(self.path)

    @property
    def settings(self) -> SurveySettings:
        """The survey's settings, or the defaults if they are invalid. The survey's check reports that error."""
        try:
            return read_survey_settings(settings_file(self.path))[0]
        except InputError:
            return SurveySettings()

    @property
    def outputs(self) -> dict[str, str]:
        """The label of each output that exists, by its path under results/."""
        existing = (name for name in _OUTPUTS if (SURVEYS / self.name / name).is_file())
        return {f"{SURVEYS.name}/{self.name}/{name}": _OUTPUTS[name] for name in existing}

    @property
    def has_report(self) -> bool:
        return (SURVEYS / self.name / "report.html").is_file()

    @property
    def failure(self) -> str:
        """Why the last run made no report. It is empty if the survey or its settings have changed since then."""
        if self.has_report:
            return ""
        settings = [path.stat().st_mtime_ns for path in (self.path, STUDY_FILE) if path.exists()]
        changed = max([*settings, *(modified for _, _, modified, _ in stamp_of(self.path))])
        return study_link.failure_of(self.name, changed)


def list_surveys() -> dict[str, Survey]:
    paths = [path for path in sorted(RAW.iterdir()) if not is_clutter(path.name)]
    files = {path.stem: path for path in paths if path.is_file() and path.suffix.lower() not in NOT_TABLES}
    named = files | {path.name: path for path in paths if path.is_dir()}
    # Undecodable bytes in a file name are replaced, since HTML cannot show them.
    surveys = (Survey(name.encode(errors="replace").decode(), named[name]) for name in sorted(named, key=str.casefold))
    return {survey.name: survey for survey in surveys}


def states_of(surveys: Sequence[Survey], workspace: Workspace) -> dict[str, State]:
    is_running = workspace.runner.progress().is_running
    current = workspace.runner.current({each.name: stamp_of(each.path) for each in surveys if each.has_report})
    checks = {each: workspace.cache.get(each.path, check) for each in surveys if each.name not in current}
    wait(checks.values(), _READ_TIMEOUT)

    def state(survey: Survey) -> State:
        if survey.name in current:
            return State.DONE
        if not survey.files:
            return State.NEW
        if not checks[survey].done():
            return State.RUNNING if is_running else State.BEING_READ
        if checks[survey].exception() or checks[survey].result().validation_error:
            return State.NEEDS_AN_ANSWER
        if is_running:
            return State.RUNNING
        if survey.failure or checks[survey].result().awaits_a_questionnaire:
            return State.NEEDS_AN_ANSWER
        return State.OUT_OF_DATE if survey.has_report else State.NEW

    return {survey.name: state(survey) for survey in surveys}
