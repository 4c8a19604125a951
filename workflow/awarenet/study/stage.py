"""The shape of a row in the table of stages."""

from dataclasses import dataclass
from enum import Enum, Flag, auto


class Scope(Enum):
    """A stage has one job for the whole study, one for each survey, or one for each model of each survey."""

    STUDY = auto()
    SURVEY = auto()
    MODEL = auto()


class Files(Flag):
    """The user's own files that a stage depends on directly."""

    NONE = 0
    ANSWERS = auto()  # the raw files and the questionnaire
    MODELS = auto()
    SETTINGS = auto()  # the text of survey.yaml
    AREAS = auto()  # the table and the map under `areas`
    ALL = ANSWERS | MODELS | SETTINGS | AREAS


@dataclass(frozen=True)
class Stage:
    """One stage of the workflow. A job of it runs again exactly when something that is declared here changes.

    Attributes:
        name: Also the name of its Snakemake rule, which lists its outputs.
        scope: What it has a job for.
        function: `module:function`, which takes a `Job`. It is named as text so that only a job imports it.
        after: The stages whose outputs it reads.
        after_all_above: Whether it comes after every stage above it in the table.
        files: The user's files that it reads.
        study_settings: The settings of `config/config.yaml` that it reads from `job.study`.
        survey_settings: The settings of `survey.yaml` that it reads from `job.survey`.
        model: The model that it uses, if that is not one of the survey's own.
        code: The packages whose code it runs, beside those that every job uses. The default is the whole library.
        for_models_in: A setting of the survey. If it is given, only the models that this setting names have a job.
        only_if: A setting of the study that must be true for `snakemake` to run it unasked.
    """

    name: str
    scope: Scope
    function: str
    after: tuple[str, ...] = ()
    after_all_above: bool = False
    files: Files = Files.NONE
    study_settings: tuple[str, ...] = ()
    survey_settings: tuple[str, ...] = ()
    model: str | None = None
    code: tuple[str, ...] | None = None
    for_models_in: str | None = None
    only_if: str | None = None
