"""Any table with latitude and longitude: one general reader, and a row of data for each dialect.

In: a `Document`. Out: batches of points. `rows` has `header` find the `layout`: by the columns'
names (`column_names`, `dialects`), and else by their first values (`position_guessing`,
`time_guessing`). `lines` takes out the lines that are no whole rows, and `points` reads the cells,
with `angles`, `time_columns`, and `date_order` for telling day from month.
"""
