"""List the surveys of a study. One whose settings are wrong is listed with its error, and stops no other."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from awarenet.errors import InputError
from awarenet.model.catalog import ADVISER, model_file
from awarenet.paths import NOT_TABLES, RAW, is_clutter, settings_file
from awarenet.questionnaire.catalog import questionnaire_of
from awarenet.settings import StudySettings, SurveySettings, check_merged_options, read_survey_settings
from awarenet.yamlfile import Document

MODEL_NAME = r"(?!figures\b)[\w][\w .'-]*"


@dataclass(frozen=True)
class Entry:
    name: str
    path: Path
    settings: SurveySettings = field(default_factory=SurveySettings)
    models: dict[str, Path] = field(default_factory=dict)
    questionnaire: Path | None = None
    error: InputError | None = None
    part: Path | None = None  # where an area's share of a larger survey lies

    @property
    def named_files(self) -> list[Path]:
        """The files that the settings name, which may lie outside the survey's folder."""
        return [*self.models.values(), *filter(None, [self.questionnaire]), *self.files_of_areas]

    @property
    def files_of_areas(self) -> list[Path]:
        return [self.path / name for name in (self.settings.areas.table, self.settings.areas.map) if name]


def loose_documents() -> list[Path]:
    return [path for path in _contents() if path.is_file() and path.suffix.lower() in NOT_TABLES]


def _contents() -> list[Path]:
    return [path for path in sorted(RAW.iterdir()) if not is_clutter(path.name)] if RAW.is_dir() else []


def list_entries(study: StudySettings) -> dict[str, Entry]:
    named, documents = defaultdict(list), loose_documents()
    for path in _contents():
        if path not in documents:
            # A name with bytes that are no text could not be written to any page.
            named[(path.name if path.is_dir() else path.stem).encode(errors="replace").decode()].append(path)
    return {name: _entry(name, paths, study) for name, paths in named.items()}


def _entry(name: str, paths: list[Path], study: StudySettings) -> Entry:
    try:
        if name not in paths[0].name:
            raise InputError(RAW / name, "this name holds bytes that are not text.", "Rename it.")
        if len(paths) > 1:
            cause = f"this and {paths[1].name} would both be the survey '{name}'."
            raise InputError(paths[0], cause, "Rename one, or put both in one folder to pool them.")
        settings, document = read_survey_settings(settings_file(paths[0]))
        check_merged_options(study.options, settings.options, document)
        questionnaire = questionnaire_of(settings_file(paths[0]), settings.questionnaire, document)
        models = _models(paths[0], settings, document, study)
    except InputError as error:
        return Entry(name, paths[0] if name in paths[0].name else RAW / name, error=error)
    return Entry(name, paths[0], settings, models, questionnaire)


def _models(path: Path, settings: SurveySettings, document: Document, study: StudySettings) -> dict[str, Path]:
    """The file of each model that the settings ask for."""
    models: dict[str, Path] = {}
    for i, wanted in enumerate(settings.models or study.models):
        try:
            file = model_file(wanted, (path if path.is_dir() else path.parent, Path()))
        except InputError as error:
            raise document.error(("models", i), f"'{wanted}': {error.cause}", error.hint) from None
        if file.stem in models or not re.fullmatch(MODEL_NAME, file.stem):
            hint = "Give each model file a name of its own, made of letters, digits and hyphens."
            raise document.error(("models", i), f"'{file.stem}' cannot be the name of one more model.", hint)
        models[file.stem] = file
    for section, also_known in (("parameters", [ADVISER]), ("ranges", [ADVISER]), ("control", [])):
        given = getattr(settings, section)
        for name in list(given):
            if Path(name).stem in [*models, *also_known]:
                given[Path(name).stem] = given.pop(name)
            else:
                cause = f"'{name}' is not one of this survey's models, which are {', '.join(models)}."
                raise document.error((section, name), cause, "Add it to 'models', or remove this entry.")
    return models
