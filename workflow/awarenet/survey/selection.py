"""Apply `keep`, and count the sampling units of the whole design before it does."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, plural, some
from awarenet.survey.answers import given_meaning, word_meaning
from awarenet.survey.files.sheet import distinct, where
from awarenet.survey.plan import KEEP, Plan
from awarenet.survey.privacy import shown
from awarenet.survey.questionnaire import SCALES, SEXES
from awarenet.survey.table import Table
from awarenet.survey.text import key


def apply_keep(tables: Sequence[Table], plan: Plan) -> None:
    for header, wanted in plan.settings.keep.items():
        fitting = [_fitting(table, header, wanted, plan) for table in tables]
        if not any((fits & table.counted).any() for fits, table in zip(fitting, tables, strict=True)):
            found = dict.fromkeys(shown(cell, t.names) for t in tables for cell in distinct(t.text(KEEP + header)))
            cause = f"nobody has {header} = {' or '.join(wanted)}."
            raise plan.document.error(("keep", header), cause, f"The column holds: {some(found)}.")
        for fits, table in zip(fitting, tables, strict=True):
            table.set_aside(~fits, f"outside 'keep' ({header})")


def _fitting(table: Table, header: str, wanted: list[str], plan: Plan) -> Array:
    def meaning(text: str) -> object:
        yes_or_no = word_meaning(SCALES["yes_no"], text)
        return SEXES.get(key(text), key(text) if yes_or_no is None or yes_or_no < 0 or len(text) < 2 else yes_or_no)

    meanings = set(map(meaning, wanted))
    fits = where(table.raw[KEEP + header], lambda cell: meaning(cell) in meanings)
    fits |= where(table.text(KEEP + header), lambda cell: meaning(cell) in meanings)
    if header in table.answers:
        positions = [given_meaning(plan.questions[header].scale, text) for text in wanted]
        fits |= np.isin(table.answers[header], [p for p in positions if p is not None and p >= 0])
    return fits


def count_units(design: pd.DataFrame) -> pd.DataFrame:
    """Clusters in each stratum, or respondents where there are no clusters."""
    strata = design["stratum"] if "stratum" in design else pd.Series("", design.index, "category")
    grouped = design.groupby(strata, observed=True)
    units = grouped["cluster"].nunique() if "cluster" in design else grouped.size()
    table = pd.DataFrame({"stratum": units.index.astype(str), "units": units.to_numpy()})
    return table.sort_values("stratum", ignore_index=True)


def refuse_blank(table: Table, name: str) -> None:
    blank = table.counted & where(table.raw[name], lambda cell: key(cell) in ("", "nan", "."))
    if blank.any():
        place = f"{table.name}, row {table.rows[blank.argmax()]}, column '{table.header(name)}'"
        cause = f"the {name} is missing ({plural(blank.sum(), 'such row')} in all)."
        raise InputError(place, cause, "Fill it in, or drop the row, in corrections.csv.")
