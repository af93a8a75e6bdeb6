"""The version, in a module that every package may import."""

__version__ = "1.1.0"
