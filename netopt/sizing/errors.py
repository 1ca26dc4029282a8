"""The error that is netopt's fault, not the input's."""


class SolverError(RuntimeError):
    """An engine failed, or its design did not pass the independent check. None is shown."""
