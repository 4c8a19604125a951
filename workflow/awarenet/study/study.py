"""What each job of a study is asked to do.

A request is a small JSON file that holds all that a job depends on, and is named by its own digest.
When anything in it changes, the job has a new input file, and Snakemake runs it again.
"""

import json
import re
import shutil
import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from awarenet.errors import InputError
from awarenet.model.catalog import ADVISER
from awarenet.paths import STATE, SURVEY_FILE, SURVEYS
from awarenet.settings import ChildPrevalence, SurveySettings, read_study_settings
from awarenet.study.entries import Entry, list_entries
from awarenet.study.fingerprints import code_digest, digest, file_digest, raw_digests, versions
from awarenet.tables import read_json, write_json, write_text

SURVEY_STAGES = ("read", "estimate", "options", "survey_figures")
MODEL_STAGES = ("model", "sensitivity", "scenarios", "model_figures")
_READING = {"questionnaire", "columns", "answers", "likert", "test", "bands", "keep", "files", "split"}
_CODE = {
    "read": ("questionnaire", "reading"),
    "estimate": ("estimation",),
    "options": ("model", "analysis", "advice"),
    "model": ("model", "analysis", "advice"),
    "evidence": ("model", "analysis", "advice", "report"),
    "survey_figures": ("report",),
    "model_figures": ("report",),
    "report": ("report",),
    "index": ("report",),
    "papers": ("report", "model", "analysis", "papers", "estimation"),
}


class Study:
    """The study in the working directory."""

    def __init__(self, overrides: Mapping[str, Any] | None = None, touching: bool = False) -> None:
        self.settings, self.touching = read_study_settings(overrides), touching
        self._requests: dict[tuple[str, str, str], dict[str, Any]] = {}

    @cached_property
    def entries(self) -> dict[str, Entry]:
        found = list_entries(self.settings)
        for entry in list(found.values()):
            if entry.settings.split:
                try:
                    found |= self._areas(entry, set(found))
                except InputError as error:
                    found[entry.name] = replace(entry, error=error)
        return found

    def models(self, survey: str) -> list[str]:
        return list(self._entry(survey).models)

    def request(self, stage: str, survey: str = "", model: str = "") -> str:
        """The path of the job's request."""
        content = self._content(stage, survey, model)
        # Each has a folder to itself, because Snakemake lists a folder once and misses files added later.
        path = STATE / "requests" / digest(content) / f"{stage}.json"
        if self.touching and not (survey and self.is_current(survey)):
            # `--touch` records this file as the job's input. Under another name, the next run still sees a change.
            path = path.with_suffix(".touched.json")
        if not path.exists():
            write_text(path, json.dumps(content, default=str, indent=1))
        return path.as_posix()

    def steps(self, survey: str) -> list[tuple[str, str]]:
        """Each stage of a survey with its model, if any, in an order in which they can run."""
        of_models = [(stage, model) for model in self.models(survey) for stage in MODEL_STAGES]
        return [*((stage, "") for stage in SURVEY_STAGES), *of_models, ("report", "")]

    def raw_files(self, survey: str) -> list[Path]:
        entry = self._entry(survey)
        return [entry.path / name if entry.path.is_dir() else entry.path for name in raw_digests(entry.path)]

    def is_current(self, survey: str) -> bool:
        """Whether the survey's report was made from what the folder holds now."""
        stamp = SURVEYS / survey / "provenance.json"
        whole = stamp.is_file() and stamp.with_name("report.html").is_file()
        return whole and read_json(stamp).get("request") == digest(self._content("report", survey))

    def _entry(self, survey: str) -> Entry:
        absent = InputError(f"data/raw/{survey}", "there is no such survey.", "Check the name.")
        return self.entries.get(survey) or Entry(survey, Path(absent.place), error=absent)

    def _content(self, stage: str, survey: str = "", model: str = "") -> dict[str, Any]:
        if (stage, survey, model) not in self._requests:
            needs = self._needs(stage, self._entry(survey), model) if survey else self._study_needs(stage)
            head = {
                "stage": stage,
                "survey": survey,
                "model": model,
                "code": code_digest(*_CODE.get(stage, ())),
            }
            self._requests[stage, survey, model] = head | needs
        return self._requests[stage, survey, model]

    def _study_needs(self, stage: str) -> dict[str, Any]:
        if stage == "papers":
            return {"seed": self.settings.seed}
        if stage == "evidence":
            return {}
        reports = {name: digest(self._content("report", name)) for name in self.entries}
        return {"reports": reports, "compare": self.settings.compare, "papers": self.settings.papers}

    def _needs(self, stage: str, entry: Entry, model: str) -> dict[str, Any]:
        own, study = entry.settings, self.settings

        def after(*stages: str, of: str = "") -> list[str]:
            return [digest(self._content(earlier, entry.name, of)) for earlier in stages]

        def some_of(*names: str) -> dict[str, Any]:
            return {name: getattr(study, name) for name in names}

        match stage:
            case "read":
                return _reading(entry)
            case "estimate":
                lead = [{"file": file, "digest": file_digest(file)} for file in entry.models.values()]
                explain = {
                    "explain": own.explain and own.explain.model_dump(),
                    "settings_file": entry.path / SURVEY_FILE,
                }
                return {"after": after("read"), "model_files": lead, **explain, **some_of("seed", "draws", "margin")}
            case "whole_survey":
                return {"steps": [self.request(each, entry.name, of) for each, of in self.steps(entry.name)]}
            case "options":
                return {
                    "after": after("estimate"),
                    **_of_the_place(entry, ADVISER),
                    "options": study.options.under(own.options).model_dump(),
                    "incidence": own.incidence,
                    **some_of("seed"),
                }
            case "survey_figures":
                return {"after": after("estimate")}
            case "model_figures":
                return {"after": after("sensitivity", "scenarios", of=model)}
            case "report":
                models = [done for name in entry.models for done in after("model_figures", of=name)]
                return {
                    "after": [digest(self._content("evidence")), *after("options", "survey_figures"), *models],
                    "models": list(entry.models),
                    "inputs": raw_digests(entry.path) | {file.name: file_digest(file) for file in entry.named_files},
                    "settings": own.model_dump(exclude_defaults=True),
                    "study": study.model_dump(exclude={"format", "compare", "papers", "models"}),
                    "versions": versions(),
                }
        place = _of_the_place(entry, model) | {"file": entry.models.get(model), "prevalence": own.prevalence}
        place |= some_of("seed", "years")
        if stage == "model":
            return {"after": after("estimate"), **place, **some_of("draws", "paths")}
        scenarios = study.scenarios if own.scenarios is None else own.scenarios
        extra = some_of("sobol_samples") if stage == "sensitivity" else {"scenarios": scenarios}
        return {"after": after("model", of=model), **place, **extra}

    def _areas(self, entry: Entry, taken: set[str]) -> dict[str, Entry]:
        """Only the data can say which areas there are, so they are read once and the parts are kept."""
        home = STATE / "areas" / digest(entry.name)
        folder = home / digest([_reading(entry), code_digest(*_CODE["read"])])
        if not (folder / "areas.json").exists():
            shutil.rmtree(home, ignore_errors=True)
            _split(entry, folder)
        areas: dict[str, Entry] = {}
        names = {name.casefold() for name in taken}
        for i, (area, figures) in enumerate(read_json(folder / "areas.json").items()):
            name = "-".join([entry.name, *re.findall(r"\w+", area[:80])])
            name = f"{name}-{digest(area)[:6]}" if name.casefold() in names else name
            names.add(name.casefold())
            own = {"title": f"{entry.settings.title or entry.name}: {area}"}
            settings = entry.settings.model_copy(update=own | _figures_of_area(entry.settings, figures))
            areas[name] = replace(entry, name=name, settings=settings, part=folder / str(i))
        return areas


