"""What the form holds. It travels with the form as it was opened, so that only what the user changed is saved."""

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
BETWEEN_SCORES = "="  # which no score's name can hold


class Cell(BaseModel):
    text: str
    count: int | None = None
    label: str = ""  # the file's own


class Answer(BaseModel):
    number: int  # names its controls, wherever it is moved
    cell: Cell
    label: str  # or `missing`; or empty, while nobody has said what it means
    is_listed: bool = True
    is_right: bool = False
    read_as: str = ""  # for one of our questions: the label that the reader gives it without being told more
    note: str = ""


class Role(BaseModel):
    """A question whose answers are fixed: a field of ours, or one of a shipped questionnaire."""

    name: str
    label: str
    kind: Kind
    meanings: dict[str, str]  # each as it is written in settings, and as it is shown


class Row(BaseModel):
    """A column, or the columns of one select-all question."""

    headers: list[str]
    wording: str
    table: str = ""  # the first that has it
    role: str = LEFT_OUT  # or a kind, or the name of a `Role`
    name: str = ""
    cells: list[Cell] = []  # the commonest
    parts: list[Cell] = []  # of the cells, taken as lists of answers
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
    is_private: bool = False

    @property
    def is_own(self) -> bool:
        return self.role in OWN_KINDS

    @property
    def key(self) -> str:
        """Its name in the files."""
        return self.name if self.is_own else self.role

    def is_called(self, name: str) -> bool:
        """Settings may call a statement by its name or by its header."""
        return key(name) in map(key, [self.key, *self.headers])


class Part(BaseModel):
    """Of the design, or of what describes a respondent."""

    name: str
    headers: list[str]  # with more than one, the last is numbered within the first


class Form(BaseModel):
    shipped: str = ""  # the questionnaire, unless it is the survey's own
    names_shipped: bool = False  # saving names it in survey.yaml, which lets the reader trust a column's number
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
