"""What a draft is made of."""

from collections import defaultdict
from dataclasses import dataclass, field

from awarenet.questionnaire.questions import Kind


@dataclass(frozen=True)
class Entry:
    """One question. Without a kind, it is a field of ours."""

    name: str
    kind: Kind | None
    header: str = ""
    wording: str = ""
    answers: dict[str, str] = field(default_factory=dict)
    unlisted: str = ""
    ask_if: dict[str, list[str]] = field(default_factory=dict)
    skip_if: dict[str, list[str]] | None = None  # empty to say that a field of ours has none of its usual rules
    remarks: tuple[str, ...] = ()


@dataclass
class Draft:
    title: str = ""
    sources: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    left_out: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # headers, by reason
    design: list[tuple[str, str]] = field(default_factory=list)  # each part of a design, and a header that may be it
