"""Tell whether one table's rows repeat another's more often than the rows of different people would."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import bdtrc, gammaln

from awarenet.arrays import Array
from awarenet.reading.structure.profile import ColumnValues, Pair

CHANCE = 1e-5  # Evidence must be at least this unlikely between the tables of different people.
_CHANCE_WITH_MANY_COLUMNS, _MANY_COLUMNS = 0.05, 10  # Two people seldom give the same answers to so many questions.
_NEARLY_ALL = 0.9
_SAMPLE, _MOST_ROWS_SEARCHED, _UNCHANGED = 40, 50_000, 0.8
_DEALS, _UNUSUAL = 200, 0.05
_MOST_LAGS, _MOST_ROWS = 30, 2000


@dataclass(frozen=True)
class Agreement:
    """How the shared columns of two tables compare, once their rows are paired.

    Attributes:
        is_close: Whether most columns agree, even if one table has other codes for their values.
        is_beyond_chance: Whether that agreement proves the rows to be the same people's.
        is_exact: Whether no value was changed, apart from such recoding.
    """

    is_close: bool
    is_beyond_chance: bool
    is_exact: bool


def agreement(pair: Pair, columns: Iterable[int], these: Array, those: Array) -> Agreement:
    """Compare the rows of the first table at the positions `these` with those of the second at `those`."""
    shares, evidence = [], []
    for i in columns:
        own, other = pair.first.values(i), pair.second.values(pair.shared[i])
        if not own.counts or not other.counts:
            continue
        share = _share_agreeing(own, other, these, those)
        chance = _chance_of_agreeing(other.codes[those]) if share >= _NEARLY_ALL else 0
        if chance < 1:  # A constant column, or one in a regular pattern, would agree in any two tables.
            shares.append(share)
            evidence.append(len(these) * divergence(share, chance) if share > chance > 0 else 0)
    is_close = sum(share >= _NEARLY_ALL for share in shares) > len(shares) / 2
    # Answers go together, so the evidence of the weaker columns is discounted.
    total = sum(each / rank for rank, each in enumerate(sorted(evidence, reverse=True), 1))
    return Agreement(is_close, is_close and total > -math.log(CHANCE), all(share == 1 for share in shares))


def _share_agreeing(own: ColumnValues, other: ColumnValues, these: Array, those: Array) -> float:
    same = float((own.hashes[these] == other.hashes[those]).mean()) if len(these) else 0
    is_recoded = min(own.share_found_in(other), other.share_found_in(own)) < _NEARLY_ALL
    if same == 1 or not is_recoded or max(len(own.counts), len(other.counts)) > len(these) / 4:
        return same
    if len(own.counts) >= _MOST_ROWS:
        return same
    # Either column may merge some answers of the other, as when a score replaces "wrong" and "don't know" by 0.
    table = np.zeros((own.codes.max() + 1, other.codes.max() + 1))
    np.add.at(table, (own.codes[these], other.codes[those]), 1)
    if table.max(axis=0).sum() == table.max(axis=1).sum() == len(these):
        return 1
    explained = [
        table.max(axis=axis).sum() / len(these)
        for axis in (0, 1)
        if table.sum(axis=1 - axis).max() < _NEARLY_ALL * len(these)  # Anything explains a column that hardly varies.
    ]
    return float(max([same, *explained]))


def _chance_of_agreeing(codes: Array) -> float:
    """How often the column agrees with itself when it is moved down, which is high for blocks and regular patterns."""
    codes = codes[:_MOST_ROWS]
    lags = range(1, min(len(codes) // 2, _MOST_LAGS) + 1)
    shifted = max(((codes[lag:] == codes[:-lag]).mean() for lag in lags), default=1)
    return float(max(shifted, np.bincount(codes).max() / len(codes)))


def divergence(seen: float, expected: float) -> float:
    """Chernoff's exponent: n trials reach the share `seen` with a chance below exp(-n times this)."""
    pairs = ((seen, expected), (1 - seen, 1 - expected))
    return sum(a * math.log(a / max(b, 1e-300)) for a, b in pairs if a > 0)


@dataclass(frozen=True)
class Overlap:
    """How many rows of the second table the first has too, in any order.

    Attributes:
        is_whole: Whether the first table has every row of the second, with no column in which they differ.
        is_suggestive: Whether that would be unusual for different people, though it proves nothing.
    """

    share: float
    is_beyond_chance: bool
    is_whole: bool
    is_suggestive: bool = False


