"""The errors that users meet."""


class InputError(ValueError):
    """Bad input. The message names the file, the key, the cause and the mend. Exit status 2."""


class RunError(RuntimeError):
    """A failure whose message is enough, without a traceback. Exit status 3."""
