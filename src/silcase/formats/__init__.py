"""File formats, read into plain data that knows where it came from."""
