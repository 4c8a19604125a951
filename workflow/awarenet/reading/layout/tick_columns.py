"""Find the columns of a select-all question that is exported with one column for each choice."""

import re
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from statistics import median

from awarenet.questionnaire.choices import Choices
from awarenet.reading.layout.headers import endings
from awarenet.text import spelling, tidy, words

# This maps each column to the position of its choice. A column such as "second mention", whose cells name the
# choice, maps to None.
Ticks = dict[int, int | None]
Headers = Sequence[Sequence[str]]
_JOINT = re.compile(r"[\s/_.:|–\[(-]+(?:(?:selected )?choice\s*[=–-]\s*)?", re.IGNORECASE)


def after_stem(text: str, stem: str) -> str | None:
    """Return the text after a question's header. For `group/signs/fever` and the stem `signs`, that is `fever`."""
    text, stem = tidy(text), tidy(stem).lower()
    at = text.lower().find(stem) if stem else -1
    if at < 0 or (at and text[at - 1] not in "/-:."):
        return None
    joint = _JOINT.match(text, at + len(stem))
    if not joint:
        return None
    suffix = text[joint.end() :]
    if "[" in joint[0]:
        return suffix.removesuffix("]")
    if "(" in joint[0]:
        return suffix.removesuffix(")")
    return suffix


def find_ticks(
    headers: Headers, choices: Choices, stems: Sequence[str], summary: Sequence[int], taken: Container[int]
) -> Ticks:
    """Try each way in which tools head these columns, starting with the surest.

    `stems` are the question's possible headers. `summary` lists the columns whose header is just one of those.
    """
    lettered = find_lettered_ticks(headers, choices, stems, summary)
    if lettered and not _has_named_ticks(headers, choices, stems):
        return lettered
    suffixes = {i: _suffixes(texts, stems) for i, texts in enumerate(headers) if i not in taken}
    if ticks := _headed_by_question_and_choice(headers, choices, suffixes, summary):
        return ticks
    by_choice = _headed_by_choice_alone(headers, choices, [i for i in suffixes if i not in summary])
    if summary:
        return _run_after(summary[-1], by_choice)
    if len(set(by_choice.values())) > max(len(choices.labels) / 2, 1):
        return _nearest_of_each(by_choice)
    # The last possibility is numbered mentions, such as signs_1 and signs_2.
    return {i: None for i, texts in suffixes.items() if any(text.isdigit() for text in texts)}


def _has_named_ticks(headers: Headers, choices: Choices, stems: Sequence[str]) -> bool:
    """Whether some columns are named like `q5/a`. Labels do not count, as two questions may have the same ones."""
    starts = tuple(stem.lower() for stem in stems)
    names = (texts[:1] for texts in headers if texts and any(start in texts[0].lower() for start in starts))
    return sum(_answer(choices, _suffixes(name, stems)) is not None for name in names) > 1


def letters_after(name: str, stem: str) -> str | None:
    """Return the one or two letters that follow the stem in a name such as `s704a`."""
    letters = name[len(stem) :]
    are_letters = len(letters) <= 2 and letters.isascii() and letters.isalpha()
    return letters if are_letters and name[: len(stem)].lower() == stem.lower() else None


def find_lettered_ticks(headers: Headers, choices: Choices, stems: Sequence[str], summary: Sequence[int]) -> Ticks:
    """Find the columns that are named by the stem and a letter, as in DHS and MICS files.

    The letters are the answers' codes. If the questionnaire lists no letters, the end of each label names its answer.
    """
    names = {i: texts[0].strip() for i, texts in enumerate(headers) if texts}
    letters = {i: found for stem in stems for i, name in names.items() if (found := letters_after(name, stem))}
    codes = {**choices.by_label, **choices.written}
    by_letter = {i: codes[each.lower()] for i, each in letters.items() if codes.get(each.lower(), -1) >= 0}
    # A column with two letters, such as s504aa, may begin another question. It counts only if its letters are listed.
    labelled = {i: _answer_that_ends(headers[i], choices) for i, each in letters.items() if len(each) == 1}
    by_label = {i: answer for i, answer in labelled.items() if answer is not None}
    ticks: Ticks = dict(by_letter) if len(by_letter) > 1 or not by_label else _nearest_of_each(by_label)
    # Beside a list of answers in q5, the columns q5a and q5b are usually further questions.
    has_list = any(not is_a_lettered_box(headers, i) for i in summary)
    if len(ticks) < 2 or (has_list and len(by_label.keys() & ticks.keys()) < 2):
        return {}
    return ticks


def is_a_lettered_box(headers: Headers, column: int) -> bool:
    """Whether a column such as s504a lies beside s504b, and is also the stem of columns such as s504aa and s504ab."""
    name = headers[column][0].strip()
    if not re.fullmatch(r".*\d[A-Za-z]", name):
        return False
    names = [texts[0].strip() for texts in headers if texts]
    siblings, longer = (sum(len(letters_after(each, stem) or "") == 1 for each in names) for stem in (name[:-1], name))
    return siblings > 1 and longer > 1


def _answer_that_ends(texts: Sequence[str], choices: Choices) -> int | None:
    """Find the longest answer with which a column's variable label ends."""
    said = words(texts[-1]) if len(texts) > 1 else []
    labels = {tuple(words(label)): i for i, label in enumerate(choices.labels) if len(label) > 1}
    return next((labels[ending] for i in range(len(said)) if (ending := tuple(said[i:])) in labels), None)


def _suffixes(texts: Sequence[str], stems: Sequence[str]) -> list[str]:
    return [suffix for text in texts if text for stem in stems if (suffix := after_stem(text, stem))]


def _headed_by_question_and_choice(
    headers: Headers, choices: Choices, suffixes: Mapping[int, list[str]], summary: Sequence[int]
) -> Ticks:
    ticks: Ticks = {}
    for i, after_question in suffixes.items():
        repeats_the_header = i in summary and len(summary) > 1
        if after_question or repeats_the_header:
            # The choice may also be in a second header row, or in the variable label.
            lower = [ending for text in headers[i][1:] if text for ending in endings(text)]
            if (answer := _answer(choices, [*reversed(after_question), *lower])) is not None:
                ticks[i] = answer
    return ticks


def _headed_by_choice_alone(headers: Headers, choices: Choices, columns: Sequence[int]) -> dict[int, int]:
    return {i: answer for i in columns if (answer := _answer(choices, headers[i])) is not None}


def _run_after(summary_column: int, by_choice: Mapping[int, int]) -> Ticks:
    """Take the columns of choices that directly follow the question's own column, if there are at least two."""
    ticks: Ticks = {}
    column = summary_column + 1
    while column in by_choice:
        ticks[column] = by_choice[column]
        column += 1
    return ticks if len(ticks) > 1 else {}


def _answer(choices: Choices, texts: Sequence[str]) -> int | None:
    # Codes are tried before labels, because headers use codes more often. This matters if both are numbers.
    found = (choices.written.get(spelling(text), choices.find(text)) for text in texts if text.strip())
    return next((answer for answer in found if answer is not None and answer >= 0), None)


def _nearest_of_each(by_choice: Mapping[int, int]) -> Ticks:
    """Keep for each choice the column nearest to the others, as two questions may each have a column called Other."""
    columns_of = defaultdict(list)
    for i, answer in by_choice.items():
        columns_of[answer].append(i)
    unambiguous = [columns[0] for columns in columns_of.values() if len(columns) == 1]
    middle = median(unambiguous or by_choice)
    return {min(columns, key=lambda i: abs(i - middle)): answer for answer, columns in columns_of.items()}
