"""The answers that a question offers, and all that may stand for each of them in a file."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from awarenet.questionnaire.vocabulary import DECLINED, DONT_KNOW, USUAL_SCALES, UsualScale
from awarenet.text import key, slug, spelling, unused_name

MISSING = "missing"  # as a label, it discards the answer


@dataclass(frozen=True, eq=False)
class Choices:
    """Each mapping leads to a position among the labels. `names` are what responses.csv holds.

    What the questionnaire itself says is in `labels` and `written`. The other mappings come from the vocabulary.
    """

    names: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    written: Mapping[str, int] = field(default_factory=dict)  # by spelling: codes and the like, as the file has them
    unlisted: int | None = None  # what anything else counts as
    synonyms: Mapping[str, int] = field(default_factory=dict)  # by key
    usual_codes: Mapping[str, int] = field(default_factory=dict)
    instead: Mapping[str, int] = field(default_factory=dict)
    negated: Mapping[int, Sequence[str]] = field(default_factory=dict)
    implied: Mapping[str, int] = field(default_factory=dict)
    filler: Sequence[str] = ()
    opposites: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    is_agreement: bool = False  # the five points from strongly disagree to strongly agree

    @cached_property
    def form_names(self) -> tuple[str, ...]:
        """The names of the choices in an XLSForm: words where possible, which cannot be read the wrong way round."""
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
        """By key. Labels that differ only in punctuation share one, which then stands for neither."""
        positions = defaultdict(set)
        for text, position in [*self.by_label.items(), *self.written.items()]:
            positions[key(text)].add(position)
        listed = {word: min(found) for word, found in positions.items() if len(found) == 1}
        return {word: position for word, position in self.synonyms.items() if word not in positions} | listed

    def find(self, text: str) -> int | None:
        """The choice that a label, a listed code or a synonym stands for."""
        exact = spelling(text)
        return self.by_label.get(exact, self.written.get(exact, self.by_word.get(key(text))))


def _usual_choices(scale: UsualScale, is_agreement: bool) -> Choices:
    position = {name: i for i, name in enumerate(scale.choices)}
    spelt_out = ((text, name) for name, texts in scale.choices.items() for text in (name, *texts) if not text.isdigit())
    return Choices(
        names=tuple(scale.choices),
        labels=tuple(texts[0] for texts in scale.choices.values()),
        synonyms={key(text): position[name] for text, name in spelt_out},
        usual_codes={code: position[name] for code, name in scale.codes.items()},
        instead={key(text): position[name] for name, texts in scale.instead.items() for text in texts},
        negated={position[name]: stems for name, stems in scale.negated.items()},
        implied={word: position[name] for name, texts in scale.implied.items() for word in texts},
        filler=scale.filler,
        opposites={
            sign: {text: position[name] for text, name in each.items()} for sign, each in scale.opposites.items()
        },
        is_agreement=is_agreement,
    )


USUAL_CHOICES = {name: _usual_choices(scale, name == "agreement") for name, scale in USUAL_SCALES.items()}
AGREEMENT, YES_NO = USUAL_CHOICES["agreement"], USUAL_CHOICES["yes_no"]


def own_choices(answers: Mapping[str, str], unlisted: str | None = None) -> Choices:
    """`answers` maps each answer, as the file has it, to its label. Several may share one."""
    wanted = [label for label in [*answers.values(), unlisted] if label and spelling(label) != MISSING]
    first_spellings = {spelling(label): label for label in reversed(wanted)}
    labels = tuple(dict.fromkeys(first_spellings[spelling(label)] for label in wanted))
    position = {spelling(label): i for i, label in enumerate(labels)} | {MISSING: DECLINED}
    written = {spelling(cell): position[spelling(label)] for cell, label in answers.items() if cell != label}

    unsure = [i for i, label in enumerate(labels) if key(label) in DONT_KNOW]
    synonyms = dict.fromkeys(DONT_KNOW, unsure[0]) if len(unsure) == 1 else {}
    usual, moved = _usual_scale_of({i: label for i, label in enumerate(labels) if i not in unsure})
    synonyms |= {word: moved[meaning] for word, meaning in usual.synonyms.items() if meaning in moved}
    is_agreement = usual is AGREEMENT and [moved.get(i) for i in range(len(labels))] == list(range(5))
    has_own_codes = any(meaning >= 0 for meaning in written.values())
    takes_usual_codes = not has_own_codes and (is_agreement or (usual is YES_NO and len(moved) == 2))
    return Choices(
        names=AGREEMENT.names if is_agreement else labels,
        labels=labels,
        written=written,
        unlisted=position[spelling(unlisted)] if unlisted else None,
        synonyms=synonyms,
        usual_codes={code: moved[meaning] for code, meaning in usual.usual_codes.items()} if takes_usual_codes else {},
        instead=AGREEMENT.instead if is_agreement else {},
        is_agreement=is_agreement,
    )


def _usual_scale_of(labels: Mapping[int, str]) -> tuple[Choices, dict[int, int]]:
    """The usual scale that these labels all belong to, and where each of its choices stands among them."""
    for usual in (YES_NO, AGREEMENT):
        moved = {usual.synonyms[key(label)]: i for i, label in labels.items() if key(label) in usual.synonyms}
        if len(moved) == len(labels):
            return usual, moved
    return Choices(), {}
