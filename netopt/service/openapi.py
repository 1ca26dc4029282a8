"""A command's route in the terms of OpenAPI 3.1."""

from pathlib import Path
from typing import Any

from netopt.service.commands import OUT, Command, Parameter
from netopt.service.refusals import Failure

Schema = dict[str, Any]

EXIT_CODE = "Netopt-Exit-Code"
FILE_TYPE = "application/octet-stream"
SECURITY_SCHEMES = {
    "token": {"type": "http", "scheme": "bearer", "description": "If the server has a token."}
}

_FILE = {"type": "string", "format": "binary", "contentMediaType": FILE_TYPE}
_TYPES: dict[type, Schema] = {
    Path: _FILE,
    bool: {"type": "boolean"},
    int: {"type": "integer"},
    float: {"type": "number"},
}
_REFUSALS = {
    401: "The server's token is missing or wrong.",
    403: "The request came from another web page, or under another host's name.",
    408: "The upload took longer than the time limit.",
    409: "The result has nothing to put in the format asked for, as an impossible design has not.",
    413: "The upload is too large.",
    422: "Bad input, with the command line's messages.",
    500: "The calculation crashed.",
    503: "Too busy; try again after Retry-After seconds.",
    504: "The work was stopped at the time limit.",
}


def operation(command: Command) -> Schema:
    fields = command.fields
    properties = {name: _property(parameter) for name, parameter in fields.items()}
    properties[OUT.name]["enum"] = [extension[1:] for extension in command.formats]
    form = {
        "type": "object",
        "properties": properties,
        "required": [name for name, parameter in fields.items() if parameter.required],
        "additionalProperties": False,
    }
    return {
        "requestBody": {"required": True, "content": {"multipart/form-data": {"schema": form}}},
        "security": [{}, *({name: []} for name in SECURITY_SCHEMES)],
    }


def responses(command: Command) -> dict[int | str, Schema]:
    exit_code = {
        "description": "0: it holds. 1: the engineering answer is no. 2: part of a batch is bad.",
        "schema": {"type": "integer"},
    }
    result = {
        "description": f"What `netopt {command.name} --json` prints or, with `out`, the file.",
        "headers": {EXIT_CODE: exit_code},
        "content": {"application/json": {"schema": {"type": "object"}}, FILE_TYPE: {}},
    }
    refusals = {code: {"description": text, "model": Failure} for code, text in _REFUSALS.items()}
    return dict([(200, result), *refusals.items()])


def _property(parameter: Parameter) -> Schema:
    schema = dict(_TYPES.get(parameter.type, {"type": "string"}))
    if parameter.choices:
        schema["enum"] = parameter.choices
    if parameter.takes_many:
        schema = {"type": "array", "items": schema}
    if parameter.default is not None:
        schema["default"] = parameter.default
    usage = f" (`{parameter.flag} {parameter.metavar}".rstrip() + "`)" if parameter.flag else ""
    return schema | {"description": parameter.help + usage}
