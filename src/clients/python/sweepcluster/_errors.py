"""What goes wrong, and what may have."""


class Error(RuntimeError):
    """The program could not do what was asked. ``code`` is the kind of fault, as the manual lists them."""

    def __init__(self, message: str, code: str = "unexpected_error") -> None:
        super().__init__(message)
        self.message = message
        self.code = code


class InputError(Error, ValueError):
    """Something that was given is wrong. ``file`` and ``line`` say where, if it is in a file."""

    def __init__(self, message: str, code: str = "bad_value", file: str | None = None, line: int | None = None) -> None:
        super().__init__(message, code)
        self.file = file
        self.line = line


class Note(UserWarning):
    """A remark on what is allowed but likely a mistake."""
