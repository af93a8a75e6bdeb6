"""Where bytes come from.

In: a path, a stream or an archive. Out: chunks of unpacked bytes, within the limits.
"""
