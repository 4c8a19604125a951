"""The schema of responses.csv, households.csv, nets.csv and stand_ins.csv: the survey's schema, as it is stored."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pandera.pandas as pa

from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import DESIGN, USUAL_GROUPS
from awarenet.reading.answers.schema import in_range, is_number, is_whole, one_of, survey_schema
from awarenet.reading.roles import HOUSEHOLD, LISTED_AREA
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE
from awarenet.results.import_summary import Exemptions, ImportSummary

# The columns that stand before the questions, and those that stand after them.
FIRST_COLUMNS = (
    *("id", "site", "zone", "region", "sex", "age", "date", "enumerator"),
    *("weight", "stratum", "cluster", HOUSEHOLD, "area", LISTED_AREA),
)
LAST_COLUMNS = (HOUSEHOLD_SIZE, HOUSEHOLD_NETS, "file", "row")
TEXT_COLUMNS = (*(name for name in FIRST_COLUMNS if name not in ("weight", HOUSEHOLD)), "file")
_ROUNDING = 1e-11  # Numbers are stored with 12 significant digits.


def has_answers(question: Question, summary: ImportSummary) -> bool:
    """Whether the rows hold answers to the question. The pseudo-records of a tally answer only our own fields."""
    return question.column in summary.fields and (question.is_field or not summary.tally)


def is_always_stored(question: Question) -> bool:
    """Such a question has a column even if no file has it, so that the rounds of a survey have the same columns."""
    return not (question.optional or question.only_if_named)


@dataclass(frozen=True)
class ResponsesLayout:
    """All that the stored rows of one survey are checked against."""

    questionnaire: Questionnaire
    headers: Mapping[str, str]  # The header of each stored question, by its column.
    summary: ImportSummary
    exemptions: Exemptions
    strata: pd.DataFrame

    def respondents_schema(self) -> pa.DataFrameSchema:
        """Skip logic is checked only among answers that were validated together, on one row of the raw data.

        A member's row also repeats the household's answers, and pseudo-records are nobody's answers.
        """
        summary = self.summary
        return self._schema([] if summary.tally else summary.of_members or summary.fields)

    def households_schema(self) -> pa.DataFrameSchema:
        """It has no skip logic, since a household's answers may have been gathered from several members' rows."""
        return self._schema([])

    def of_nets(self) -> "ResponsesLayout":
        """The layout of the list of nets, in which each question has its name as its header."""
        columns = self.summary.of_nets
        headers = {column: self.questionnaire.questions[column].name for column in columns}
        return replace(self, headers=headers, summary=replace(self.summary, fields=columns, columns=[]))

    def nets_schema(self) -> pa.DataFrameSchema:
        """Call it on the result of `of_nets`."""
        schema = self._schema(self.summary.fields)
        schema.columns[HOUSEHOLD].required = True
        return schema

    def _schema(self, with_skip_logic: Collection[str]) -> pa.DataFrameSchema:
        questions = {header: self._as_stored(column, with_skip_logic) for column, header in self.headers.items()}
        schema = survey_schema(questions)
        columns = {name: pa.Column(nullable=True) for name in TEXT_COLUMNS} | schema.columns
        columns |= {name: column for name, column in self._own_columns().items() if name not in questions}
        required = self._required_columns()
        for name, column in columns.items():
            column.required = name in required
        return pa.DataFrameSchema(columns, checks=schema.checks)

    def _as_stored(self, column: str, with_skip_logic: Collection[str]) -> Question:
        """The question under its header, with only those rules that its stored answers are sure to follow."""
        question = self.questionnaire.questions[column]
        follows_rules = column in with_skip_logic and column not in self.exemptions.from_skip_logic
        rules = tuple(
            replace(rule, filter_question=self.headers[rule.filter_question])
            for rule in question.skip_rules
            if follows_rules and rule.filter_question in with_skip_logic
        )
        question = replace(question, column=self.headers[column], skip_rules=rules)
        if question.kind is not Kind.NUMBER:
            return question
        if column in self.exemptions.from_range:
            return replace(question, limits=(-np.inf, np.inf), is_field=False)
        low, high = question.limits
        return replace(question, limits=(low - abs(low) * _ROUNDING, high + abs(high) * _ROUNDING))

    def _own_columns(self) -> dict[str, pa.Column]:
        """The columns that the reader adds, and the stratum, which must be one of the design's."""
        strata = self.strata["stratum"].tolist()
        return {
            "stratum": pa.Column(checks=one_of(strata, "The stratum must be one of those in strata.csv.")),
            HOUSEHOLD: pa.Column(checks=[is_number(), is_whole(), in_range(1, np.inf)]),
            HOUSEHOLD_SIZE: pa.Column(checks=is_number(), nullable=True),
            HOUSEHOLD_NETS: pa.Column(checks=is_number(), nullable=True),
            "file": pa.Column(),
            "row": pa.Column(checks=[is_number(), is_whole(), in_range(1, np.inf)]),
        }

    def _required_columns(self) -> set[str]:
        """Those that the import summary shows to have been written."""
        summary, questions = self.summary, self.questionnaire.questions
        answered = [column for column in self.headers if has_answers(questions[column], summary)]
        if summary.tally:
            return {"file", *(self.headers[column] for column in answered if is_always_stored(questions[column]))}
        required = {"file", "row", *(self.headers[column] for column in answered)}
        for match in summary.columns:
            # The first file decides which columns the design has.
            if match.field in USUAL_GROUPS or (match.field in DESIGN and match.file == summary.files[0].file):
                required.add(match.field)
        if summary.of_members:
            required.add(HOUSEHOLD)
        if "members" in answered or "nets" in answered:
            required |= {HOUSEHOLD_SIZE, HOUSEHOLD_NETS}
        return required
