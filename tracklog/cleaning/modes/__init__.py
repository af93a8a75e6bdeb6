"""By what means was each step travelled?

In: a `Course`. Out: a mode for each step, and which of them are worth a look by the user.

`deciding` weighs the evidence. Taking a real drive away costs the driver money, so whatever no rule
claims is a drive.
"""
