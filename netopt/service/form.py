"""A request's form, checked against its command and turned into a job."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from starlette.datastructures import FormData, UploadFile

from hydraulics.errors import InputError, suggestion
from netopt.formats.tables.fields import Field
from netopt.formats.tables.numbers import read_number
from netopt.service.commands import LANGUAGE, OUT, Command, Parameter
from netopt.service.jobs import UPLOADS, Job
from netopt.service.refusals import Problem, Refusal
from netopt.service.uploads import Uploads

Sent = str | UploadFile

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "0"), False),
}


def read_job(command: Command, form: FormData, scratch: Path) -> Job:
    """Store the uploads under `scratch`. An unknown field is refused: it may be a misspelt one."""
    fields, uploads = command.fields, Uploads(scratch / UPLOADS)
    problems = [
        Problem(f"{command.name} has no field '{name[:60]}'; {suggestion(name[:60], fields)}")
        for name in form
        if name not in fields
    ]
    values: dict[str, Any] = {}
    for name, parameter in fields.items():
        sent = [value for value in form.getlist(name) if not _is_blank(value)]
        try:
            if sent or parameter.required:
                values[name] = _value(parameter, sent, uploads)
            if sent and parameter is OUT:
                values[name] = _extension(values[name], command)
        except InputError as error:
            problems.append(Problem(str(error), field=name))
    if problems:
        raise Refusal.of_input(problems)
    return Job(
        command=command,
        values={p.keyword: values[p.name] for p in command.parameters if p.name in values},
        scratch=scratch,
        uploads=uploads.fields,
        language=values.get(LANGUAGE.name, LANGUAGE.default),
        extension=values.get(OUT.name),
    )


def _is_blank(value: Sent) -> bool:
    """As a browser sends a control that was left empty."""
    return not (value.strip() if isinstance(value, str) else value.filename or value.size)


def _value(parameter: Parameter, sent: Sequence[Sent], uploads: Uploads) -> object:
    name = parameter.name
    if not sent:
        raise InputError(f"{name} is missing; send it as a field of multipart/form-data")
    if len(sent) > 1 and not parameter.takes_many:
        hint = ", and its companions as files" if parameter.is_upload else ""
        raise InputError(f"{name} is given {len(sent)} times; give it once{hint}")
    values = [_one_value(parameter, value, uploads) for value in sent]
    if parameter.folder:
        return Path()
    return values if parameter.repeatable else values[0]


def _one_value(parameter: Parameter, sent: Sent, uploads: Uploads) -> object:
    if isinstance(sent, str):
        if parameter.is_upload:
            raise InputError(f"{parameter.name} is text; upload the file itself, with its name")
        return _parsed(parameter, sent.strip())
    if not parameter.is_upload:
        raise InputError(f"{parameter.name} is a file; give its value as text")
    return uploads.store(parameter.name, sent.filename or "", sent.file)


def _parsed(parameter: Parameter, text: str) -> object:
    try:
        if parameter.type is bool:
            return _TRUTHS[text.lower()]
        return _number(text) if parameter.type is float else parameter.type(text)
    except (KeyError, ValueError):
        wanted = {
            bool: "give true or false",
            int: "give a whole number, in digits alone",
            float: "give a number, such as 1250.5",
        }
        remedy = wanted.get(parameter.type) or suggestion(text[:60], parameter.choices)
        raise InputError(f"{parameter.flag or parameter.name} is '{text[:60]}'; {remedy}") from None


def _number(text: str) -> float:
    """As the command line reads it; or with a decimal comma, where that can mean nothing else."""
    reading = read_number(text, Field("")) if "," in text and text[-1].isdigit() else None
    return reading.value if reading and reading.alternative is None else float(text)


def _extension(text: str, command: Command) -> str:
    extension = "." + text.lower().removeprefix(".")
    if extension not in command.formats:
        known = ", ".join(known[1:] for known in command.formats)
        raise InputError(f"out is '{text[:60]}', which {command.name} cannot write; use {known}")
    return extension
