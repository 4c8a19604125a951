"""Find the items that share a scale, so that a point which is rare or absent in one item is still listed for it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry
from awarenet.drafting.from_values import with_listed_answers
from awarenet.errors import some
from awarenet.questionnaire.choices import AGREEMENT, YES_NO
from awarenet.questionnaire.vocabulary import NO_ANSWER, is_other
from awarenet.text import key, number, spelling, tidy, words

_MOST_POINTS = 11
_MOST_POINTS_TO_LEND = 7
_LEAST_POINTS = 3
_UNCHOSEN = "Nobody chose these answers, which similar questions have: {}. Remove any that this one did not offer."
_DEGREES = frozenset(
    words(
        "not no at all very extremely quite fairly somewhat slightly moderately strongly completely totally a little "
        "too most least neither nor much tres pas du tout peu plutot muito pouco nada"
    )
)


@dataclass(frozen=True)
class _Item:
    column: Column
    points: dict[str, str]  # the listed answers that could be points of a scale, by `point_of`

    @property
    def has_codes(self) -> bool:
        return all(number(answer) is not None for answer in self.points.values())


@dataclass
class _Scale:
    items: list[_Item] = field(default_factory=list)
    points: dict[str, str] = field(default_factory=dict)

    def fits(self, item: _Item) -> bool:
        shared, extra = item.points.keys() & self.points.keys(), item.points.keys() - self.points.keys()
        if all(key(item.points[point]) in YES_NO.by_word for point in shared):
            return False
        return not extra or (len(extra) == 1 and len(shared) >= _LEAST_POINTS and len(self.points) < _MOST_POINTS)


def with_shared_scales(entries: Mapping[Column, Entry]) -> Iterator[Entry]:
    """Yield the single-choice entries that gain answers from the items that are like them."""
    for column, points in _scale_points(entries).items():
        own = {point_of(answer): answer for answer in entries[column].answers}
        given = {point_of(answer): tidy(answer) for answer in column.answers}
        if added := {point: given.get(point, each) for each in points if (point := point_of(each)) not in own}:
            answers = {point: (own | added)[point] for point in [*map(point_of, points), *own]}
            entry = with_listed_answers(entries[column], column, list(answers.values()))
            if unchosen := [answer for point, answer in added.items() if point not in given]:
                entry = replace(entry, remarks=(*entry.remarks, _UNCHOSEN.format(some(unchosen))))
            yield entry


def point_of(answer: str) -> str:
    """What the spellings and synonyms of one point have in common."""
    position = AGREEMENT.by_word.get(key(answer)) if len(answer) > 1 else None
    return spelling(answer if position is None else AGREEMENT.labels[position])


def _scale_points(entries: Mapping[Column, Entry]) -> dict[Column, list[str]]:
    """Return the answers that are known to be on offer for each single-choice item, from the items that are like it."""
    items = [
        _Item(column, {point_of(answer): answer for answer in entry.answers if _may_be_a_point(answer)})
        for column, entry in entries.items()
    ]
    found = dict(_points_of_codes([item for item in items if item.has_codes]))
    for scale in _scales([item for item in items if not item.has_codes]):
        found |= _points_of_items(scale)
    for column, entry in entries.items():
        if entry.unlisted:
            found[column] = [*found.get(column, []), *_listed_elsewhere(column, entry, entries)]
    return found


def _points_of_items(scale: _Scale) -> dict[Column, list[str]]:
    points = scale.points | _rare_points(scale)
    given = {item.column: set(map(point_of, item.column.answers)) for item in scale.items}
    # Lists of jobs or of sources overlap too. They are long, or each has answers that the others lack.
    is_whole_in_one = any(own >= points.keys() for own in given.values())
    usual = {point for point in points if is_whole_in_one or sum(point in own for own in given.values()) > 1}
    lent = usual if len(points) <= _MOST_POINTS_TO_LEND else set()
    shorter = _shorter_scales(scale)
    offered = {item.column: set() if frozenset(item.points) in shorter else lent for item in scale.items}
    return {
        column: [answer for point, answer in points.items() if point in own or point in offered[column]]
        for column, own in given.items()
    }


def _may_be_a_point(answer: str) -> bool:
    return number(answer) is not None or not (is_other(answer) or key(answer) in NO_ANSWER)


def _scales(items: Sequence[_Item]) -> list[_Scale]:
    """Group the items. Those with the most points go first, since each of the others has some of their points."""
    scales: list[_Scale] = []
    for item in sorted(items, key=lambda item: -len(item.points)):
        if len(item.points) > _MOST_POINTS:
            continue
        fitting = [scale for scale in scales if scale.fits(item)]
        if not fitting:
            fitting = [_Scale()]
            scales += fitting
        scale = min(fitting, key=lambda each: min((_distance(item, other) for other in each.items), default=0))
        scale.items.append(item)
        scale.points |= item.points | scale.points
    return scales


def _distance(one: _Item, other: _Item) -> int:
    return abs(one.column.place - other.column.place)


def _shorter_scales(scale: _Scale) -> set[frozenset[str]]:
    """Several items that lack the same two points are on a scale of their own, such as three points beside five."""
    times = Counter(frozenset(item.points) for item in scale.items)
    return {own for own, count in times.items() if count > 1 and _LEAST_POINTS <= len(own) <= len(scale.points) - 2}


def _rare_points(scale: _Scale) -> dict[str, str]:
    """Find the points that no item lists. Each is made of the scale's words, or differs from a point by one word."""
    known = {word for answer in scale.points.values() for word in words(answer)}
    rare = [answer for item in scale.items for answer in item.column.answers if point_of(answer) not in scale.points]
    times = Counter(map(point_of, rare))
    is_capitalised = all(answer[0].isupper() for answer in scale.points.values())

    def is_point(answer: str) -> bool:
        if not _may_be_a_point(answer) or (is_capitalised and not answer[0].isupper()):
            return False
        return _is_in_the_words_of(answer, known, may_add_a_word=times[point_of(answer)] > 1 or len(times) == 1)

    found = {point_of(answer): answer for answer in rare if is_point(answer)}
    return found if len(scale.points) > 1 and len(scale.points) + len(found) <= _MOST_POINTS else {}


