"""Failures that are the user's to put right. Each message is one line that names the cause."""

from collections.abc import Callable

Warn = Callable[[str], None]


class FanfoldError(Exception):
    """The job or its input failed."""


class OptionError(FanfoldError):
    """A model, an option or a device URI is wrong."""


def one_line(text: str, limit: int = 500) -> str:
    """Make text from a job safe to show in a terminal or in a CUPS message."""
    shown = "".join(char if char.isprintable() else "?" for char in " ".join(text.split()))
    return shown if len(shown) <= limit else shown[: limit - 3] + "..."


def describe_failure(error: BaseException) -> str:
    if isinstance(error, BrokenPipeError):
        return "the program that reads the output has closed the pipe"
    if isinstance(error, OSError):
        reason = error.strerror or str(error)
        return f"{error.filename}: {reason}" if error.filename else reason
    if isinstance(error, ImportError):
        return f"the Python module {error.name or error} is not installed"
    if isinstance(error, MemoryError):
        return "there is not enough memory for this job"
    if isinstance(error, FanfoldError):
        return str(error)
    return f"internal error: {type(error).__name__}: {error}"
