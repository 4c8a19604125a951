"""Give each area of a survey with `split` an entry of its own."""

import re
import shutil
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from awarenet.paths import STATE
from awarenet.settings import ChildPrevalence, SurveySettings
from awarenet.study.entries import Entry
from awarenet.study.fingerprints import digest
from awarenet.tables import read_json, write_json


def area_entries(entry: Entry, reading_digest: str, taken_names: Iterable[str]) -> dict[str, Entry]:
    """Only the data can say which areas there are, so they are read once, and kept until the digest changes."""
    home = STATE / "areas" / digest(entry.name)
    folder = home / reading_digest
    if not (folder / "areas.json").exists():
        shutil.rmtree(home, ignore_errors=True)
        _split(entry, folder)
    areas: dict[str, Entry] = {}
    taken = {name.casefold() for name in taken_names}
    for i, (area, figures) in enumerate(read_json(folder / "areas.json").items()):
        name = "-".join([entry.name, *re.findall(r"\w+", area[:80])])
        if name.casefold() in taken:
            name = f"{name}-{digest(area)[:6]}"
        taken.add(name.casefold())
        settings = _settings_of_area(entry.settings, f"{entry.settings.title or entry.name}: {area}", figures)
        areas[name] = replace(entry, name=name, settings=settings, part=folder / str(i))
    return areas


def _settings_of_area(national: SurveySettings, title: str, figures: Mapping[str, float]) -> SurveySettings:
    """An area inherits no figure."""
    share = figures.get("child_prevalence")
    own = {
        "title": title,
        "population": figures.get("population"),
        "prevalence": figures.get("prevalence"),
        "incidence": figures.get("incidence"),
        "child_prevalence": None if share is None else ChildPrevalence(**{national.test_in_areas: share}),
    }
    return national.model_copy(update=own)


def _split(entry: Entry, folder: Path) -> None:
    # These are imported late, so that a study with nothing to split starts quickly.
    from awarenet.reading.area_table import AreaTable, read_area_table
    from awarenet.reading.areas import split
    from awarenet.reading.processed import save_survey
    from awarenet.reading.steps import read_survey

    print(f"Splitting {entry.name} into areas.", file=sys.stderr)
    areas = []
    for i, (area, survey) in enumerate(split(read_survey(entry.path))):
        save_survey(survey, folder / str(i))
        areas.append(area)
    asked = entry.settings.split
    figures = {}
    if asked and asked.areas:
        table = AreaTable(entry.path, asked.areas, asked.by, "split: areas")
        figures = read_area_table(table, entry.settings, areas).by_area
    write_json(folder / "areas.json", {area: figures.get(area, {}) for area in areas})
