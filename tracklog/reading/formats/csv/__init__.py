"""Any table with latitude and longitude: one general reader, and a row of data for each dialect.

In: a `Document`. Out: batches of points. `rows` finds the header (`header`, `dialects`) and hands
on the rows under it. `lines` takes out the damaged ones, and `points` reads the cells, with
`time_columns` for the times and `date_order` for telling day from month.
"""