def _figures_of_area(national: SurveySettings, figures: Mapping[str, float]) -> dict[str, Any]:
    """An area inherits none. Its children were tested as the survey's were, or else as the national figure was."""
    own: dict[str, Any] = {name: figures.get(name) for name in ("population", "prevalence", "incidence")}
    test: str = national.test
    if national.child_prevalence and "test" not in national.model_fields_set:
        test = "rapid" if national.child_prevalence.microscopy is None else "microscopy"
    share = figures.get("child_prevalence")
    return own | {"child_prevalence": None if share is None else ChildPrevalence(**{test: share})}


def _of_the_place(entry: Entry, model: str) -> dict[str, Any]:
    own = entry.settings
    of_children = {"child_prevalence": own.child_prevalence and own.child_prevalence.model_dump(), "test": own.test}
    return {
        "settings_file": entry.path / SURVEY_FILE,
        "population": own.population,
        "parameters": own.parameters.get(model, {}),
        "ranges": own.ranges.get(model, {}),
        **(of_children if model == ADVISER else {}),
    }


def _reading(entry: Entry) -> dict[str, Any]:
    apart = {SURVEY_FILE, *(file.name for file in entry.models.values())}
    raw = {name: found for name, found in raw_digests(entry.path).items() if name not in apart}
    return {
        "path": entry.path,
        "part": entry.part,
        "raw": raw,
        "questionnaire": entry.questionnaire and file_digest(entry.questionnaire),
        "settings": entry.settings.model_dump(include=_READING),
        "error": entry.error and entry.error.args,
    }


def _split(entry: Entry, folder: Path) -> None:
    # Imported late, so that a study with nothing to split starts quickly.
    from awarenet.reading.areas import read_area_table, split
    from awarenet.reading.processed import save_survey
    from awarenet.reading.steps import read_survey

    print(f"Splitting {entry.name} into areas.", file=sys.stderr)
    areas = []
    for i, (area, survey) in enumerate(split(read_survey(entry.path))):
        save_survey(survey, folder / str(i))
        areas.append(area)
    figures = read_area_table(entry.path, entry.settings, areas)
    write_json(folder / "areas.json", {area: figures.get(area, {}) for area in areas})
