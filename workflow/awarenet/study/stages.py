"""The table of stages, in an order in which they can run. The workflow's graph is written here and nowhere else."""

from awarenet.errors import InputError, suggest
from awarenet.model.catalog import ADVISER
from awarenet.settings import StudySettings, SurveySettings
from awarenet.study.stage import Files, Scope, Stage

_MODEL_CODE = ("model", "analysis", "advice")
_CALIBRATION = ("population", "prevalence", "child_prevalence", "test", "parameters", "ranges")
_READING = ("questionnaire", "columns", "answers", "likert", "test", "bands", "keep", "files")
_ADVICE = ("options", "population", "incidence", "child_prevalence", "test", "parameters", "ranges")
_NOT_IN_A_REPORT = ("format", "compare", "papers", "models")

STAGES = (
    Stage(
        "read",
        Scope.SURVEY,
        "awarenet.study.jobs.surveys:read",
        files=Files.ANSWERS,
        survey_settings=(*_READING, "split", "areas"),
        code=("reading",),
    ),
    Stage(
        "estimate",
        Scope.SURVEY,
        "awarenet.study.jobs.surveys:estimate",
        after=("read",),
        files=Files.MODELS,
        study_settings=("seed", "draws", "margin"),
        survey_settings=("explain",),
        code=("estimation",),
    ),
    Stage(
        "options",
        Scope.SURVEY,
        "awarenet.study.jobs.options:options",
        after=("estimate",),
        study_settings=("seed", "options"),
        survey_settings=_ADVICE,
        model=ADVISER,
        code=_MODEL_CODE,
    ),
    Stage(
        "areas",
        Scope.SURVEY,
        "awarenet.study.jobs.areas:areas",
        after=("read",),
        files=Files.AREAS,
        study_settings=("seed", "draws", "options"),
        survey_settings=(*_ADVICE, "prevalence", "split", "areas"),
        model=ADVISER,
        code=(*_MODEL_CODE, "reading", "estimation", "maps"),
    ),
    Stage(
        "model",
        Scope.MODEL,
        "awarenet.study.jobs.models:model",
        after=("estimate",),
        study_settings=("seed", "years", "draws", "paths"),
        survey_settings=_CALIBRATION,
        code=_MODEL_CODE,
    ),
    Stage(
        "sensitivity",
        Scope.MODEL,
        "awarenet.study.jobs.models:sensitivity",
        after=("estimate", "model"),
        study_settings=("seed", "years", "sobol_samples"),
        survey_settings=_CALIBRATION,
        code=_MODEL_CODE,
    ),
    Stage(
        "scenarios",
        Scope.MODEL,
        "awarenet.study.jobs.models:scenarios",
        after=("estimate", "model"),
        study_settings=("seed", "years", "scenarios"),
        survey_settings=(*_CALIBRATION, "scenarios"),
        code=_MODEL_CODE,
    ),
    Stage(
        "control",
        Scope.MODEL,
        "awarenet.study.jobs.models:control",
        after=("estimate",),
        study_settings=("seed",),
        survey_settings=(*_CALIBRATION, "control"),
        code=_MODEL_CODE,
        for_models_in="control",
    ),
    Stage(
        "survey_figures",
        Scope.SURVEY,
        "awarenet.study.jobs.pages:survey_figures",
        after=("estimate", "areas"),
        code=("report",),
    ),
    Stage(
        "model_figures",
        Scope.MODEL,
        "awarenet.study.jobs.pages:model_figures",
        after=("model", "sensitivity", "scenarios", "control"),
        survey_settings=("control",),
        code=("report",),
    ),
    Stage("evidence", Scope.STUDY, "awarenet.study.jobs.evidence:evidence", code=(*_MODEL_CODE, "report")),
    Stage(
        "report",
        Scope.SURVEY,
        "awarenet.study.jobs.pages:report",
        after_all_above=True,
        files=Files.ALL,
        study_settings=tuple(name for name in StudySettings.model_fields if name not in _NOT_IN_A_REPORT),
        survey_settings=tuple(SurveySettings.model_fields),
        code=("report",),
    ),
    Stage(
        "index",
        Scope.STUDY,
        "awarenet.study.jobs.pages:index",
        after=("report",),
        study_settings=("compare", "papers"),
        code=("report", "reading", "estimation"),
    ),
    Stage(
        "papers",
        Scope.STUDY,
        "awarenet.study.jobs.evidence:papers",
        study_settings=("seed",),
        code=("model", "analysis", "report", "papers"),
        only_if="papers",
    ),
)


def stage_named(name: str) -> Stage:
    by_name = {stage.name: stage for stage in STAGES}
    if name not in by_name:
        hint = f"{suggest(name, by_name)} A new stage needs a row in STAGES."
        raise InputError("awarenet/study/stages.py", f"there is no stage '{name}'.", hint)
    return by_name[name]


def stages_before(stage: Stage) -> list[Stage]:
    """The stages whose outputs this one reads."""
    if stage.after_all_above:
        return list(STAGES[: STAGES.index(stage)])
    return [stage_named(name) for name in stage.after]
