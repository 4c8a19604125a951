"""The parts that a column can play beside being a question, an attribute or part of the design.

Each is a key of `Table.raw`, and is spelt so that no question would share it.
"""

KEEP, AREA, AMONG, TOOL = "keep:", "area:", "among:", "tool:"
HOUSEHOLD = "household"
LISTED_AREA = "area (by)"  # the area under `areas: by`, where that is not the one that `split` gives a report
LINK = f"{TOOL}link"  # The key that a table of members shares with its table of households.
SECOND_LINK = f"{TOOL}link2"  # The households' key for their list of nets, where it is not the members' key.
SURVEY_NAME = f"{TOOL}survey:"  # With a header added, this is a column that says which survey a row belongs to.
KEYS = (f"{TOOL}key0", f"{TOOL}key1")  # A tool's identifiers. The first is the more likely to survive an edit.
EDITS, STAMP = f"{TOOL}edits", f"{TOOL}stamp"
# These three tell the rows of one person apart.
EVENT, INSTRUMENT, INSTANCE = f"{TOOL}event", f"{TOOL}instrument", f"{TOOL}instance"
PLACE = f"{TOOL}place"  # A district or similar area, within which clusters may be numbered.
VERDICT = f"{TOOL}verdict"  # The reason that the tool or the form gives for not counting a row.
IDENTIFIERS = ("id", *KEYS)
IGNORE = "ignore"  # In place of a header, this leaves a field unread.
TO_FILL_IN = "___"  # A blank in proposed settings. It gives a validation error until a person replaces it.
KEYS_IN_PARTS = ("id", HOUSEHOLD, LINK, SECOND_LINK, "stratum", "cluster")  # Each may be made of several columns.