def _is_in_the_words_of(answer: str, known: Set[str], may_add_a_word: bool) -> bool:
    said = words(answer)
    new = [word for word in said if word not in known | _DEGREES and word.removeprefix("un") not in known]
    return bool(said) and (not new or (may_add_a_word and len(new) == 1 and 1 < len(said) <= 3))


def _listed_elsewhere(column: Column, entry: Entry, entries: Mapping[Column, Entry]) -> Iterator[str]:
    """Yield the column's rare answers that are listed for a question which also has two of its other answers."""
    own = set(map(point_of, entry.answers))
    others = (set(map(point_of, other.answers)) for other in entries.values())
    offered = {point for points in others if len(points & own) > 1 for point in points}
    return (answer for answer in column.answers if point_of(answer) in offered - own)


def _points_of_codes(items: Sequence[_Item]) -> Iterator[tuple[Column, list[str]]]:
    """Unrelated questions have the same codes, so only a run of neighbours counts, most of which have every code."""
    runs: list[list[_Item]] = []
    for item in items:
        if not runs or _distance(item, runs[-1][-1]) != 1:
            runs.append([])
        runs[-1].append(item)
    for run in runs:
        ((codes, count),) = Counter(tuple(item.points) for item in run).most_common(1)
        if count > max(len(run) / 2, 1) and len(codes) > _LEAST_POINTS:
            fitting = (item for item in run if set(item.points) < set(codes) and len(item.points) >= _LEAST_POINTS)
            yield from ((item.column, list(codes)) for item in fitting)
