"""Load a job's model, and check what the survey's settings say about it."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from awarenet.errors import InputError, suggest
from awarenet.model.catalog import model_file, published_models
from awarenet.model.definition.system import SURVEY_SYMBOLS
from awarenet.model.model import Model
from awarenet.settings import Scenarios, place_of_study_setting, read_survey_settings
from awarenet.study.request import Job


def compiled_model(name_or_file: str) -> Model:
    """A worker compiles a model once, for all the surveys that it serves."""
    file = model_file(name_or_file)
    return _compiled(file, file.read_bytes())


@lru_cache(maxsize=8)
def _compiled(file: Path, _content: bytes) -> Model:
    return Model(file)


def check_parameters(loaded: Model, job: Job) -> None:
    """An error in the model's `parameters` or `ranges` names its line of survey.yaml."""
    for section, by_model in (("parameters", job.survey.parameters), ("ranges", job.survey.ranges)):
        for name, value in by_model.get(loaded.name, {}).items():
            try:
                checked = loaded.values({name: value})[loaded.system.parameters.index(name)]
                if checked[0] > checked[-1]:
                    raise InputError("", f"the range of {name} runs backwards.", "Write it as [lowest, highest].")
            except InputError as error:
                document = read_survey_settings(job.settings_file)[1]
                raise document.error((section, loaded.name, name), error.cause, error.hint) from None


def check_scenarios(scenarios: Scenarios, job: Job) -> None:
    """Each change must name a quantity of the survey, or a parameter of a model that the scenario is run with."""
    files = job.model_files | job.other_model_files
    for scenario, changes in scenarios.items():
        for target in (target for target in changes if target not in SURVEY_SYMBOLS):
            if hint := _hint_if_unknown(target, files):
                cause = f"the scenario '{scenario}' changes '{target}', which is no parameter of a model in use."
                location = ("scenarios", scenario, target)
                if job.survey.scenarios is None:
                    raise InputError(place_of_study_setting(*location), cause, hint)
                raise read_survey_settings(job.settings_file)[1].error(location, cause, hint)


def _hint_if_unknown(target: str, files: Mapping[str, str]) -> str | None:
    model, _, name = target.rpartition(".")
    if not model:
        known = dict.fromkeys(SURVEY_SYMBOLS)
        for file in files.values():
            known |= dict.fromkeys(compiled_model(file).baseline)
            if name in known:
                return None
        return suggest(name, known)
    # A change that names a shipped model may wait until that model is used.
    files = {shipped: str(file) for shipped, file in published_models().items()} | dict(files)
    if model not in files:
        return suggest(target, [f"{each}.{name}" for each in files])
    parameters = compiled_model(files[model]).baseline
    return None if name in parameters else suggest(target, [f"{model}.{each}" for each in parameters])
