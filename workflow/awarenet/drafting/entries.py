"""The records that make up a draft questionnaire."""

from collections import defaultdict
from dataclasses import dataclass, field

from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.questions import Kind

Reason = str  # why a column or a question is left out of the draft


@dataclass(frozen=True)
class Entry:
    """One entry under `questions`. An entry without a kind is a built-in field, such as `net_use` or `age`."""

    name: str
    kind: Kind | None
    header: str = ""
    wording: str = ""
    answers: dict[str, str] = field(default_factory=dict)  # the label of each cell value
    unlisted: str = ""
    ask_if: dict[str, list[str]] = field(default_factory=dict)
    skip_if: dict[str, list[str]] | None = None  # an empty dict turns off a built-in field's default skip logic
    among: dict[str, tuple[float, float]] = field(default_factory=dict)
    among_label: str = ""
    more_headers: tuple[str, ...] = ()  # the other columns of a key that is made of several
    remarks: tuple[str, ...] = ()  # written as comments under the entry

    @property
    def is_question(self) -> bool:
        """False for an attribute of the respondent, such as site or age."""
        return self.kind is not None or self.name in FIELDS


@dataclass
class Draft:
    title: str = ""
    target_population: str = ""
    notes: list[str] = field(default_factory=list)  # on the survey as a whole, for the file and for the screen
    groups: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    left_out: dict[Reason, list[str]] = field(default_factory=lambda: defaultdict(list))  # headers, by reason
    design: list[tuple[str, str]] = field(default_factory=list)  # design variables, each with a candidate header

    @property
    def has_questions(self) -> bool:
        return any(entry.is_question for entry in self.entries)
