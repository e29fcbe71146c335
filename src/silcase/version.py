"""The release number, which reports record."""

__version__ = "0.1.0"
