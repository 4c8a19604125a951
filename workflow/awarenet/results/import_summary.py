"""What was read and how, as `reading.json` holds it."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from pydantic import JsonValue

from awarenet.errors import plural
from awarenet.questionnaire.file import QuestionnaireFile
from awarenet.questionnaire.questions import Kind, Questionnaire
from awarenet.questionnaire.vocabulary import COUNTS
from awarenet.results.json_file import JsonFile
from awarenet.settings import Holds


@dataclass(frozen=True)
class Skipped:
    file: str
    why: str
    rows: int | None = None  # It is known only for a table that was read in order to decide its role.


@dataclass(frozen=True)
class TableRole:
    """What one table holds and the evidence for it. A table that was skipped holds None, and `reason` says why."""

    file: str
    holds: Holds | None
    rows: int | None
    reason: str = ""
    kept: int | None = None
    tool: str = ""

    @property
    def role(self) -> str:
        return self.holds.replace("_", " ") if self.holds else "skipped"


@dataclass(frozen=True)
class AnswerCount:
    """The counts are among those who should have been asked, except `out_of_turn`: the skip violations."""

    question: str
    answered: int
    blank: int
    declined: int
    unreadable: int
    out_of_turn: int


@dataclass(frozen=True)
class FileCount:
    file: str
    tool: str
    read: int
    kept: int


@dataclass(frozen=True)
class ColumnMatch:
    file: str
    field: str
    header: str
    how: str


@dataclass(frozen=True)
class AsWritten:
    """A question in the words of the files.

    Attributes:
        header: Its header or variable label. It is empty if that is only a short name.
        answers: For a built-in field, the usual spellings of each choice, by the choice's name.
    """

    header: str = ""
    answers: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class RowFilter:
    """A condition that rows had to meet in order to count.

    Attributes:
        condition: In words, such as "sex = female".
        question: The column of the question whose `among` it is. A condition of `keep` has none.
        of_members: Whether `keep` selected among members, and so left every household in.
    """

    condition: str
    question: str | None = None
    of_members: bool = False


@dataclass(frozen=True)
class ImportSummary:
    """Rows read = rows kept + rows set aside, each with its reason. The rows of a list of nets are counted apart."""

    fields: list[str]  # the questions that the files have, by column
    files: list[FileCount] = field(default_factory=list)
    rows_read: int = 0
    rows_kept: int = 0
    set_aside: dict[str, int] = field(default_factory=dict)
    columns: list[ColumnMatch] = field(default_factory=list)
    answers: list[AnswerCount] = field(default_factory=list)
    quality: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # the names of those that the warnings raise
    notes: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    of_members: list[str] = field(default_factory=list)  # where there are households, the questions that are not theirs
    test: str = "rapid"
    tally: bool = False
    part_of_larger: bool = False
    filters: list[RowFilter] = field(default_factory=list)
    tables: list[TableRole] = field(default_factory=list)
    lists_members: bool = False
    of_nets: list[str] = field(default_factory=list)  # the questions in the list of nets, which `fields` leaves out
    nets_listed: int | None = None  # the nets that count, where there is a list of them
    target_population: str = ""
    unread_columns: list[str] = field(default_factory=list)  # the likeliest, if the user has described no question
    as_written: dict[str, AsWritten] = field(default_factory=dict)  # by column

    def respondents_in_words(self, count: int) -> str:
        """A number of respondents with what they are, as in "400 households" or "864 women aged 15–49"."""
        if self.target_population:
            return f"{count:,} {self.target_population}"
        return plural(count, "household" if self.rows_are_households else "person")

    @property
    def rows_are_households(self) -> bool:
        """Whether each respondent is a household, so that no row is about one person."""
        if re.match(r"((all|rural|urban) )?households\b", self.target_population.lower()) and not self.lists_members:
            return True
        if roles := {table.holds for table in self.tables}:
            return Holds.HOUSEHOLDS in roles and not roles & {Holds.RESPONDENTS, Holds.MEMBERS}
        has_counts = not set(COUNTS).isdisjoint(self.fields)
        return has_counts and not self.of_members and "net_use" not in self.fields


@dataclass(frozen=True)
class Exemptions:
    """The questions, by column, whose valid answers may break a rule of the questionnaire.

    Attributes:
        from_range: `answers` in survey.yaml gives some cell a number that would otherwise be invalid.
        from_skip_logic: A file words the question so that everyone is asked, as when net use is about last night.
    """

    from_range: tuple[str, ...] = ()
    from_skip_logic: tuple[str, ...] = ()

    @classmethod
    def any_possible(cls, questionnaire: Questionnaire) -> "Exemptions":
        """What must be assumed of a survey that was stored without its exemptions."""
        numbers = (column for column, question in questionnaire.questions.items() if question.kind is Kind.NUMBER)
        return cls(tuple(numbers), ("net_use",))


@dataclass(frozen=True, kw_only=True)
class ReadingRecord(ImportSummary):
    """The import summary, with the questionnaire that the answers were read with."""

    format: int
    items: dict[str, str]  # the wording of each Likert statement that the files have
    all_items: list[str]
    reversed: list[str]
    # The earliest files lack these two. They were read with the default questionnaire.
    questionnaire: dict[str, JsonValue] | None = None
    shipped: bool = True
    exemptions: Exemptions | None = None  # Older files lack these.

    @cached_property
    def _questionnaire_file(self) -> QuestionnaireFile | None:
        return QuestionnaireFile.model_validate(self.questionnaire) if self.questionnaire else None

    @property
    def own_title(self) -> str | None:
        """The title of the team's own questionnaire, if it has one."""
        return None if self.shipped or not self._questionnaire_file else self._questionnaire_file.title

    @property
    def false_statements(self) -> list[str]:
        """In a shipped questionnaire, a statement that is also scored in reverse is known to be false."""
        if not self.shipped or not self._questionnaire_file:
            return []
        return [name for name, entry in self._questionnaire_file.questions.items() if entry.compare_reversed]


READING = JsonFile("reading.json", ReadingRecord)
