"""Split one survey into a survey for each area. Each stays a domain of the whole design."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.errors import InputError, suggest
from awarenet.reading.files.folder import Opener
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.survey import Survey
from awarenet.settings import SurveySettings
from awarenet.text import key, number, tidy

MOST_AREAS = 5000
_LIMITS = {"population": (1, 1e10), "prevalence": (0, 1), "child_prevalence": (0, 1), "incidence": (1e-6, 20_000)}


def split(survey: Survey) -> Iterator[tuple[str, Survey]]:
    people, issues = survey.people, survey.issues
    members = pd.Series(np.arange(len(people))).groupby(people["area"].to_numpy(object)).indices
    if len(members) > MOST_AREAS:
        cause = f"'split' gives {len(members):,} areas, and the limit is {MOST_AREAS:,}."
        raise InputError("survey.yaml", cause, "Split by the column that names the area.")
    places = pd.MultiIndex.from_arrays([people["file"].astype(str), people["row"]])
    area_at = pd.Series(people["area"].to_numpy(object), places)[~places.duplicated()]
    places_of_issues = pd.MultiIndex.from_arrays([issues["file"].astype(str), issues["row"].fillna(-1)])
    area_of_issue = area_at.reindex(places_of_issues, fill_value="").to_numpy()
    issues_of = pd.Series(np.arange(len(issues))).groupby(area_of_issue).indices
    general = np.flatnonzero(issues["row"].isna())
    for area in sorted(members.keys() - {""}):
        rows = members[area]
        set_aside = survey.import_summary.set_aside | {"in another area": len(people) - len(rows)}
        import_summary = replace(survey.import_summary, rows_kept=len(rows), set_aside=set_aside, part_of_larger=True)
        own = issues.iloc[[*general, *issues_of.get(area, [])]]
        yield (
            area,
            replace(survey, people=people.iloc[rows].reset_index(drop=True), issues=own, import_summary=import_summary),
        )


def read_area_table(folder: Path, settings: SurveySettings, areas: list[str]) -> dict[str, dict[str, float]]:
    """Each area's own figures, such as its population, where the table that `split` names gives them."""
    if not settings.split or not (name := settings.split.areas):
        return {}
    if not (folder / name).is_file():
        raise InputError(folder / name, "there is no such table of areas.", "Correct 'split: areas' in survey.yaml.")
    sheet = next(Opener(settings, IssueLog().skip).file(folder / name, name), None)
    headers = [key(cell) for cell in sheet.top[0]] if sheet and sheet.top else []
    by = [key(header) for header in settings.split.by]
    by = by if set(by) <= set(headers) or "area" not in headers else ["area"]
    given = [field for field in _LIMITS if key(field) in headers]
    if sheet is None or not given or not set(by) <= set(headers):
        expected = ",".join([*settings.split.by, *_LIMITS])
        raise InputError(name, "its first row lacks the area, or every figure.", f"Start it with: {expected}")
    columns = [headers.index(header) for header in [*by, *map(key, given)]]
    known = {tidy(area).casefold(): area for area in areas}
    found: dict[str, dict[str, float]] = {}
    unused = []
    for row, *cells in sheet.load(columns)[columns].iloc[1:].itertuples():
        area = known.get(label := ", ".join(map(tidy, cells[: len(by)])).casefold())
        if area is None:
            unused.append(label)
        elif area in found:
            raise InputError(f"{name}, row {row}", f"'{area}' is listed twice.", "List each area once.")
        else:
            filled = [(field, cell) for field, cell in zip(given, cells[len(by) :], strict=True) if cell.strip()]
            found[area] = {field: _figure(f"{name}, row {row}", field, cell) for field, cell in filled}
    # An area without a row, beside a row without an area, is most likely one name spelt in two ways.
    for area in areas:
        if area not in found and (suggestion := suggest(area, unused)).startswith("Did you mean"):
            hint = f"{suggestion} Spell it as the data do, or add a row for it with empty figures."
            raise InputError(name, f"there is no row for '{area}'.", hint)
    return found


def _figure(place: str, field: str, cell: str) -> float:
    low, high = _LIMITS[field]
    if field == "population":
        grouped = all(len(part) == 3 for part in tidy(cell).replace(".", ",").replace(" ", ",").split(",")[1:])
        value = number("".join(filter(str.isalnum, cell)) if grouped and "-" not in cell else cell)
    else:
        value = number(cell if field == "incidence" else cell.replace("%", ""))
        value = value / 100 if value and "%" in cell else value
    if value is None or not low <= value <= high:
        raise InputError(place, f"'{cell}' cannot be a {field}.", f"Give a number from {low:g} to {high:g}.")
    return value
