"""When was each fix taken?

In: the columns of a log. Out: a `Timeline` in order of travel, with repaired times, and without
the rows that are no new fix: copies, placeholders and held positions.
"""
