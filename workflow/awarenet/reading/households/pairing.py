"""Find the tables that list members, and the table of households that each belongs to."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

import pandas as pd

from awarenet.reading.files.sheet import Sheet, recode
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Instructions
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import BY_QUESTIONNAIRE, BY_SETTINGS
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.sheet_layout import Layout, layout_without_questions
from awarenet.reading.roles import HOUSEHOLD, LINK
from awarenet.text import key, spelling

NOT_A_ROSTER = "a repeat group that adds no question to its parent table"
_MOSTLY = 0.8


def with_rosters(
    layouts: Sequence[Layout], others: Sequence[Sheet], instructions: Instructions, findings: Findings
) -> list[Layout]:
    """Households first. `others` are the sheets without a question, which may still be the table of households."""
    if len(layouts) + len(others) < 2 and not any(layout.tool.parent_keys for layout in layouts):
        return list(layouts)
    bare = [layout_without_questions(sheet, instructions.matcher, instructions.named_for(sheet)) for sheet in others]
    heads, rosters = [layout for layout in layouts if not layout.tool.parent_keys], []
    for layout in layouts:
        candidates = [
            other for other in [*heads, *bare] if other is not layout and _adds_questions(layout, other, instructions)
        ]
        links = (_link(layout, other) for other in sorted(candidates, key=lambda other: -_likeness(layout, other)))
        if link := next(filter(None, links), None):
            rosters.append((layout, *link))
        elif layout.tool.parent_keys:
            findings.skip(layout.sheet.name, NOT_A_ROSTER)
    rosters = _one_repeat_group_each(rosters, instructions, findings)
    for roster, parent, own_columns, parents_columns in rosters:
        roster.matches.add(LINK, own_columns, BY_NAME)
        parent.matches.add(LINK, parents_columns, BY_NAME)
        heads = [each for each in heads if each is not roster] + [parent] * (parent in bare and parent not in heads)
        findings.take_back_skip(parent.sheet.name)
    return [*heads, *(replace(roster, parent=parent) for roster, parent, *_ in rosters)]


_Pair = tuple[Layout, Layout, list[int], list[int]]


def _questions(layout: Layout, instructions: Instructions) -> set[str]:
    return instructions.questions.keys() & layout.matches.columns.keys()


def _adds_questions(members: Layout, households: Layout, instructions: Instructions) -> bool:
    """Tables that share a question on use are parts of one survey of people, whatever else they share."""
    own, theirs = _questions(members, instructions), _questions(households, instructions)
    return bool(own - theirs) and (
        bool(members.tool.parent_keys) or not {"net_use", *instructions.questionnaire.awareness} & own & theirs
    )


def _likeness(one: Layout, other: Layout) -> float:
    """Of several downloads, a repeat table belongs to the one whose file is named most like its own."""
    return SequenceMatcher(None, one.sheet.file, other.sheet.file).ratio()


def _link(members: Layout, households: Layout) -> tuple[Layout, list[int], list[int]] | None:
    """The households' table, and the columns of each table that hold a household's key."""
    if members.tool.parent_keys:
        own, theirs = (
            each.rows.column_of(name)
            for each, name in zip((members, households), members.tool.parent_keys, strict=True)
        )
        return None if own is None or theirs is None else (households, [own], [theirs])
    named = [each.matches.columns.get(HOUSEHOLD) for each in (members, households)]
    stated = all(each.matches.how.get(HOUSEHOLD) in (BY_SETTINGS, BY_QUESTIONNAIRE) for each in (members, households))
    if stated and named[0] and named[1]:
        has_persons_question = not {"net_use", "stayed"}.isdisjoint(members.matches.columns)
        if has_persons_question and "nets" in households.matches.columns:
            return households, named[0], named[1]  # which spares a pass over what may be a very large file
        if not has_persons_question and "nets" in members.matches.columns:
            return None
    index = HeaderIndex(households.headers)
    shared = [(i, index.find([texts[0]])[:1]) for i, texts in enumerate(members.headers[:30]) if key(texts[0])]
    usual = [(named[0], named[1] or households.matches.columns.get("id"))]
    for own_columns, their_columns in [*usual, *(([i], found) for i, found in shared)]:
        if own_columns and their_columns and _is_key(_keys(members, own_columns), _keys(households, their_columns)):
            return households, own_columns, their_columns
    return None


def _keys(layout: Layout, columns: list[int]) -> pd.DataFrame:
    cells = layout.sheet.load(columns).iloc[layout.rows.first_data :]
    keys = pd.DataFrame({i: recode(cells[column], spelling).astype(object) for i, column in enumerate(columns)})
    return keys[(keys != "").all(axis=1)]


def _is_key(members: pd.DataFrame, households: pd.DataFrame) -> bool:
    """It tells the households apart, and recurs among the members, nearly all of whom it places."""
    if members.shape[1] != households.shape[1] or len(households) < 2 or not len(members):
        return False
    own, theirs = pd.MultiIndex.from_frame(members), pd.MultiIndex.from_frame(households)
    return bool(
        theirs.duplicated().mean() < 1 - _MOSTLY
        and own.duplicated().mean() > 0.1
        and own.isin(theirs).mean() >= _MOSTLY
    )


def _one_repeat_group_each(pairs: list[_Pair], instructions: Instructions, findings: Findings) -> list[_Pair]:
    """A form may also repeat over nets or visits. The members are those who are asked about use, or asked most."""

    def rank(pair: _Pair) -> tuple[bool, int]:
        asked = _questions(pair[0], instructions)
        return "net_use" in asked, len(asked)

    members = _questions(max(pairs, key=rank)[0], instructions) if pairs else set()
    for roster, *_ in pairs:
        if members.isdisjoint(_questions(roster, instructions)):
            findings.skip(roster.sheet.name, "a second repeat group")
            findings.warn(
                "only one list of members can be read, so this one was left out.", "Join the two.", roster.sheet.name
            )
    return [pair for pair in pairs if not members.isdisjoint(_questions(pair[0], instructions))]
