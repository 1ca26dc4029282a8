"""Compiling kernels that allocate nothing."""

from netopt.sizing.compiled import Function, kernel


def lean_kernel(function: Function) -> Function:
    """Without numba's reference counts, on which the search would spend two fifths of its time."""
    compiled = kernel(function)
    getattr(compiled, "targetoptions", {})["_nrt"] = False
    return compiled
