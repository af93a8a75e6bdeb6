"""Timelines that are built step by step, so that each stage is tested by itself."""

from dataclasses import replace

import numpy as np

from tracklog.cleaning import Settings
from tracklog.cleaning.model.timeline import example

NORTH = 1j


def steps(count, metres, seconds=1):
    """`count` equal steps. They lead east, unless `metres` is a multiple of `NORTH`."""
    return [(metres, seconds)] * count


def line_of(*parts, **columns):
    metres, seconds = zip((0, 0), *(step for part in parts for step in part), strict=True)
    places = np.cumsum(metres)
    return example(places.real, places.imag, np.cumsum(seconds), **columns)


def with_link(line, step, link):
    links = line.link.copy()
    links[step + 1] = link
    return line.with_links(links)


def with_settings(line, **settings):
    return replace(line, settings=Settings(**settings))


def set_aside(line):
    return np.flatnonzero(line.reason).tolist()


def moved_m(before, after):
    return np.linalg.norm(after.xyz - before.xyz, axis=0)
