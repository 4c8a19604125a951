"""Rows read = rows kept + rows set aside, each with its reason."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from awarenet.questionnaire.questions import DESIGN, DETAILS
from awarenet.reading.answers.table import Table
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Plan

NO_ANSWERS = "no answers"


def kind_of(reason: str) -> str:
    return re.sub(r"^(a duplicate) of .*|^(dropped by \S+), .*", r"\1\2", reason)


def account(tables: Sequence[Table], plan: Plan, findings: Findings) -> dict[str, Any]:
    """Rows read, kept and set aside, and which column became which field."""
    reasons: Counter[str] = Counter()
    files: list[dict[str, Any]] = []
    columns = []
    for table in tables:
        aside = ~table.counted
        reasons.update(map(kind_of, table.reason[aside]) if aside.any() else [])
        findings.rows(table.name, table.rows[aside], table.reason[aside], "set aside")
        files.append(
            {
                "file": table.name,
                "tool": table.layout.tool.name,
                "read": len(aside),
                "kept": int((~aside).sum()),
            }
        )
        columns += [
            {
                "file": table.name,
                "field": name,
                "header": table.header(name),
                "how": table.layout.matches.how[name],
            }
            for name in [*plan.questions, *DETAILS, *DESIGN]
            if name in table.layout.matches.columns
        ]
    if (empty := reasons[NO_ANSWERS]) > sum(file["kept"] for file in files) / 4:
        mend = 'If a blank means no, map it in survey.yaml, as in answers: {net_use: {"": never}}.'
        findings.warn(f"{empty:,} rows hold no answer, and count in no estimate.", mend)
    return {
        "files": files,
        "columns": columns,
        "rows_read": sum(file["read"] for file in files),
        "rows_kept": sum(file["kept"] for file in files),
        "set_aside": dict(sorted(reasons.items())),
    }
