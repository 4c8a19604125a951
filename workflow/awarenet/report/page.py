"""A survey's report."""

from pathlib import Path
from typing import Any

import yaml

from awarenet.report import sentences
from awarenet.report.html import write_page
from awarenet.report.results import Folder
from awarenet.report.workbook import write_workbook
from awarenet.tables import write_json

_INVENTED = "These data are invented, to show how the report works. They describe no real place."


def write_report(processed: Path, results: Path, provenance: dict[str, Any]) -> None:
    survey, reading = Folder(results), Folder(processed).data("reading")
    models = [Folder(results / name) for name in provenance["models"]]
    indicators, statistics, settings = (
        survey.keyed("indicators"),
        survey.data("statistics"),
        provenance["settings"],
    )
    lead = models[0]
    source_of_use = next((row["source"] for row in lead.rows("parameters") if row["from_survey"] == "b"), "")
    opening = [
        sentences.standing(reading["rows_kept"], indicators),
        sentences.effect_of_nets(lead.data("summary"), source_of_use),
        sentences.verdict(lead.data("summary")),
        sentences.what_it_takes(lead.data("summary"), lead.data("scenarios")),
    ]
    warnings = [_INVENTED] * settings.get("invented", False) + _not_measured(survey, lead)
    warnings += reading["warnings"] + statistics["warnings"]
    warnings += dict.fromkeys(text for model in models for text in model.data("summary")["warnings"])
    used = {"survey": settings, "study": provenance["study"]}
    write_workbook(results / "tables.xlsx", reading, survey, models)
    write_json(results / "provenance.json", provenance)
    write_page(
        results / "report.html",
        "report.html",
        title=settings.get("title") or provenance["survey"],
        opening=list(filter(None, opening)),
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


def _not_measured(survey: Folder, lead: Folder) -> list[str]:
    said = []
    if lacking := [row["parameter"] for row in survey.rows("parameters") if row["source"] != "survey"]:
        said.append(f"This survey cannot give {', '.join(lacking)}, so the literature's values stand in.")
    if chosen := [
        row["parameter"] for row in lead.rows("parameters") if row["from_survey"] and row["source"] == "user"
    ]:
        said.append(f"survey.yaml sets {', '.join(chosen)} of the model, in place of the survey's estimate.")
    return said
