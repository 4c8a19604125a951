"""The pandera schema of the answers, built from the questionnaire: allowed values and skip rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import pandera.pandas as pa

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Questionnaire
from awarenet.questionnaire.vocabulary import MISSING_CODE

READABLE, SKIP_RULE = "readable", "skip rule"


@dataclass(frozen=True)
class Failure:
    check: str
    column: str
    rows: Array


def build_schema(questionnaire: Questionnaire, skipped: Mapping[str, Array]) -> pa.DataFrameSchema:
    """Nothing is coerced: coercion would pass 2.7 as 2, and one failure would hide another."""

    def in_turn(column: str, answers: pd.Series) -> pd.Series:
        return (answers < 0) | ~skipped[column]

    columns = {}
    for column, question in questionnaire.questions.items():
        checks = [pa.Check.in_range(MISSING_CODE, question.highest_answer, n_failure_cases=1, title=READABLE)]
        if column in skipped:
            checks.append(pa.Check(partial(in_turn, column), name=column, n_failure_cases=1, title=SKIP_RULE))
        columns[column] = pa.Column(question.dtype, checks, required=False)
    return pa.DataFrameSchema(columns, strict=True)


def failures(answers: Mapping[str, Array], questionnaire: Questionnaire, skipped: Mapping[str, Array]) -> list[Failure]:
    try:
        build_schema(questionnaire, skipped).validate(pd.DataFrame(answers, copy=False), lazy=True, inplace=True)
    except pa.errors.SchemaErrors as found:
        return [
            Failure(error.check.title, error.schema.name, np.flatnonzero(~error.check_output.to_numpy(bool)))
            for error in found.schema_errors
        ]
    return []
