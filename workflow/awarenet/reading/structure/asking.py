"""The validation error that asks what a table holds, where the evidence does not decide."""

import json
from collections.abc import Sequence

from awarenet.reading.decisions import Decision, UndecidedError, leaving_out, option
from awarenet.reading.roles import TO_FILL_IN
from awarenet.reading.structure.profile import Profile
from awarenet.settings import Holds, file_setting

_MEANINGS = {
    Holds.RESPONDENTS: "other people, who are counted as more respondents",
    Holds.HOUSEHOLDS: "a row for each household",
    Holds.MEMBERS: "a row for each member of a household",
    Holds.NETS: "a row for each net",
    Holds.MORE_QUESTIONS: "more questions for the same people, paired by `key` or else by the order of the rows",
}


def what_does_it_hold(
    table: Profile, evidence: str, possible: Sequence[Holds], instead_of: Profile | None = None
) -> UndecidedError:
    """`instead_of` is a table of the same people, which the user may prefer to leave out."""
    options = [option(f"It holds {_MEANINGS[each]}", ("files", table.name, "holds"), each.value) for each in possible]
    options += [leaving_out(each.name) for each in (table, instead_of) if each]
    lines = ["Say what it holds in survey.yaml:", *(f"  holds: {each} means {_MEANINGS[each]}." for each in possible)]
    if {Holds.MEMBERS, Holds.NETS} & set(possible):
        lines.append("  Beside members or nets, `key` names the column that identifies the household.")
    lines.append("If it is a copy or a working sheet, write skip: true in place of `holds`.")
    if instead_of:
        lines.append(f"To use it in place of the other table, write {file_setting(instead_of.name, 'skip: true')}")
    lines.append(f"\nfiles:\n  {json.dumps(table.name, ensure_ascii=False)}:\n    holds: {TO_FILL_IN}")
    decision = Decision(f"What does {table.name} hold?", tuple(options))
    return UndecidedError(
        table.name, f"it is not clear what this table holds: {evidence}.", "\n".join(lines), [decision]
    )
