"""The pandera schema of the answers, built from the questionnaire: allowed values and skip logic."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd
import pandera.pandas as pa

from awarenet.arrays import Array
from awarenet.questionnaire.questions import BLANK, MISSING_CODE, Question

READABLE, SKIP_LOGIC = "readable", "skip logic"


def skipped(answers: Mapping[str, Array] | pd.DataFrame, questions: Mapping[str, Question]) -> dict[str, Array]:
    """Who should have skipped each question. An answer that was itself out of turn decides nothing."""
    skips: dict[str, Array] = {}
    for name, question in questions.items():
        for gate, choices in question.skip_if.items():
            if name in answers and gate in answers:
                closed = questions[gate].scale.among(np.asarray(answers[gate]), choices)
                skips[name] = skips.get(name, np.False_) | (closed & ~skips.get(gate, np.False_))
    return skips


def build_schema(questions: Mapping[str, Question]) -> pa.DataFrameSchema:
    """Nothing is coerced: coercion would pass 2.7 as 2, and one failure would hide another."""

    def in_turn(name: str, table: pd.DataFrame) -> pd.Series:
        return (table[name] < 0) | ~skipped(table, questions).get(name, np.False_)

    columns = {
        name: pa.Column(
            "int8",
            pa.Check.in_range(MISSING_CODE, len(question.scale.names) - 1, n_failure_cases=1, title=READABLE),
            required=False,
        )
        for name, question in questions.items()
    }
    logic = [
        pa.Check(partial(in_turn, name), name=name, title=SKIP_LOGIC, n_failure_cases=1, ignore_na=False)
        for name, question in questions.items()
        if question.skip_if
    ]
    return pa.DataFrameSchema(columns, checks=logic, strict=True)


def failures(answers: Mapping[str, Array], questions: Mapping[str, Question]) -> list[tuple[str, str, Array]]:
    """The kind of check, the question and the rows of each failure."""
    count = len(next(iter(answers.values())))
    table = pd.DataFrame({name: answers.get(name, np.full(count, BLANK, np.int8)) for name in questions})
    try:
        build_schema(questions).validate(table, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as found:
        return [
            (
                error.check.title,
                error.check.name if error.check.title == SKIP_LOGIC else error.schema.name,
                np.flatnonzero(~error.check_output.to_numpy(bool)),
            )
            for error in found.schema_errors
        ]
    return []
