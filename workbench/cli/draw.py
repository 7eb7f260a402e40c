"""`workbench draw`."""


def draw() -> None:
    """Not written yet."""
    raise NotImplementedError
