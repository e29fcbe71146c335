"""Views of a result. They format, and never compute."""
