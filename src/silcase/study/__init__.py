"""The study file: its schema, and the loader that turns it into checked data."""
