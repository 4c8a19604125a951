"""Recognise the columns in which people typed their own words, even if some of those texts recur."""

import re

from awarenet.drafting.columns import Column
from awarenet.drafting.screening import answer_texts, is_usual_answer
from awarenet.questionnaire.vocabulary import NO_ANSWER, is_other
from awarenet.reading.answers.select_all import tick_state
from awarenet.reading.files.sheet import where
from awarenet.text import key, number, words

_COMMENT = r"(comments?|commentaires?|comentarios?|cmnts?|cmts?|remarks?|remarques?|notes|suggestions?|feedback)"
_SPECIFY = r"(specify|specified|precise[rz]|especifi(que|car))"
_OTHER = r"(others?|oth|othr|autres?|outr[oa]s?)"
_ALWAYS_TYPED = re.compile(
    rf"(?<!\bbank )({_COMMENT}|\b(note|txt|verbatim)|free ?text|open ?ended)( \d+)*$"
    rf"|^(comments|commentaires|remarks|notes|suggestions)\b|\b(any|other|additional|further|final) {_COMMENT}\b"
    rf"|^(general |other )?(observations|observacoes)$|\bown words\b|\banything else\b.*\b(add|say|tell|share)\b"
    rf"|^(\w*\d\w* )*(please )?({_SPECIFY}|explain|describe)( why| your answer)?$"
    rf"|^(\w*\d\w* )*((if|si|se) {_OTHER}\b|{_OTHER}\b.*\b{_SPECIFY}|(please )?{_SPECIFY} (the )?{_OTHER}\b)"
)
# A header without spaces is a short name, in which words may be abbreviated and run together.
_TYPED_NAME = re.compile(
    rf"{_SPECIFY}|spfy|spcfy|(?<!m)(?<!\bb)(?<!br)(?<!\ban)other( \d+)*$|\b{_OTHER}( \d+)*$"
    rf"|\w{{3}}(othr|autres?)$|\b{_OTHER} ?(sp|spec|text|desc)\b|(\b|\d)(text|explain)$"
)
# These also head closed questions, such as "Other sources of news" and "Job (if other, specify)", which all answer.
_TYPED_IF_SPARSE = re.compile(rf"\b{_OTHER}\b.*\b{_SPECIFY}|\b{_OTHER}$")
_SPARSE_NAME = re.compile(r"\b(oth|autre|outro)|((?<!\bb)(?<!cl)(?<!o)oth|spec|\bsp)$")


def has_header_of_typed_text(column: Column) -> bool:
    is_sparse = where(column.cells, str.strip).sum() <= len(column.cells) / 2
    has_labelled_choices = bool(column.labels) and not is_sparse
    for text in column.texts:
        said = " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))
        if _ALWAYS_TYPED.search(said) or (is_sparse and _TYPED_IF_SPARSE.search(said)):
            return True
        is_typed_name = _TYPED_NAME.search(said) or (is_sparse and _SPARSE_NAME.search(said))
        if " " not in text and is_typed_name and not has_labelled_choices:
            return True
    return False


def is_typed_text(column: Column, before: Column | None) -> bool:
    """`before` is the column to its left."""
    if all(is_usual_answer(text) or number(text) is not None for text in answer_texts(column)):
        return False
    if has_header_of_typed_text(column):
        return True
    return before is not None and (key(column.header) == f"{key(before.header)}other" or _follows_other(column, before))


def _follows_other(column: Column, before: Column) -> bool:
    """Whether the column is filled in only where the answer before it is "Other", whatever its header says."""
    if before.table != column.table or len(before.cells) != len(column.cells):
        return False
    is_box_for_other = any(is_other(re.split(r"[/_\[:=]", text)[-1]) for text in before.texts)

    def says_other(cell: str) -> bool:
        text = before.labels.get(cell.strip(), cell)
        return bool(is_box_for_other and tick_state(text)) or any(map(is_other, re.split("[,;]", text)))

    is_filled = where(column.cells, lambda cell: key(cell) not in NO_ANSWER)
    chose_other = where(before.cells, says_other)
    return bool(is_filled.any() and not chose_other.all() and chose_other[is_filled].mean() >= 0.9)
