"""Drawing a graph."""


class DrawingMethods:
    """The method of `Graph` that draws it."""
