"""The parts that a column can play beside being a question, an attribute or part of the design.

Each is a key of `Table.raw`, and is spelt so that no question would share it.
"""

KEEP, AREA, TOOL = "keep:", "area:", "tool:"
KEYS = (f"{TOOL}key0", f"{TOOL}key1")  # a tool's identifiers, the most lasting first
EDITS, EVENT, STAMP = f"{TOOL}edits", f"{TOOL}event", f"{TOOL}stamp"
VERDICT = f"{TOOL}verdict"  # why the tool, or the form, says that a row does not count
IDENTIFIERS = ("id", *KEYS)
IGNORE = "ignore"  # in place of a header, it leaves a field unread
