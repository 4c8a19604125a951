"""Split one survey into a survey for each area. Each stays a domain of the whole design."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError
from awarenet.reading.survey import Survey

MOST_AREAS = 5000


def split(survey: Survey) -> Iterator[tuple[str, Survey]]:
    people, issues = survey.people, survey.issues
    rows_by_area = positions_by_area(people["area"].to_numpy(object))
    if len(rows_by_area) > MOST_AREAS:
        cause = f"'split' gives {len(rows_by_area):,} areas, and the limit is {MOST_AREAS:,}."
        raise InputError("survey.yaml", cause, "Split by the column that names the area.")
    issues_by_area = positions_by_area(_areas_of_issues(people, issues))
    nets_by_area = positions_by_area(people["area"].to_numpy(object)[survey.owners_of_nets])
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


def positions_by_area(areas: Array) -> dict[str, Array]:
    groups = pd.Series(np.arange(len(areas))).groupby(areas).indices
    return {str(area): np.asarray(positions) for area, positions in groups.items()}


def _areas_of_issues(people: pd.DataFrame, issues: pd.DataFrame) -> Array:
    """Find the area of the row that each issue is about. It is "" if the issue is not about a counted row."""
    places = pd.MultiIndex.from_arrays([people["file"].astype(str), people["row"]])
    area_at = pd.Series(people["area"].to_numpy(object), places)[~places.duplicated()]
    places_of_issues = pd.MultiIndex.from_arrays([issues["file"].astype(str), issues["row"].fillna(-1)])
    return area_at.reindex(places_of_issues, fill_value="").to_numpy()
