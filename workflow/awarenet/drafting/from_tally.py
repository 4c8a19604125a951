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
    counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for sheet in sheets:
        position, columns = tally_header(sheet) or (0, [])
        name = ""
        for text, answer, count in sheet.load(columns)[columns].to_numpy()[position + 1 :]:
            name = tidy(text) if text.strip() and key(text) != "total" else name
            if count.strip() and "total" not in (key(text), key(answer)):
                counts[RESPONDENTS if key(name) in (RESPONDENTS, "totalrespondents", "n") else name][tidy(answer)] += (
                    number(count) or 0
                )
    respondents = sum(counts.pop(RESPONDENTS, {}).values())
    if STOPPED in counts:
        counts.setdefault("had_net", {})
    for name, by_answer in counts.items():
        answers = {each: each for each in by_answer if label_or_missing(each) != MISSING and key(each) != RESPONDENTS}
        if name in FIELDS:
            yield Entry(name, None)
        elif answers and name not in JOINT_COUNTS:
            kind = Kind.SEVERAL if sum(by_answer[each] for each in answers) > respondents else Kind.ONE
            yield Entry(name.replace("=", " "), kind, name, name, answers)
