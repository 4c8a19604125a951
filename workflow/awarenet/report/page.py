"""A survey's report."""

from pathlib import Path
from typing import Any

import yaml

from awarenet.errors import plural
from awarenet.report import sentences
from awarenet.report.brief import brief_of, headline, unit_of
from awarenet.report.evidence import errors_of
from awarenet.report.html import filled
from awarenet.report.questions import plan_figures, questions_of
from awarenet.report.results import Folder
from awarenet.report.word.manuscript import write_manuscript
from awarenet.report.workbook import write_workbook
from awarenet.tables import write_json, write_text

_MODEL_INPUTS = ("b", "M", "omega_u", "omega_a", "prevalence")
_MODEL_SETTINGS = ("prevalence", "models", "parameters")


def write_report(processed: Path, results: Path, evidence: Path, provenance: dict[str, Any]) -> None:
    survey, reading = Folder(results), Folder(processed).data("reading")
    models = [Folder(results / name) for name in provenance["models"]]
    statistics, settings = survey.data("statistics"), provenance["settings"]
    indicators = {name: row for name, row in survey.keyed("indicators").items() if row["topic"] in ("nets", "score")}
    # With nothing from the survey or its settings, a model would only repeat its paper.
    has_models = bool({*_MODEL_INPUTS} & indicators.keys() or {*_MODEL_SETTINGS} & settings.keys())
    warnings = reading["warnings"] + statistics["warnings"]
    if has_models:
        warnings += _not_measured(survey, models[0])
        warnings += dict.fromkeys(text for model in models for text in model.data("summary")["warnings"])
    title, used = settings.get("title") or provenance["survey"], {"survey": settings, "study": provenance["study"]}
    page = filled(
        results / "report.html",
        "report.html",
        title=title,
        brief=brief_of(survey, reading, title, settings.get("invented", False)),
        survey=survey,
        reading=reading,
        statistics=statistics,
        unit=unit_of(reading),
        indicators=indicators,
        scores=[indicators[name] for name in statistics["scores"] if name in indicators],
        nets={name: row for name, row in indicators.items() if row["topic"] == "nets"},
        questions=questions_of(survey),
        question_figures=plan_figures(survey),
        options=survey.data("options"),
        models=models,
        has_models=has_models,
        lead_says=_what_the_model_says(models[0]) if has_models else [],
        errors=errors_of(Folder(evidence)),
        warnings=warnings,
        sentences=sentences,
        provenance=provenance,
        settings_text=yaml.safe_dump(used, default_flow_style=None, sort_keys=False, allow_unicode=True),
    )
    outcome = {
        "headline": headline(survey.rows("indicators"), plural(statistics["design"]["respondents"], unit_of(reading))),
        "net_use": indicators.get("b", {}).get("estimate"),
        "warnings": len(warnings),
    }
    write_workbook(results / "tables.xlsx", reading, survey, models)
    write_manuscript(results / "report.docx", page)
    write_json(results / "provenance.json", provenance | {"outcome": outcome})
    write_text(results / "report.html", page)


def _what_the_model_says(lead: Folder) -> list[str]:
    summary = lead.data("summary")
    source_of_use = next((row["source"] for row in lead.rows("parameters") if row["from_survey"] == "b"), "")
    said = [sentences.effect_of_nets(summary, source_of_use), sentences.verdict(summary)]
    if summary["fitted"]:
        said.append(sentences.what_it_takes(summary, lead.data("scenarios")))
    return [sentence for sentence in said if sentence]


def _not_measured(survey: Folder, lead: Folder) -> list[str]:
    said = []
    tested, is_of_everyone = survey.data("statistics")["prevalence"], "prevalence" not in lead.data("model")["outputs"]
    if tested and tested["only_children"] and lead.data("summary")["prevalence_measured"] and is_of_everyone:
        said.append(
            "The model has no ages, so it was fitted as if the prevalence among the tested children were everyone's."
        )
    if lacking := [row["parameter"] for row in survey.rows("parameters") if row["source"] != "survey"]:
        said.append(f"This survey cannot give {', '.join(lacking)}, so the literature's values stand in.")
    if chosen := [
        row["parameter"] for row in lead.rows("parameters") if row["from_survey"] and row["source"] == "user"
    ]:
        said.append(f"survey.yaml sets {', '.join(chosen)} of the model, in place of the survey's estimate.")
    return said
