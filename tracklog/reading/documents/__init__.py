"""What the readers of all formats share.

In: one unpacked file. Out: the `Document` that a format's reader gets, and the batches it hands on.
"""
