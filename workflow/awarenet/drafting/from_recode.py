"""Draft the standard variables of a women's or children's recode: the design, the groups and net use."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from awarenet.drafting.columns import Column, read_columns
from awarenet.drafting.drafter import Drafter
from awarenet.drafting.entries import Draft, Entry, Reason
from awarenet.drafting.from_values import from_column
from awarenet.drafting.recode_population import Columns, Population, children_in, women_in
from awarenet.drafting.recodes import OTHER_SUBJECTS, STANDARD, Recode, is_drafted
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.files.contents import Contents
from awarenet.reading.files.sheet import where
from awarenet.settings import SurveySettings
from awarenet.text import key, number, words

_WITHOUT = {
    "weight": "No sampling weight ({}) is given for every row, so all shares and means are unweighted.",
    "cluster": "No cluster ({}) is given for every row, so the confidence intervals may be too narrow.",
}
_OF_THE_MOTHER = (
    "Each row is a child. An answer of a mother or a household counts once for each child, so its share is a share of "
    "children. For shares of women, use the women's recode."
)


def from_recode(recode: Recode, contents: Contents, settings: SurveySettings) -> Draft:
    sheet, left_out = recode.narrowed()
    columns, _ = read_columns([sheet], settings)
    filled = {column.texts[0].lower(): column for column in columns if column.counts}
    standard = [entry for entry in _standard_entries(filled, recode) if entry.name not in settings.columns]
    drafted, others = _further_questions(columns, standard, recode)
    drafter = Drafter(drafted, contents, settings)
    drafter.add_entries(standard)
    drafter.add_other_columns()
    draft = drafter.finished(suggests_fields=False)  # The other questions on nets are about a net of any kind.
    for reason, headers in [*others.items(), *left_out.items()]:
        draft.left_out[reason] += headers
    population = children_in(filled) if recode.is_of_children else women_in(filled)
    names = {*settings.columns, *(entry.name for entry in standard)}
    return replace(
        draft,
        sources=[sheet.name],
        entries=[_among(population, entry) if entry.is_question else entry for entry in draft.entries],
        target_population=population.wording,
        groups=[entry.name for entry in standard if entry.name in STANDARD["groups"]],
        notes=[*_notes(recode, filled, names, population.wording), *population.notes],
    )


def _among(population: Population, entry: Entry) -> Entry:
    return replace(entry, among=population.among, among_label=population.among_label)


def _further_questions(
    columns: Sequence[Column], standard: Sequence[Entry], recode: Recode
) -> tuple[list[Column], dict[Reason, list[str]]]:
    """Return the other columns that are drafted, and the headers of the rest by the reason for leaving them out."""
    used = {header for entry in standard for header in (entry.header, *entry.more_headers)}
    drafted, left_out = [], defaultdict(list)
    for column in (column for column in columns if column.header not in used):
        if recode.is_of_children and column.texts[0].lower() == STANDARD["women"]["net_use"]:
            left_out["the mother's own net use"].append(column.header)
        elif is_drafted(column.texts[0], column.wording):
            drafted.append(column)
        else:
            left_out[OTHER_SUBJECTS].append(column.header)
    return drafted, left_out


def _notes(recode: Recode, columns: Columns, names: set[str], who: str) -> Iterator[str]:
    rows = "children" if recode.is_of_children else "women"
    yield f"{recode.sheet.name} was read as a DHS or MIS {rows}'s recode, whose rows are {who}."
    if recode.is_of_children:
        yield _OF_THE_MOTHER
    for name, text in _WITHOUT.items():
        if name not in names:
            yield text.format(STANDARD["design"][name][0][0])
    if "net_use" not in names:
        yield f"The file does not give the use of a treated net in {STANDARD[rows]['net_use']}, so there is no net use."
    if (survey := columns.get(STANDARD["survey"])) and len(survey.counts) > 1:
        yield f"{survey.header} names more than one survey, and their weights cannot be pooled. Choose one with `keep`."


def _standard_entries(columns: Columns, recode: Recode) -> Iterator[Entry]:
    of_rows = STANDARD["children" if recode.is_of_children else "women"]
    yield from _design(columns)
    for name, header in (("region", STANDARD["region"]), ("age", of_rows["years"])):
        if header in columns:
            yield Entry(name, None, columns[header].header)
    if sex := columns.get(of_rows.get("sex", "")):
        has_bare_codes = not sex.labels and bool(sex.numbers)
        yield Entry("sex", None, sex.header, answers=STANDARD["sexes"] if has_bare_codes else {})
    if (use := columns.get(of_rows["net_use"])) and (meanings := _meanings_of_net_use(use)):
        yield Entry("net_use", None, use.header, STANDARD["net_use"]["wording"], meanings)
    for name, described in (STANDARD["groups"] | STANDARD["questions"]).items():
        if (column := columns.get(described["header"])) and (entry := _question(name, column, described)):
            wording = described.get("of_a_child") if recode.is_of_children else None
            yield replace(entry, wording=wording or described["wording"])


def _design(columns: Columns) -> Iterator[Entry]:
    for name, options in STANDARD["design"].items():
        usable = [
            option for option in options if all(each in columns and _is_complete(columns[each]) for each in option)
        ]
        # Some files fill an unused column with zeros.
        varying = [option for option in usable if name == "weight" or any(len(columns[x].counts) > 1 for x in option)]
        if varying:
            first, *more = (columns[each].header for each in varying[0])
            yield Entry(name, None, first, more_headers=tuple(more))


def _is_complete(column: Column) -> bool:
    def is_missing(cell: str) -> bool:
        text = column.labels.get(cell.strip(), cell)
        return cell in column.declared_missing or (number(text) is None and key(text) in NO_ANSWER)

    return not where(column.cells, is_missing).any()


def _question(name: str, column: Column, described: Mapping[str, Any]) -> Entry | None:
    """Use the file's own labels, and the standard ones only if it has bare codes that all fit."""
    codes = {**described["answers"], STANDARD["missing_code"]: MISSING}
    if not column.labels and set(map(key, column.answers)) <= codes.keys():
        return Entry(name, Kind.ONE, column.header, answers=codes)
    entry = from_column(name, column, frozenset())
    if not isinstance(entry, Entry) or entry.kind is not Kind.ONE:
        return None
    is_bare_missing_code = entry.answers.get(STANDARD["missing_code"]) == STANDARD["missing_code"]
    return (
        replace(entry, answers=entry.answers | {STANDARD["missing_code"]: MISSING}) if is_bare_missing_code else entry
    )


def _meanings_of_net_use(column: Column) -> dict[str, str]:
    """Return what each cell means for the use of a treated net. Return nothing unless every cell is understood."""
    usual: dict[str, str] = STANDARD["net_use"]["codes"]
    texts = column.labels | {cell: cell for cell in column.counts if number(cell) is None}
    found = {cell: meaning for cell, text in texts.items() if (meaning := _meaning_of_label(text))}
    # A code without a label has its standard meaning, unless the labels show that the file has other codes.
    is_standard = all(usual.get(code, MISSING) == found.get(code) for code in column.labels)
    bare = {code: meaning for code, meaning in usual.items() if is_standard or meaning == MISSING}
    if any(number(cell) is not None for cell in column.counts):
        found = {code: meaning for code, meaning in bare.items() if code not in column.labels} | found
    is_understood = all(cell in found or key(cell) in found for cell in column.answers)
    return dict(sorted(found.items())) if is_understood else {}


def _meaning_of_label(label: str) -> str | None:
    if key(label) in NO_ANSWER:
        return MISSING
    said = " ".join(words(label))
    return next(
        (meaning for pattern, meaning in STANDARD["net_use"]["labels"].items() if re.search(pattern, said)), None
    )
