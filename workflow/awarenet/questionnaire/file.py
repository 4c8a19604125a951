"""The keys of a questionnaire file. `building.py` checks that their values are consistent."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from awarenet.yamlfile import AnyNames, Bands, Names, Strict


def _as_labels(answers: Any) -> Any:
    """Map each answer to its label. An answer in a list, or one without a label, is its own label."""
    if isinstance(answers, dict):
        return {cell: cell if label is None else label for cell, label in answers.items()}
    if not isinstance(answers, list) or not all(isinstance(answer, str) for answer in answers):
        raise ValueError("Write a list such as [Yes, No], with quotes around any answer that holds a colon or a comma")
    if twice := next((answer for answer in answers if answers.count(answer) > 1), None):
        raise ValueError(f"'{twice}' is listed twice. List it once")
    return dict(zip(answers, answers, strict=True))


class Condition(Strict):
    """A column whose value must lie in a range. `ages` says in words which ages that selects."""

    header: str
    range: tuple[float, float]
    ages: str = ""

    @property
    def is_flag(self) -> bool:
        """Whether it asks for a yes or a no, which are coded 1 and 0."""
        return self.range in ((0, 0), (1, 1))

    def __hash__(self) -> int:
        return hash((self.header, self.range))


class QuestionEntry(Strict):
    header: Names | None = None
    kind: Literal["one", "several", "scale", "number"] | None = None
    wording: str = ""
    answers: Annotated[dict[str, str], BeforeValidator(_as_labels)] = {}
    unlisted: str | None = None
    right: Names | None = None
    reverse: bool = False
    range: tuple[float, float] | None = None
    ask_if: dict[str, Names] | None = None
    skip_if: dict[str, Names] | None = None
    optional: bool = False
    hint: str = ""
    number: Annotated[int, Field(ge=1, le=999)] | None = None
    also: list[str] = []
    subject: list[str] = []
    compare_reversed: bool = False
    count: Names | None = None
    not_counted: Names | None = None
    among: dict[str, tuple[float, float]] = {}
    among_instead: dict[str, list[Condition]] = {}
    among_label: str = ""
    microscopy_header: Names | None = None
    ages: str = ""
    under_five: bool = False
    if_absent: str = ""


class FieldEntry(QuestionEntry):
    """An entry of `fields.yaml`."""

    scale: str | None = None
    label: str = ""
    names: list[str] = []
    plain_name: bool = False
    of_list: bool = False


class ScoreEntry(Strict):
    questions: Names
    label: str = ""
    range: tuple[float, float] = (0, 1)


def _empty_if_none(entry: Any) -> Any:
    return {} if entry is None else entry


def _as_score(entry: Any) -> Any:
    return {"questions": entry} if isinstance(entry, list | str) else entry


class QuestionnaireFile(Strict):
    format: Literal["1"] = "1"
    title: str = ""
    target_population: str = ""
    questions: dict[str, Annotated[QuestionEntry, BeforeValidator(_empty_if_none)]]
    scores: dict[str, Annotated[ScoreEntry, BeforeValidator(_as_score)]] = {}
    awareness: AnyNames = []
    groups: AnyNames = []
    bands: Bands = {}
    recognised_by: list[str] = []
