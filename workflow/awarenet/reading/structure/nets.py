"""Lists of nets that lack a table of their own or a table of households, and are given one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.errors import InputError
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import ATTRIBUTES, COUNTS, DESIGN, OF_A_NET
from awarenet.reading.files.sheet import Sheet, categorical, recode, where
from awarenet.reading.layout.header_rows import HeaderRows
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import BY_QUESTIONNAIRE, BY_SETTINGS, Matches
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.layout.tools import Tool
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import AREA, HOUSEHOLD, IGNORE, KEEP, LINK
from awarenet.reading.structure.profile import Profile
from awarenet.settings import Holds, file_setting

Slots = Mapping[int, int]  # This maps a net's number to its column.


def is_only_of_nets(table: Profile, config: ReaderConfig) -> bool:
    """Whether the settings say so, or the only built-in fields in the table are those of a net."""
    fields = {name for name in table.questions if config.questions[name].is_field}
    return table.stated is Holds.NETS or (not table.stated and bool(fields) and fields <= OF_A_NET)


def with_implied_households(tables: Sequence[Profile], config: ReaderConfig) -> list[Layout]:
    """A household's first net stands for the household, and gives its place and design."""
    households, nets = [], []
    for table in tables:
        layout = table.layout
        key = table.stated_key or layout.matches.columns.get(HOUSEHOLD)
        if not key:
            hint = f"Name that column in survey.yaml: {file_setting(table.name, 'holds: nets, key: ___')}"
            raise InputError(table.name, "it lists nets, and no column was found for the household of each.", hint)
        layout.matches.add(LINK, key, BY_NAME)
        households.append(_first_rows(table, key, [], "only the households that have a net in this list are known"))
        nets.append(replace(layout, holds=Holds.NETS, evidence="its questions are about nets", parent=households[-1]))
    return [*households, *nets]


def as_households_and_members(table: Profile, key: Sequence[int]) -> tuple[Layout, Layout]:
    """A household's first member stands for the household, to which its nets can then belong."""
    layout, of_households = table.layout, [*COUNTS, "has_net"]
    households = _first_rows(table, key, of_households, "the rows of its members give its households")
    for name in of_households:
        layout.matches.remove(name)
    return households, replace(
        layout, holds=Holds.MEMBERS, evidence="each household has several rows", parent=households
    )


def _first_rows(table: Profile, key: Sequence[int], questions: Sequence[str], evidence: str) -> Layout:
    layout = table.layout
    keys = pd.DataFrame({i: table.values(i).codes for i in key})
    later_rows = pd.Index(table.rows[keys.duplicated().to_numpy()])
    sheet = replace(layout.sheet, load=lambda columns: layout.sheet.load(columns).drop(index=later_rows))
    roles = [
        role
        for role in layout.matches.columns
        if role in (*ATTRIBUTES, *DESIGN, *questions, LINK) or role.startswith((KEEP, AREA))
    ]
    matches = Matches()
    for role in (role for role in roles if role not in ("id", "sex", "age")):
        matches.add(role, layout.matches.columns[role], layout.matches.how[role])
    return replace(
        layout, sheet=sheet, matches=matches, tool=Tool(), holds=Holds.HOUSEHOLDS, evidence=evidence, is_derived=True
    )


def nets_in_columns(households: Layout, config: ReaderConfig) -> Layout | None:
    """Make a list from numbered columns such as hml21_1 and hml21_2. Each net has the number of its household's row."""
    named, index = config.named_for(households.sheet), HeaderIndex(households.headers)

    def slots_of(question: Question) -> Slots:
        stems = named.get(question.column) or question.headers or [question.name]
        columns = [] if list(stems) == [IGNORE] else index.numbered(stems)
        return {int(re.findall(r"\d+", households.headers[i][0])[-1]): i for i in columns}

    found = {
        name: slots
        for name in sorted(OF_A_NET & config.questions.keys())
        if (slots := slots_of(config.questions[name]))
    }
    if not found or (found.keys() == {"net_treated"} and "nets" in households.matches.columns):
        return None
    numbers = {number for slots in found.values() for number in slots}
    for name, question in config.questions.items():
        is_own = not question.is_field and question.kind is not Kind.SEVERAL and name not in households.matches.columns
        if is_own and (slots := slots_of(question)) and slots.keys() <= numbers:
            found[name] = slots
    return _long_layout(households, found, named)


def _long_layout(households: Layout, found: Mapping[str, Slots], named: Mapping[str, object]) -> Layout | None:
    source = households.sheet
    # The households' own columns are loaded too, since each pass over a large file is slow.
    wanted = {
        i
        for columns in [*households.matches.columns.values(), *(each.values() for each in found.values())]
        for i in columns
    }
    cells = source.load(sorted(wanted)).iloc[households.rows.first_data :]
    found = {
        name: slots for name, slots in found.items() if any(where(cells[i], str.strip).any() for i in slots.values())
    }
    if not found:
        return None
    numbers = sorted({number for slots in found.values() for number in slots})
    stacked = {place: _stacked(source, cells, slots, numbers) for place, slots in enumerate(found.values())}
    long = pd.DataFrame({place: column for place, (column, _) in stacked.items()}, np.tile(cells.index, len(numbers)))
    long = long[np.any([where(long[place], str.strip) for place in stacked], axis=0)].sort_index(kind="stable")

    stems = [re.sub(r"[\W_]\d+$", "", households.headers[min(slots.values())][0].strip()) for slots in found.values()]
    labels = {place: own for place, (_, own) in stacked.items()}
    sheet = Sheet(
        source.file,
        long.head().to_numpy(object).tolist(),
        lambda columns: long[list(columns)],
        source.tab,
        labels=labels,
    )
    matches = Matches()
    for place, name in enumerate(found):
        matches.add(name, [place], BY_SETTINGS if name in named else BY_QUESTIONNAIRE)
    rows = HeaderRows([[stem, ""] for stem in stems], first_data=0)
    evidence = (
        f"its numbered columns, such as '{households.headers[min(next(iter(found.values())).values())][0]}', list nets"
    )
    return Layout(sheet, rows, matches, Tool(), holds=Holds.NETS, evidence=evidence, parent=households, is_derived=True)


def _stacked(
    source: Sheet, cells: pd.DataFrame, slots: Slots, numbers: Sequence[int]
) -> tuple[pd.Categorical, dict[str, str]]:
    """Put one question's columns below one another. If their codes mean different things, use the labels instead."""
    labels = {i: source.labels.get(i, {}) for i in slots.values()}
    merged = {code: label for each in labels.values() for code, label in each.items()}
    codes_agree = all(each.items() <= merged.items() for each in labels.values())

    def of_net(number: int) -> pd.Series:
        if number not in slots:
            return pd.Series("", cells.index)
        own = {} if codes_agree else labels[slots[number]]
        return recode(cells[slots[number]], lambda cell: own.get(cell.strip(), cell))

    return categorical(
        np.concatenate([of_net(number).to_numpy(object) for number in numbers])
    ), merged if codes_agree else {}
