"""The choices that a question offers, and the codes and synonyms that may stand for each of them in a file."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from awarenet.questionnaire.vocabulary import DECLINED, DONT_KNOW, USUAL_SCALES, UsualScale
from awarenet.text import key, slug, spelling, unused_name

MISSING = "missing"  # An answer with this label is treated as missing.


@dataclass(frozen=True, eq=False)
class Choices:
    """A question's choices. Each mapping gives a choice's position in `labels`, and responses.csv holds the `names`.

    `labels` and `written` come from the questionnaire. The other mappings come from `vocabulary.yaml`.
    """

    names: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    written: Mapping[str, int] = field(default_factory=dict)  # These are a data file's codes, keyed by `spelling`.
    unlisted: int | None = None  # Any answer that is not listed counts as this choice.
    synonyms: Mapping[str, int] = field(default_factory=dict)  # These are keyed by `key`.
    usual_codes: Mapping[str, int] = field(default_factory=dict)
    instead: Mapping[str, int] = field(default_factory=dict)
    negated: Mapping[int, Sequence[str]] = field(default_factory=dict)
    implied: Mapping[str, int] = field(default_factory=dict)
    filler: Sequence[str] = ()
    opposites: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    is_agreement: bool = False  # It is the five-point scale from strongly disagree to strongly agree.

    @cached_property
    def form_names(self) -> tuple[str, ...]:
        """The choices' names in an XLSForm. They are words if possible, because numeric codes can be read reversed."""
        names: list[str] = []
        taken = self.written.keys() | set(map(spelling, self.labels))
        for position, (name, label) in enumerate(zip(self.names, self.labels, strict=True)):
            wanted = slug(label if self.is_agreement else name) or f"answer_{position + 1}"
            own = {spelling(label), *(text for text, meaning in self.written.items() if meaning == position)}
            names.append(unused_name(wanted, {*names, *(taken - own)}))
        return tuple(names)

    @cached_property
    def by_label(self) -> dict[str, int]:
        pairs = [*enumerate(self.form_names), *enumerate(self.labels)]
        return {spelling(text): position for position, text in pairs}

    @cached_property
    def by_word(self) -> dict[str, int]:
        """The choices by `key`. If two labels differ only in punctuation, the key that they share is left out."""
        positions = defaultdict(set)
        for text, position in [*self.by_label.items(), *self.written.items()]:
            positions[key(text)].add(position)
        listed = {word: min(found) for word, found in positions.items() if len(found) == 1}
        return {word: position for word, position in self.synonyms.items() if word not in positions} | listed

    def find(self, text: str) -> int | None:
        """Find the position of the choice that a label, a listed code or a synonym stands for."""
        exact = spelling(text)
        return self.by_label.get(exact, self.written.get(exact, self.by_word.get(key(text))))


def _usual_choices(scale: UsualScale, is_agreement: bool) -> Choices:
    position = {name: i for i, name in enumerate(scale.choices)}

    def by_text(texts_of_choice: Mapping[str, Sequence[str]]) -> dict[str, int]:
        return {text: position[name] for name, texts in texts_of_choice.items() for text in texts}

    def with_positions(choice_of_text: Mapping[str, str]) -> dict[str, int]:
        return {text: position[name] for text, name in choice_of_text.items()}

    spellings = by_text({name: [name, *texts] for name, texts in scale.choices.items()})
    return Choices(
        names=tuple(scale.choices),
        labels=tuple(texts[0] for texts in scale.choices.values()),
        synonyms={key(text): i for text, i in spellings.items() if not text.isdigit()},
        usual_codes=with_positions(scale.codes),
        instead={key(text): i for text, i in by_text(scale.instead).items()},
        negated={position[name]: stems for name, stems in scale.negated.items()},
        implied=by_text(scale.implied),
        filler=scale.filler,
        opposites={sign: with_positions(each) for sign, each in scale.opposites.items()},
        is_agreement=is_agreement,
    )


USUAL_CHOICES = {name: _usual_choices(scale, name == "agreement") for name, scale in USUAL_SCALES.items()}
AGREEMENT, YES_NO = USUAL_CHOICES["agreement"], USUAL_CHOICES["yes_no"]


def own_choices(answers: Mapping[str, str], unlisted: str | None = None) -> Choices:
    """Build the choices of a user's own question.

    `answers` maps each answer, as the data file has it, to its label. Several answers may share a label.
    """
    labels = _distinct_labels([*answers.values(), unlisted])
    position = {spelling(label): i for i, label in enumerate(labels)} | {MISSING: DECLINED}
    written = {spelling(cell): position[spelling(label)] for cell, label in answers.items() if cell != label}
    scale = _match_usual_scale(labels)
    has_own_codes = any(meaning >= 0 for meaning in written.values())
    takes_usual_codes = not has_own_codes and (scale.is_agreement or scale.is_yes_no)
    return Choices(
        names=AGREEMENT.names if scale.is_agreement else labels,
        labels=labels,
        written=written,
        unlisted=position[spelling(unlisted)] if unlisted else None,
        synonyms=_dont_know_synonyms(labels) | scale.renumber(scale.usual.synonyms),
        usual_codes=scale.renumber(scale.usual.usual_codes) if takes_usual_codes else {},
        instead=AGREEMENT.instead if scale.is_agreement else {},
        is_agreement=scale.is_agreement,
    )


def _distinct_labels(labels: Sequence[str | None]) -> tuple[str, ...]:
    """List each label once, in its first spelling. The label "missing" is not a choice, so it is left out."""
    by_spelling: dict[str, str] = {}
    for label in labels:
        if label and spelling(label) != MISSING:
            by_spelling.setdefault(spelling(label), label)
    return tuple(by_spelling.values())


def _dont_know_synonyms(labels: Sequence[str]) -> dict[str, int]:
    """If exactly one choice means "don't know", every other way to say that stands for this choice."""
    positions = [i for i, label in enumerate(labels) if key(label) in DONT_KNOW]
    return dict.fromkeys(DONT_KNOW, positions[0]) if len(positions) == 1 else {}


@dataclass(frozen=True)
class _ScaleMatch:
    """How a question's own labels correspond to a usual scale."""

    usual: Choices
    own_position: Mapping[int, int]  # This maps a position in the usual scale to one among the question's labels.
    label_count: int

    @property
    def is_agreement(self) -> bool:
        """Whether the labels are the five points of agreement, in the usual order and with no other choice."""
        order = [self.own_position.get(i) for i in range(self.label_count)]
        return self.usual is AGREEMENT and order == list(range(len(AGREEMENT.labels)))

    @property
    def is_yes_no(self) -> bool:
        return self.usual is YES_NO and len(self.own_position) == len(YES_NO.labels)

    def renumber(self, meanings: Mapping[str, int]) -> dict[str, int]:
        """Convert positions in the usual scale to the question's own, and drop the choices that it does not offer."""
        return {text: self.own_position[i] for text, i in meanings.items() if i in self.own_position}


def _match_usual_scale(labels: Sequence[str]) -> _ScaleMatch:
    """Find the usual scale that has all these labels, apart from any "don't know". The match is empty if none has."""
    keys = {i: key(label) for i, label in enumerate(labels) if key(label) not in DONT_KNOW}
    for usual in (YES_NO, AGREEMENT):
        own_position = {usual.synonyms[word]: i for i, word in keys.items() if word in usual.synonyms}
        if len(own_position) == len(keys):
            return _ScaleMatch(usual, own_position, len(labels))
    return _ScaleMatch(Choices(), {}, len(labels))
