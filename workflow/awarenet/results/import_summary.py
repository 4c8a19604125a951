"""What was read and how, as `reading.json` holds it."""

from dataclasses import dataclass, field

from pydantic import JsonValue

from awarenet.results.json_file import JsonFile


@dataclass(frozen=True)
class Skipped:
    file: str
    why: str


@dataclass(frozen=True)
class AnswerCount:
    """Among those who should have been asked, but for `out_of_turn`."""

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
class ImportSummary:
    """Rows read = rows kept + rows set aside, each with its reason."""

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


READING = JsonFile("reading.json", ReadingRecord)
