"""Bounds on what is read, far above real use. Past one, the input is refused."""

MIB = 1 << 20

UNPACKED_BYTES = 8192 * MIB
"""Of one input: ten million points with every extension take about 4 GiB."""

PACKING_RATIO = 200
RATIO_FREE_BYTES = 128 * MIB
"""GPX packs about 10 to 40 times. The ratio is not checked on less unpacked data than this."""

POINTS = 50_000_000
"""Of one input: over a year and a half at one a second."""

WAYPOINTS = 1_000_000
"""Waypoints and names in one input."""

TOKEN_BYTES = 16 * MIB
"""Of one tag, text, comment or point: room for an embedded photograph."""

POINT_TAGS = 200_000
"""In one point: Garmin's routes hold some thousand shaping points in one."""

ATTRIBUTES = 256
"""Of one tag. One with more counts as damage."""

XML_DEPTH = 256
"""Elements within each other in KML and TCX. Real files have about ten."""

ARCHIVE_DEPTH = 3
"""A gzipped file in a zip file in a zip file."""

ARCHIVE_MEMBERS = 100_000
"""Of one zip file: twenty years of a dozen drives a day."""

NESTED_ZIP_BYTES = 256 * MIB
"""Of a zip file, workbook or Parquet file in an archive or on a pipe: it is held in memory."""

WORKBOOK_TEXT_BYTES = 128 * MIB
"""Of a workbook's shared texts and styles, which are held whole: a time for each of its rows."""

ITEM_CHARACTERS = 256 * MIB
"""Of one object in JSON or text in KML, which is held whole: a line of some million points."""
