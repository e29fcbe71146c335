"""A study of one link, named L."""


def study(keys):
    return f"links:\n  L: {{{keys}}}\n"
