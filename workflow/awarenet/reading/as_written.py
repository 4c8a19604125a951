"""The words in which the files put each question and its answers, so that a report can quote them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.reading.answers.cells import split_code
from awarenet.reading.privacy import WITHHELD, shown
from awarenet.reading.table import Table
from awarenet.results.import_summary import AsWritten
from awarenet.text import key, tidy

_ROWS_SAMPLED = 100_000
_USUAL_SHARE = 0.2  # A rarer spelling of an answer is a typist's, and not the questionnaire's.
_FEWEST_IF_TYPED = 5  # An answer that may be free text is quoted only if this many gave it word for word.
_WORD = re.compile(r"[^\W\d_]{2,}")
_IN_BRACKETS = re.compile(r"\([^()]*\)")


def as_written(tables: Sequence[Table], questionnaire: Questionnaire) -> dict[str, AsWritten]:
    """By column. If the files differ, the header is that of the file with the most rows."""
    largest_first = sorted(tables, key=lambda table: -len(table.kept))
    found = {}
    for column, question in questionnaire.questions.items():
        asking = [table for table in largest_first if column in table.answers]
        header = next(filter(None, (_header(table, question) for table in asking)), "")
        answers = _usual_spellings(asking, question) if question.is_field else {}
        if header or answers:
            found[column] = AsWritten(header, answers)
    return found


def header_in_words(table: Table, name: str) -> str:
    """The variable label or the longest header of a column, if that is a phrase and not a short name."""
    columns = table.layout.matches.columns.get(name, [])
    texts = [tidy(text) for i in columns[:1] for text in table.layout.headers[i]]
    label = tidy(table.layout.sheet.wordings.get(columns[0], "")) if columns else ""
    phrases = [text for text in texts if _count_words(text) > 1 and not text.startswith("{")]
    return label or max(phrases, key=len, default="")


def _count_words(text: str) -> int:
    """A legend in brackets, as in "Q1 (1 = yes, 2 = no)", does not word a question."""
    return sum(bool(_WORD.search(word)) for word in _IN_BRACKETS.sub("", text).split())


def _header(table: Table, question: Question) -> str:
    """The header of one box, or of one of several counted columns, does not word the whole question."""
    matches = table.layout.matches
    is_one_of_several = question.counted_cells or question.column in matches.ticks
    return "" if is_one_of_several else header_in_words(table, question.column)


def _usual_spellings(tables: Sequence[Table], question: Question) -> dict[str, list[str]]:
    """For each choice of a built-in field, by its name, the words that the files have for it."""
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for table in tables:
        for position, text, count in _cells_by_choice(table, question):
            counts[position][text] += count
    fewest = _FEWEST_IF_TYPED if question.kind is Kind.SEVERAL else 1
    spellings = {}
    for position, texts in sorted(counts.items()):
        by_key: Counter[str] = Counter()
        commonest: dict[str, str] = {}
        for text, count in texts.most_common():
            by_key[key(text)] += count
            commonest.setdefault(key(text), text)
        enough = max(fewest, _USUAL_SHARE * texts.total())
        if usual := [commonest[word] for word, count in by_key.most_common() if word and count >= enough]:
            spellings[question.choices.names[position]] = usual
    return spellings


def _cells_by_choice(table: Table, question: Question) -> Iterator[tuple[int, str, int]]:
    """Yield a choice's position, a cell that was read as it, and its count. A bare code gives no text."""
    if question.kind is Kind.NUMBER or question.column in table.layout.matches.ticks:
        return
    rows = table.kept[:: len(table.kept) // _ROWS_SAMPLED + 1]
    cells, answers = table.text(question.column).cat, table.answers[question.column][rows]
    codes = cells.codes.to_numpy()[rows]
    for position in range(len(question.choices.names)):
        if position == question.choices.unlisted:
            continue
        is_the_answer = answers == (1 << position if question.kind is Kind.SEVERAL else position)
        for code, count in zip(*np.unique(codes[is_the_answer], return_counts=True), strict=True):
            text = shown(split_code(str(cells.categories[code]))[1] or "", table.names)
            yield position, "" if text == WITHHELD else text, int(count)
