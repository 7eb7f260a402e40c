"""`workbench table`."""


def table() -> None:
    """Not written yet."""
    raise NotImplementedError
