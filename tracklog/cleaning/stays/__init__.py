"""Where did the traveller remain?

In: a `Timeline` with repaired times. Out: the same, with each stay folded into a single step. What
is left between the stays are the legs, and only they are cleaned further.
"""
