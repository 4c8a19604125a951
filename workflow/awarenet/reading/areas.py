"""Split one survey into a survey for each area. Each stays a domain of the whole design."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.reading.files.folder import Opener
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.survey import Survey
from awarenet.settings import SurveySettings
from awarenet.text import key, number, tidy

MOST_AREAS = 5000
_LIMITS = {"population": (1, 1e10), "prevalence": (0, 1), "child_prevalence": (0, 1), "incidence": (1e-6, 20_000)}


def split(survey: Survey) -> Iterator[tuple[str, Survey]]:
    people, issues = survey.people, survey.issues
    rows_by_area = _positions_by_area(people["area"].to_numpy(object))
    if len(rows_by_area) > MOST_AREAS:
        cause = f"'split' gives {len(rows_by_area):,} areas, and the limit is {MOST_AREAS:,}."
        raise InputError("survey.yaml", cause, "Split by the column that names the area.")
    issues_by_area = _positions_by_area(_areas_of_issues(people, issues))
    nets_by_area = _positions_by_area(people["area"].to_numpy(object)[survey.owners_of_nets])
    general_issues = np.flatnonzero(issues["row"].isna())
    for area in sorted(rows_by_area.keys() - {""}):
        rows = rows_by_area[area]
        set_aside = survey.import_summary.set_aside | {"in another area": len(people) - len(rows)}
        summary = replace(survey.import_summary, rows_kept=len(rows), set_aside=set_aside, part_of_larger=True)
        own_people = people.iloc[rows].reset_index(drop=True)
        own_issues = issues.iloc[[*general_issues, *issues_by_area.get(area, [])]]
        own_nets = None
        if survey.nets is not None:
            own_nets = survey.nets.iloc[nets_by_area.get(area, [])].reset_index(drop=True)
            summary = replace(summary, nets_listed=len(own_nets))
        yield area, replace(survey, people=own_people, issues=own_issues, import_summary=summary, nets=own_nets)


def _positions_by_area(areas: Array) -> dict[str, Array]:
    groups = pd.Series(np.arange(len(areas))).groupby(areas).indices
    return {str(area): np.asarray(positions) for area, positions in groups.items()}


def _areas_of_issues(people: pd.DataFrame, issues: pd.DataFrame) -> Array:
    """Find the area of the row that each issue is about. It is "" if the issue is not about a counted row."""
    places = pd.MultiIndex.from_arrays([people["file"].astype(str), people["row"]])
    area_at = pd.Series(people["area"].to_numpy(object), places)[~places.duplicated()]
    places_of_issues = pd.MultiIndex.from_arrays([issues["file"].astype(str), issues["row"].fillna(-1)])
    return area_at.reindex(places_of_issues, fill_value="").to_numpy()


def read_area_table(folder: Path, settings: SurveySettings, areas: list[str]) -> dict[str, dict[str, float]]:
    """Read each area's own figures, such as its population, from the table that the setting `split` names."""
    if not settings.split or not (name := settings.split.areas):
        return {}
    if not (folder / name).is_file():
        raise InputError(folder / name, "there is no such table of areas.", "Correct 'split: areas' in survey.yaml.")
    sheet = next(Opener(settings, IssueLog().skip).file(folder / name, name), None)
    known = {tidy(area).casefold(): area for area in areas}
    figures: dict[str, dict[str, float]] = {}
    unmatched_labels = []
    for place, label, cells in _area_rows(name, sheet, settings.split.by):
        area = known.get(label)
        if area is None:
            unmatched_labels.append(label)
        elif area in figures:
            raise InputError(place, f"'{area}' is listed twice.", "List each area once.")
        else:
            figures[area] = {field: _figure(place, field, cell) for field, cell in cells.items()}
    _check_spelling(name, [area for area in areas if area not in figures], unmatched_labels)
    return figures


def _area_rows(name: str, sheet: Sheet | None, by: Sequence[str]) -> Iterator[tuple[str, str, dict[str, str]]]:
    """For each row, yield its place for error messages, its area in lower case, and its filled cells by field."""
    headers = [key(cell) for cell in sheet.top[0]] if sheet and sheet.top else []
    area_columns = _area_columns(headers, by)
    figure_columns = {field: headers.index(key(field)) for field in _LIMITS if key(field) in headers}
    if sheet is None or not area_columns or not figure_columns:
        cause = "its first row has no header for the area, or no header for any of the figures."
        raise InputError(name, cause, f"Start it with: {','.join([*by, *_LIMITS])}")
    columns = [*area_columns, *figure_columns.values()]
    for row, *cells in sheet.load(columns)[columns].iloc[1:].itertuples():
        label = ", ".join(map(tidy, cells[: len(area_columns)])).casefold()
        by_field = zip(figure_columns, cells[len(area_columns) :], strict=True)
        yield f"{name}, row {row}", label, {field: cell for field, cell in by_field if cell.strip()}


def _area_columns(headers: Sequence[str], by: Sequence[str]) -> list[int]:
    """The area is given in the same columns that the survey is split by, or else in one column called area."""
    if all(key(header) in headers for header in by):
        return [headers.index(key(header)) for header in by]
    return [headers.index("area")] if "area" in headers else []


def _check_spelling(name: str, areas_without_row: Sequence[str], unmatched_labels: Collection[str]) -> None:
    """If an area has no row, and a row with a similar name has no area, one name is probably spelt in two ways."""
    for area in areas_without_row:
        suggestion = suggest(area, unmatched_labels)
        if suggestion.startswith("Did you mean"):
            hint = f"{suggestion} Spell it as the data do, or add a row for it with empty figures."
            raise InputError(name, f"there is no row for '{area}'.", hint)


def _parse_figure(field: str, cell: str) -> float | None:
    if field == "incidence":  # It is per 1,000 people, so 1,200 means twelve hundred, and 1.200 is a decimal.
        return number(re.sub(r"(?<=\d)[, ](?=\d{3}(?:\.\d+)?$)", "", tidy(cell)) if not cell.startswith("0") else cell)
    if field == "population":
        # A comma, full stop or space separates thousands if each one is followed by three digits.
        groups = tidy(cell).replace(".", ",").replace(" ", ",").split(",")
        is_grouped = all(len(group) == 3 for group in groups[1:]) and "-" not in cell
        return number("".join(filter(str.isalnum, cell)) if is_grouped else cell)
    share = number(cell.replace("%", ""))
    return share / 100 if share and "%" in cell else share


def _figure(place: str, field: str, cell: str) -> float:
    low, high = _LIMITS[field]
    value = _parse_figure(field, cell)
    if value is None or not low <= value <= high:
        raise InputError(place, f"'{cell}' cannot be a {field}.", f"Give a number from {low:g} to {high:g}.")
    return value