def overlap(pair: Pair, columns: Sequence[int]) -> Overlap:
    """Columns that hold other values in the second table are left out, since they may have been recoded."""
    values = [(pair.first.values(i), pair.second.values(pair.shared[i])) for i in columns]
    values = [(own, other) for own, other in values if own.counts or other.counts]
    comparable = [(own, other) for own, other in values if other.share_found_in(own) >= _NEARLY_ALL]
    if not comparable:
        return Overlap(0, False, False)
    has_many_columns = sum(len(own.counts) > 1 for own, _ in comparable) >= _MANY_COLUMNS
    found = _overlap_in(comparable, _CHANCE_WITH_MANY_COLUMNS if has_many_columns else CHANCE)
    if found.share < _NEARLY_ALL and 0 < len(unchanged := _unchanged_columns(comparable)) < len(comparable):
        in_those = _overlap_in(unchanged, CHANCE)
        if in_those.is_beyond_chance and in_those.share > found.share:
            return replace(in_those, is_whole=False)
    return replace(found, is_whole=found.is_whole and len(comparable) == len(values))


def _overlap_in(columns: Sequence[tuple[ColumnValues, ColumnValues]], least_chance: float) -> Overlap:
    first, second = (_row_hashes(side) for side in zip(*columns, strict=True))
    _, pattern = np.unique(np.concatenate([first, second]), return_inverse=True)
    in_first, in_second = (np.bincount(each, minlength=pattern.max() + 1) for each in np.split(pattern, [len(first)]))
    share = float(np.minimum(in_first, in_second).sum() / len(second))
    chance = min(_chance_of_pairs(in_first, in_second), _chance_of_equal_counts(in_first, in_second))
    if chance < least_chance or share < 1:
        return Overlap(share, chance < least_chance, share == 1)
    return Overlap(share, False, True, _keeps_the_order(first, second) or _seldom_fits(in_first, in_second))


def _unchanged_columns(columns: Sequence[tuple[ColumnValues, ColumnValues]]) -> list[tuple[ColumnValues, ColumnValues]]:
    """Pair some rows with their likest in the first table, and keep the columns in which those nearly always agree.

    A copy may have reversed a scale or rounded the ages, and its values then still look like the first table's.
    """
    count = len(columns[0][1].codes)
    sample = np.unique(np.linspace(0, count - 1, _SAMPLE).astype(int))
    if len(columns[0][0].codes) > _MOST_ROWS_SEARCHED:
        return list(columns)
    agree = [other.hashes[sample, None] == own.hashes for own, other in columns]
    likest = np.sum(agree, axis=0, dtype=np.int8).argmax(axis=1)
    shares = (each[np.arange(len(sample)), likest].mean() for each in agree)
    return [column for column, share in zip(columns, shares, strict=True) if share >= _UNCHANGED]


def _keeps_the_order(first: Array, second: Array) -> bool:
    """Whether the second could have been filtered from the first, and is too long to fit in order by chance."""
    remaining = iter(first.tolist())
    rows_needed_by_chance = len(second) * len(np.unique(second))
    return rows_needed_by_chance > 1.5 * len(first) and all(row in remaining for row in second.tolist())


def _seldom_fits(in_first: Array, in_second: Array) -> bool:
    """Deal the rows of both tables at random, and see how often the smaller part then fits within the larger."""
    together = in_first + in_second
    dealt = np.random.default_rng(0).multivariate_hypergeometric(together, int(in_second.sum()), _DEALS)
    return bool((2 * dealt <= together).all(axis=1).mean() < _UNUSUAL)


def _row_hashes(columns: Sequence[ColumnValues]) -> Array:
    combined = np.zeros(len(columns[0].codes), np.uint64)
    for column in columns:
        combined = combined * np.uint64(1_000_003) ^ column.hashes
    return combined


def _chance_of_pairs(in_first: Array, in_second: Array) -> float:
    """Take the rows that occur exactly twice. Among different people, many such twins lie within one table."""
    twins = in_first + in_second == 2
    apart, first, second = int((twins & (in_first == 1)).sum()), int(in_first.sum()), int(in_second.sum())
    chance_apart = 2 * first * second / ((first + second) * (first + second - 1))
    return float(bdtrc(apart - 1, int(twins.sum()), chance_apart)) if apart else 1


def _chance_of_equal_counts(in_first: Array, in_second: Array) -> float:
    """The chance that a random halving of all the rows puts half of every kind of row on each side."""
    if not np.array_equal(in_first, in_second):
        return 1

    def log_of_halvings(half: Array) -> Array:
        return np.asarray(gammaln(2 * half + 1) - 2 * gammaln(half + 1))

    return float(np.exp(log_of_halvings(in_first).sum() - log_of_halvings(in_first.sum())))
