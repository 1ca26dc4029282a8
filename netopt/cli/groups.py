"""Option groups: a dataclass of Typer options that several commands take as one parameter."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from typing import Any, TypeVar

Result = TypeVar("Result")


def flat_parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    """The function's parameters, with each group replaced by its fields."""
    flat = []
    for parameter in inspect.signature(function).parameters.values():
        if _is_group(parameter):
            flat += flat_parameters(parameter.annotation)
        else:
            flat.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))
    return flat


def call_grouped(function: Callable[..., Result], values: Mapping[str, Any]) -> Result:
    """Call the function with flat values, gathered into its groups; defaults fill the rest."""
    arguments = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if _is_group(parameter):
            arguments[name] = call_grouped(parameter.annotation, values)
        elif name in values:
            arguments[name] = values[name]
    return function(**arguments)


def _is_group(parameter: inspect.Parameter) -> bool:
    return isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)
