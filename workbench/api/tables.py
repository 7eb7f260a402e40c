"""One table of several per-vertex measures."""


class TableMethods:
    """The method of `Graph` that tabulates several measures."""
