"""Draft the questions that a tally counts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from awarenet.drafting.entries import Entry
from awarenet.drafting.from_values import label_or_missing
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.tallies.counts import JOINT_COUNTS, RESPONDENTS, STOPPED, tally_header
from awarenet.text import key, number, tidy


def from_tallies(sheets: Sequence[Sheet]) -> Iterator[Entry]:
    counts = _counts_by_question(sheets)
    respondents = sum(counts.pop(RESPONDENTS, {}).values())
    if STOPPED in counts:
        counts.setdefault("had_net", {})
    for name, by_answer in counts.items():
        answers = {each: each for each in by_answer if label_or_missing(each) != MISSING and key(each) != RESPONDENTS}
        if name in FIELDS:
            yield Entry(name, None)
        elif answers and name not in JOINT_COUNTS:
            is_select_all = sum(by_answer[each] for each in answers) > respondents
            yield Entry(name.replace("=", " "), Kind.SEVERAL if is_select_all else Kind.ONE, name, name, answers)


def _counts_by_question(sheets: Sequence[Sheet]) -> dict[str, dict[str, float]]:
    """Sum the count of each answer to each question over all the sheets."""
    counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for sheet in sheets:
        for question, answer, count in _counted_rows(sheet):
            is_sample_size = key(question) in (RESPONDENTS, "totalrespondents", "n")
            counts[RESPONDENTS if is_sample_size else question][answer] += count
    return counts


def _counted_rows(sheet: Sheet) -> Iterator[tuple[str, str, float]]:
    """Yield each row's question, answer and count, except for totals. A blank question repeats the one above it."""
    position, columns = tally_header(sheet) or (0, [])
    question = ""
    for text, answer, count in sheet.load(columns)[columns].to_numpy()[position + 1 :]:
        if text.strip() and key(text) != "total":
            question = tidy(text)
        if count.strip() and "total" not in (key(text), key(answer)):
            yield question, tidy(answer), number(count) or 0
