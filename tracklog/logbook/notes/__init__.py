"""Logbooks that have been through a spreadsheet.

In: a CSV file or a workbook. Out: the driver's entries, and whether a write would lose any.
"""
