"""Raise an error if only headers such as Q1 suggest that a table holds our statements, and its codes do not fit."""

from collections import Counter
from collections.abc import Sequence

from awarenet.errors import InputError, some
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.layout.recognising import BY_NUMBER
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import number

_NETS = ("has_net", "net_use", "started", "had_net", "stop_reason")
_LISTED = 15
_CHANCE = 1e-4
_SHARE_OF_COLUMNS = 0.15  # This allows one statement in sixteen that nobody agrees with.


class UnsureOfStatementsError(InputError):
    """The user resolves this error by choosing a questionnaire."""


def check_numbered_statements(tables: Sequence[Table], config: ReaderConfig) -> None:
    if config.file is not None:
        return
    # Small files of one layout are judged together, since any one of them may lack a 5 by chance.
    alike: dict[tuple[str, ...], list[Table]] = {}
    for table in tables:
        statements = tuple(column for column in config.questionnaire.statements if column in table.answers)
        if statements and not _has_other_signs(table, statements):
            alike.setdefault(statements, []).append(table)
    for statements, group in alike.items():
        codes = [sum((_codes(table, column) for table in group), Counter[float]()) for column in statements]
        if evidence := _evidence_against(codes):
            raise _unsure_error(group[0], statements, sum(codes, Counter[float]()), evidence, config)


def _unsure_error(
    table: Table, statements: Sequence[str], codes: Counter[float], evidence: str, config: ReaderConfig
) -> UnsureOfStatementsError:
    found = [f"{code:g}" for code in sorted(codes)]
    lines = "".join(f"\n    {code}: {TO_FILL_IN}" for code in found[:_LISTED])
    return UnsureOfStatementsError(
        f"{table.name}, columns {some(map(table.header, statements), 4)}",
        f"only their numbers suggest that these are our five-point statements, and {evidence}. "
        f"Values found: {some(found, _LISTED)}.",
        f"{config.offer_of_draft}\n{config.offer_to_confirm}\n"
        f"If they are our statements with other codes, fill in these lines there:\n\nanswers:\n  likert:{lines}",
    )


def _has_other_signs(table: Table, statements: Sequence[str]) -> bool:
    """Whether the table has a statement's wording, a value label, an answer in words, or one of our net questions."""
    how = table.layout.matches.how
    for column in statements:
        is_explained = table.counted & (table.answers[column] >= 0) & ~table.assumed[column]
        if how[column] != BY_NUMBER or is_explained.any():
            return True
    nets = [(how[name], table.answers[name][table.counted]) for name in _NETS if name in table.answers]
    return any(way != BY_NUMBER or (answers >= 0).sum() > 10 * (answers == UNREADABLE).sum() for way, answers in nets)


def _codes(table: Table, column: str) -> Counter[float]:
    bare = table.counted & (table.assumed[column] | (table.answers[column] == UNREADABLE))
    found: Counter[float] = Counter()
    for cell, count in table.raw[column][bare].value_counts().items():
        if count and (code := number(cell)) is not None:
            found[code] += count
    return found


def _evidence_against(columns: Sequence[Counter[float]]) -> str | None:
    pooled = sum(columns, Counter[float]())
    if not pooled:
        return None
    if not pooled[5]:
        return "the codes never reach 5"
    if max(pooled[6], pooled[7]) > 1:
        return "the codes run past 5"

    def is_apart(codes: Counter[float]) -> bool:
        """Whether the codes are mostly outside 1 to 5, or stay lower than chance allows, given the other columns."""
        top, others = max(codes), pooled - codes
        as_low = sum(count for code, count in others.items() if code <= top) / max(others.total(), 1)
        is_beyond = sum(count for code, count in codes.items() if not 1 <= code <= 5) > codes.total() / 2
        return is_beyond or (top <= 3 and codes.total() >= 10 and as_low ** codes.total() < _CHANCE)

    apart = sum(is_apart(codes) for codes in columns if codes)
    return "the columns have different ranges" if apart >= _SHARE_OF_COLUMNS * len(columns) else None
