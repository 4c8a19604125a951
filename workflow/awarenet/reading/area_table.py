"""Read the user's table of the areas' own figures, such as their populations."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from awarenet.errors import InputError, plural, some, suggest
from awarenet.reading.files.folder import Opener
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.settings import SurveySettings
from awarenet.text import key, number, spelling, tidy

_LIMITS = {"population": (1, 1e10), "prevalence": (0, 1), "child_prevalence": (0, 1), "incidence": (1e-6, 20_000)}
_LIKE_A_FIGURE = re.compile("pop|prev|incid|pfpr")


class AreaTable(NamedTuple):
    """A table of the areas' own figures. `setting` is the key of survey.yaml that names it."""

    folder: Path
    name: str
    by: Sequence[str]
    setting: str


class AreaFigures(NamedTuple):
    by_area: dict[str, dict[str, float]]
    warnings: list[str]


def read_area_table(table: AreaTable, settings: SurveySettings, areas: list[str], has_all: bool = True) -> AreaFigures:
    """Unless the survey `has_all` the areas, it is a part of the one that the table is about."""
    name, file = table.name, table.folder / table.name
    if not file.is_file():
        raise InputError(file, "there is no such table of areas.", f"Correct '{table.setting}' in survey.yaml.")
    sheet = next(Opener(settings, IssueLog().skip).file(file, name), None)
    known = {_label(area): area for area in areas}
    figures: dict[str, dict[str, float]] = {}
    unmatched_labels = []
    for place, label, cells in _area_rows(name, sheet, table.by):
        area = known.get(label)
        if area is None:
            unmatched_labels.append(label)
        elif area in figures:
            raise InputError(place, f"'{area}' is listed twice.", "List each area once.")
        else:
            figures[area] = {field: _figure(place, field, cell) for field, cell in cells.items()}
    lacking, warnings = [area for area in areas if area not in figures], list(_unread_figures(name, sheet, table.by))
    if has_all:
        _check_spelling(name, lacking, unmatched_labels)
    if lacking:
        warnings.append(f"The table {name} has no row for {plural(len(lacking), 'area')}: {some(lacking, 8)}.")
    return AreaFigures(figures, warnings)


def _label(area: str) -> str:
    """As among the survey's answers, case and leading zeros do not matter."""
    return ", ".join(map(spelling, area.split(", ")))


def _unread_figures(name: str, sheet: Sheet | None, by: Sequence[str]) -> Iterator[str]:
    read = set(map(key, [*_LIMITS, *by]))
    headers = [cell for cell in sheet.top[0] if key(cell) not in read] if sheet else []
    if unread := [f"'{header}'" for header in headers if _LIKE_A_FIGURE.search(key(header))]:
        yield f"The table {name} has {some(unread)}, which is not read. The headers can be: {', '.join(_LIMITS)}."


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
        label = _label(", ".join(map(tidy, cells[: len(area_columns)])))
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
