"""The data behind the editor's form.

The form as it was opened is sent to the browser in a hidden field and comes back with the user's edits, so that only
the differences are saved.
"""

from pydantic import BaseModel

from awarenet.questionnaire.questions import Kind
from awarenet.text import key

LEFT_OUT = ""
OWN_KINDS = {
    Kind.ONE: "One answer",
    Kind.SEVERAL: "Several answers",
    Kind.SCALE: "A scale",
    Kind.NUMBER: "A number",
}
BETWEEN_SCORES = "="  # separates score names in `Row.score`, since no name can contain it


class Cell(BaseModel):
    """A distinct value in a column."""

    text: str
    count: int | None = None
    label: str = ""  # the value label from the data file


class Answer(BaseModel):
    number: int  # identifies its controls, and stays the same when the answer is moved
    cell: Cell
    label: str  # may be `missing`, or empty while its meaning is unknown
    is_listed: bool = True
    is_right: bool = False
    read_as: str = ""  # for a question with fixed answers: the label that the reader gives it by default
    note: str = ""


class Role(BaseModel):
    """A question whose answers are fixed: a built-in field, or a question of a shipped questionnaire."""

    name: str
    label: str
    kind: Kind
    meanings: dict[str, str]  # the label of each answer, by the name that settings use for it


class Row(BaseModel):
    """A column, or the columns of one select-all question."""

    headers: list[str]
    wording: str
    table: str = ""  # the first table that has the column
    role: str = LEFT_OUT  # or a kind, or the name of a `Role`
    name: str = ""
    cells: list[Cell] = []  # the commonest values
    parts: list[Cell] = []  # the separate answers, if the cells are lists of answers
    summary: str = ""
    answers: list[Answer] = []
    reverse: bool = False
    lowest: str = ""
    highest: str = ""
    score: str = ""
    is_group: bool = False
    ask_if: str = ""  # as JSON
    remarks: list[str] = []
    has_tick_columns: bool = False
    is_lost: bool = False  # no file has its column
    is_private: bool = False  # its values could identify someone, so no sample of them is shown

    @property
    def is_own(self) -> bool:
        """Whether this is a question that the user defines, rather than one with fixed answers."""
        return self.role in OWN_KINDS

    @property
    def key(self) -> str:
        """The row's name in the YAML files."""
        return self.name if self.is_own else self.role

    def is_called(self, name: str) -> bool:
        """Whether `name` refers to this row. Settings may use either a statement's name or its header."""
        return key(name) in map(key, [self.key, *self.headers])


class Part(BaseModel):
    """The columns of a design variable or of a respondent's attribute, as chosen under Design."""

    name: str
    headers: list[str]  # with more than one, the last is numbered within the first


class Form(BaseModel):
    shipped: str = ""  # the name of the shipped questionnaire, or empty if the survey has its own
    names_shipped: bool = False  # saving writes that name to survey.yaml, so the reader can trust question numbers
    is_draft: bool = False
    is_too_wide: bool = False
    questionnaire_file: str = ""
    questionnaire_text: str = ""
    settings_text: str = ""
    settings_fields: dict[str, str] = {}
    headers: list[str] = []
    roles: dict[str, Role] = {}
    rows: list[Row] = []
    parts: list[Part] = []
    scores: list[str] = []
    awareness: list[str] = []
