"""A survey once it is read, and its files in `data/processed/`."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.questionnaire.questions import BLANK, QUESTIONS, SCALES, Scale
from awarenet.tables import read_json, read_table, write_json, write_table

FORMAT = 1
TEXT_FIELDS = ("id", "site", "zone", "sex", "age", "date", "enumerator", "stratum", "cluster", "area", "file")


@dataclass
class Survey:
    """`people` has a row a respondent, and holds each answer as its position among the choices.

    `about` says what was read and how; `strata` counts the sampling units of the whole design,
    including those that `keep` left out. For a tally, `people` are stand-ins that add up to `tally`.
    """

    people: pd.DataFrame
    strata: pd.DataFrame
    issues: pd.DataFrame
    about: dict[str, Any]
    tally: pd.DataFrame | None = None

    @property
    def items(self) -> list[str]:
        return list(self.about["items"])

    def scale(self, name: str) -> Scale | None:
        return SCALES["likert"] if name in self.items else QUESTIONS[name].scale if name in QUESTIONS else None

    def save(self, folder: Path) -> None:
        table = self.people.copy()
        for name in dict.fromkeys([*self.about["all_items"], *(q for q in QUESTIONS if QUESTIONS[q].number)]):
            if name not in table and (name in self.about["all_items"] or not QUESTIONS[name].is_item):
                table[name] = ""
        for name in self.people:
            if scale := self.scale(name):
                table[name] = pd.Categorical.from_codes(np.maximum(table[name], BLANK), scale.names)
        order = ["id", *TEXT_FIELDS[1:7], "weight", *TEXT_FIELDS[7:10], *self.about["all_items"], *QUESTIONS]
        table = table[[name for name in dict.fromkeys([*order, "file", "row"]) if name in table]]
        if self.tally is not None:
            write_table(folder / "tally.csv", self.tally)
            write_table(folder / "stand_ins.csv", table)
        write_table(folder / "responses.csv", table if self.tally is None else table.iloc[:0])
        write_table(folder / "strata.csv", self.strata)
        write_table(folder / "issues.csv", self.issues)
        write_json(folder / "reading.json", {"format": FORMAT} | self.about)

    @classmethod
    def load(cls, folder: Path) -> Survey:
        about = read_json(folder / "reading.json")
        tally = read_table(folder / "tally.csv", ("file", "answer")) if about["tally"] else None
        answers = (*about["all_items"], *QUESTIONS)
        table = read_table(folder / ("stand_ins.csv" if about["tally"] else "responses.csv"), TEXT_FIELDS + answers)
        issues = read_table(folder / "issues.csv", ("file", "column", "value"))
        strata = read_table(folder / "strata.csv", ("stratum",)).fillna({"stratum": ""})
        survey = cls(table, strata, issues, about, tally)
        for name in list(table):
            if name in answers and name not in about["fields"]:
                del table[name]
            elif scale := survey.scale(name):
                table[name] = pd.Index(scale.names).get_indexer(table[name]).astype(np.int8)
            elif name in TEXT_FIELDS:
                table[name] = table[name].fillna("").astype("category")
        return survey
