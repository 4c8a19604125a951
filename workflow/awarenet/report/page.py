"""A survey's report."""

from pathlib import Path
from typing import Any

import yaml

from awarenet.report import sentences
from awarenet.report.html import write_page
from awarenet.report.questions import plan_figures, questions_of
from awarenet.report.results import Folder
from awarenet.report.workbook import write_workbook
from awarenet.tables import write_json

_MODEL_INPUTS = ("b", "M", "omega_u", "omega_a", "prevalence")
_MODEL_SETTINGS = ("prevalence", "models", "parameters")
_INVENTED = "These data are invented, to show how the report works. They describe no real place."


def write_report(processed: Path, results: Path, provenance: dict[str, Any]) -> None:
    survey, reading = Folder(results), Folder(processed).data("reading")
    models = [Folder(results / name) for name in provenance["models"]]
    statistics, settings, lead = survey.data("statistics"), provenance["settings"], models[0]
    indicators = {name: row for name, row in survey.keyed("indicators").items() if row["topic"] in ("nets", "score")}
    scores = [indicators[name] for name in statistics["scores"] if name in indicators]
    nets = {name: row for name, row in indicators.items() if row["topic"] == "nets"}
    own_scores = [] if reading["shipped"] else [row for row in scores if row["indicator"] not in ("M", "M_reversed")]
    opening = [sentences.standing(statistics["design"]["respondents"], indicators, own_scores, _unit(reading))]
    warnings = [_INVENTED] * settings.get("invented", False)
    # With nothing from the survey or its settings, a model would only repeat its paper.
    has_models = bool({*_MODEL_INPUTS} & indicators.keys() or {*_MODEL_SETTINGS} & settings.keys())
    if has_models:
        opening += _what_the_model_says(lead)
        warnings += _not_measured(survey, lead)
    warnings += reading["warnings"] + statistics["warnings"]
    warnings += dict.fromkeys(text for model in models for text in model.data("summary")["warnings"] if has_models)
    used = {"survey": settings, "study": provenance["study"]}
    write_workbook(results / "tables.xlsx", reading, survey, models)
    write_json(results / "provenance.json", provenance)
    write_page(
        results / "report.html",
        "report.html",
        title=settings.get("title") or provenance["survey"],
        subject=reading["questionnaire"].get("title", "A survey"),
        opening=opening,
        has_models=has_models,
        is_hong=reading["shipped"] and "access" not in nets and not reading["questionnaire"].get("recognised_by"),
        scores=scores,
        nets=nets,
        question_figures=plan_figures(survey),
        questions=questions_of(survey),
        warnings=warnings,
        reading=reading,
        survey=survey,
        indicators=indicators,
        statistics=statistics,
        models=models,
        sentences=sentences,
        provenance=provenance,
        settings_text=yaml.safe_dump(used, default_flow_style=None, sort_keys=False, allow_unicode=True),
    )


def _unit(reading: dict[str, Any]) -> str:
    """What a row of the survey is."""
    counts = {"members", "nets", "sleepers"} & set(reading["fields"])
    return "household" if counts and not reading["of_members"] and "net_use" not in reading["fields"] else "person"


def _what_the_model_says(lead: Folder) -> list[str]:
    summary = lead.data("summary")
    source_of_use = next((row["source"] for row in lead.rows("parameters") if row["from_survey"] == "b"), "")
    said = [
        sentences.effect_of_nets(summary, source_of_use),
        sentences.verdict(summary),
        sentences.what_it_takes(summary, lead.data("scenarios")),
    ]
    return [sentence for sentence in said if sentence]


def _not_measured(survey: Folder, lead: Folder) -> list[str]:
    said = []
    tested = survey.data("statistics")["prevalence"]
    if tested and tested["only_children"] and lead.data("summary")["prevalence_measured"]:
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
