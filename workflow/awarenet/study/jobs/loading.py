"""Load a job's model, and check what the survey's settings say about it."""

from functools import lru_cache
from pathlib import Path

from awarenet.errors import InputError
from awarenet.model.catalog import model_file
from awarenet.model.model import Model
from awarenet.settings import read_survey_settings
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
