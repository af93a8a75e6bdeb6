"""The values that the stages of cleaning pass on, and the terms that they share.

A `Timeline` goes through the stages that choose fixes and repair times. A `Course` goes through
those that judge steps and remove noise. A `Track` is the result.
"""
