"""The process of the `workbench` command, which `python -m workbench` also starts."""

import gc


def run() -> None:
    """Run the command line, without the costs that a short process cannot earn back."""
    # Imports make many objects that all stay alive, and each collection would look at them again.
    gc.set_threshold(200_000)
    from workbench.cli.main import main

    try:
        main()
    finally:
        # After a Ctrl-C inside `exec`, which many imports use, `python -m` would end by the signal
        # and not with our exit code. The next `exec` makes Python forget that.
        exec("")
        gc.freeze()  # Or else Python would collect once more as it exits.


if __name__ == "__main__":
    run()
