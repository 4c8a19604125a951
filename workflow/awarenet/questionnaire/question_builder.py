"""Check one entry of a questionnaire file, and build its question with its choices."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from awarenet.errors import InputError, suggest
from awarenet.questionnaire.choices import MISSING, USUAL_CHOICES, Choices, own_choices
from awarenet.questionnaire.file import Condition, FieldEntry, QuestionEntry
from awarenet.questionnaire.questions import MOST_TICKS, Kind, Question
from awarenet.questionnaire.vocabulary import DECLINED
from awarenet.text import spelling, tidy
from awarenet.yamlfile import Document, Location

# Only these kinds of question may have each of these keys.
_KINDS_WITH_KEY = {
    "answers": {Kind.ONE, Kind.SEVERAL, Kind.SCALE},
    "unlisted": {Kind.ONE, Kind.SEVERAL},
    "right": {Kind.ONE, Kind.SEVERAL},
    "reverse": {Kind.SCALE},
    "compare_reversed": {Kind.SCALE},
    "range": {Kind.NUMBER},
    "count": {Kind.NUMBER},
    "not_counted": {Kind.NUMBER},
}


class QuestionBuilder:
    """Builds the questions of one file in turn. Questions that list the same answers share one `Choices`."""

    def __init__(self, document: Document, shipped: bool) -> None:
        self._document, self._shipped = document, shipped
        self._name_by_number: dict[int, str] = {}
        self._shared_choices: dict[object, Choices] = {}

    def build(self, name: str, entry: FieldEntry, column: str, is_field: bool) -> Question:
        kind = Kind(entry.kind or Kind.ONE)
        self._check_entry(name, entry, kind)
        if entry.number:
            self._claim_number(name, entry.number)
        if entry.scale:
            choices = self._field_choices(name, entry)
        else:  # A field without a scale may wait for the reader to find its answers in the files.
            choices = Choices() if is_field and not entry.answers else self._own_choices(name, entry, kind)
        headers = tuple(entry.header or ())
        return Question(
            name=name,
            column=column,
            kind=kind,
            wording=entry.wording or _default_wording(name, headers),
            choices=choices,
            is_field=is_field,
            right=answer_positions(self._document, ("questions", name, "right"), name, choices, entry.right or []),
            reverse=entry.reverse,
            compare_reversed=entry.compare_reversed,
            limits=entry.range or (-np.inf, np.inf),
            optional=entry.optional,
            hint=entry.hint,
            headers=headers,
            number=entry.number,
            other_wordings=tuple(entry.also),
            other_names=tuple(entry.names),
            subject=tuple(entry.subject),
            only_if_named=entry.plain_name and self._shipped and not headers,
            of_list=entry.of_list,
            counted_cells=tuple(entry.count or ()),
            uncounted_cells=tuple(entry.not_counted or ()),
            among={
                header: (Condition(header=header, range=limits), *entry.among_instead.get(header, ()))
                for header, limits in entry.among.items()
            },
        )

    def _error(self, name: str, key: str | None, cause: str, hint: str) -> InputError:
        return self._document.error(("questions", name, key) if key else ("questions", name), cause, hint)

    def _check_entry(self, name: str, entry: QuestionEntry, kind: Kind) -> None:
        if "=" in name or not name.strip():
            hint = "Give the question a short name, and its column under 'header'."
            raise self._error(name, None, "a question's name cannot be empty or hold '='.", hint)
        for key, kinds in _KINDS_WITH_KEY.items():
            if getattr(entry, key) and kind not in kinds:
                hint = f"Remove it, or make the kind {' or '.join(sorted(kinds))}."
                raise self._error(name, key, f"'{name}' is of the kind {kind}, which takes no '{key}'.", hint)
        if entry.range and entry.range[0] >= entry.range[1]:
            raise self._error(name, "range", "the range runs backwards.", "Write it as [lowest, highest].")
        if entry.not_counted and not entry.count:
            raise self._error(name, "not_counted", f"'{name}' has no 'count'.", "List the values to count there.")
        if unknown := sorted(entry.among_instead.keys() - entry.among.keys()):
            cause = f"'{unknown[0]}' is not a header under 'among'."
            raise self._error(name, "among_instead", cause, "Name the header whose condition these replace.")

    def _claim_number(self, name: str, number: int) -> None:
        if number in self._name_by_number:
            cause = f"'{self._name_by_number[number]}' has this number too."
            raise self._error(name, "number", cause, "Give each question its own number.")
        self._name_by_number[number] = name

    def _own_choices(self, name: str, entry: QuestionEntry, kind: Kind) -> Choices:
        if kind is Kind.NUMBER:
            return Choices()
        if not entry.answers:
            raise self._error(name, None, f"'{name}' lists no answers.", "Add them, as in answers: [Yes, No].")
        for cell, label in entry.answers.items():
            if not label.strip():
                raise self._error(name, "answers", f"the answer '{cell}' has no label.", "Give it one, or remove it.")
        listed = (tuple(entry.answers.items()), entry.unlisted)
        if listed not in self._shared_choices:
            self._shared_choices[listed] = own_choices(entry.answers, entry.unlisted)
        choices = self._shared_choices[listed]
        self._check_choice_count(name, kind, len(choices.labels))
        return choices

    def _check_choice_count(self, name: str, kind: Kind, count: int) -> None:
        fewest = 2 if kind is Kind.SCALE else 1
        if count < fewest:
            raise self._error(name, "answers", f"'{name}' has too few answers.", "List them all; a scale needs two.")
        if kind is Kind.SEVERAL and count > MOST_TICKS:
            cause = f"'{name}' has {count} answers, and the limit for this kind is {MOST_TICKS}."
            raise self._error(name, "answers", cause, "Give rare answers one label, or make two questions of it.")

    def _field_choices(self, name: str, entry: FieldEntry) -> Choices:
        """A built-in field has fixed choices. Its `answers` map the values in the data file to those choices."""
        usual, location = USUAL_CHOICES[str(entry.scale)], ("questions", name, "answers")

        def meaning(label: str) -> int:
            if spelling(label) == MISSING:
                return DECLINED
            return answer_positions(self._document, location, name, usual, [label])[0]

        if not entry.answers and not entry.unlisted:
            return usual
        written = {spelling(cell): meaning(label) for cell, label in entry.answers.items()}
        return replace(usual, written=written, unlisted=meaning(entry.unlisted) if entry.unlisted else None)


def answer_positions(
    document: Document, location: Location, name: str, choices: Choices, labels: Sequence[str]
) -> tuple[int, ...]:
    """Look up the labels that are listed at `location` among the choices of the question `name`."""
    positions = []
    for i, label in enumerate(labels):
        position = choices.find(label)
        if position is None or position < 0:
            cause = f"'{label}' is not one of the answers to {name}."
            raise document.error((*location, i), cause, suggest(label, choices.labels))
        positions.append(position)
    return tuple(dict.fromkeys(positions))


def _default_wording(name: str, headers: Sequence[str]) -> str:
    """Use the first header that is not a column position such as #7, or else the question's name."""
    return next((tidy(header) for header in headers if not header.startswith("#")), name)
