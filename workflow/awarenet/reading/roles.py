"""The parts that a column can play beside being a question, an attribute or part of the design.

Each is a key of `Table.raw`, and is spelt so that no question would share it.
"""

KEEP, AREA, AMONG, TOOL = "keep:", "area:", "among:", "tool:"
HOUSEHOLD = "household"
LINK = f"{TOOL}link"  # the key that a table of members shares with its table of households
KEYS = (f"{TOOL}key0", f"{TOOL}key1")  # a tool's identifiers, the most lasting first
EDITS, STAMP = f"{TOOL}edits", f"{TOOL}stamp"
EVENT, INSTRUMENT, INSTANCE = (
    f"{TOOL}event",
    f"{TOOL}instrument",
    f"{TOOL}instance",
)  # what tells one person's rows apart
PLACE = f"{TOOL}place"  # a district or the like, within which clusters may be numbered
VERDICT = f"{TOOL}verdict"  # why the tool, or the form, says that a row does not count
IDENTIFIERS = ("id", *KEYS)
IGNORE = "ignore"  # in place of a header, it leaves a field unread
TO_FILL_IN = "___"  # in proposed settings. It means nothing, so the survey stops again until a person replaces it
KEYS_IN_PARTS = ("id", HOUSEHOLD, LINK, "stratum", "cluster")  # each may be made of several columns
