"""What is the way between two stays?

In: a `Timeline` whose stays are folded. Out: a `Course`, without detours and noise, in which each
step is recorded, bridged, stopped or unrecorded.
"""
