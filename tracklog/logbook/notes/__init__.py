"""Logbooks that have been through a spreadsheet: one source of entries.

In: a CSV file or a workbook. Out: the driver's entries, and whether a write would lose any.
A file becomes cells in `sheets`, the header is found in `columns`, and each row becomes an entry
in `rows`. `parsing` runs these, and chooses where a file can be read in more than one way.
"""
