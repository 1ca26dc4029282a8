"""What the page offers: each command's form and examples, in both languages."""

import shlex
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from netopt.formats.examples import Example
from netopt.service.commands import COMPANIONS, Command, Parameter
from netopt.service.limits import Limits
from netopt.version import __version__

Entry = dict[str, Any]

_KINDS = {"Path": "file", "bool": "switch", "int": "number", "float": "number"}


def menu(commands: Sequence[Command], examples: Sequence[Example], limits: Limits) -> Entry:
    """Every text is a pair, English then Turkish."""
    order = [*wording()["commands"], *(command.name for command in commands)]
    filled = [
        _example(example, command)
        for example in examples
        for command in commands
        if example.command.split()[0] == command.name
    ]
    return {
        "version": __version__,
        "upload_bytes": limits.upload_bytes,
        "commands": [
            _command(command, filled)
            for command in sorted(commands, key=lambda command: order.index(command.name))
        ],
    }


@cache
def wording() -> Entry:
    return tomllib.loads((files(__package__) / "wording.toml").read_text(encoding="utf-8"))


def _command(command: Command, examples: Sequence[Entry]) -> Entry:
    words = wording()["commands"].get(command.name, {})
    own = [example for example in examples if example["command"] == command.name]
    fitting = [example for example in examples if example["command"] == words.get("examples_of")]
    return {
        "name": command.name,
        "title": words.get("title", [command.name] * 2),
        "action": words.get("action", ["Run", "Çalıştır"]),
        "summary": [command.summary, words.get("summary", command.summary)],
        "fields": [_field(parameter, words) for parameter in (*command.parameters, COMPANIONS)],
        "examples": sorted([*own, *fitting], key=_place_in_wording),
    }


def _field(parameter: Parameter, of_command: Mapping[str, Any]) -> Entry:
    """A field that has no wording yet is shown with the command line's."""
    name, help_text = parameter.name, parameter.help
    plain = name.replace("_", " ").capitalize()
    known = wording()["fields"] | of_command.get("fields", {})
    english, turkish, turkish_help, *own_help = known.get(name, [plain, plain, help_text])
    group = parameter.group or "Other options"
    return {
        "name": name,
        "flag": parameter.flag,
        "kind": _KINDS.get(parameter.type.__name__, "text"),
        "label": [english, turkish],
        "help": [*(own_help or [help_text]), turkish_help],
        "group": [group, wording()["groups"].get(group, group)],
        "leading": parameter.required or name in of_command.get("leading", ()),
        "choices": parameter.choices or _listed_choices(parameter),
        "default": parameter.default,
        "required": parameter.required,
        "many": parameter.takes_many,
        "folder": parameter.folder,
    }


def _listed_choices(parameter: Parameter) -> list[str]:
    """Those of an option that checks its own value, and shows them as `one|other`."""
    words = parameter.metavar.split("|")
    return words if len(words) > 1 and all(word.islower() for word in words) else []


def _example(example: Example, command: Command) -> Entry:
    """The example as a filled form, with the sidecars of the files that it names."""
    values: dict[str, list[str]] = {}
    for parameter, word in _given(shlex.split(example.command)[1:], command):
        values.setdefault(parameter.name, []).append(word)
    named = {word for words in values.values() for word in words}
    stems = {file.stem for file in example.files if file.name in named}
    others = [file for file in example.files if file.name not in named]
    if folder := next((p for p in command.parameters if p.folder), None):
        values[folder.name] = [file.name for file in others]
    else:
        values[COMPANIONS.name] = [file.name for file in others if file.stem in stems]
    return {
        "name": example.name,
        "command": command.name,
        "title": [example.title, wording()["examples"].get(example.name, example.title)],
        "values": values,
    }


def _given(words: Sequence[str], command: Command) -> Iterator[tuple[Parameter, str]]:
    """The parameters that a command line sets, less those that the service does not offer."""
    options = {p.flag: p for p in command.parameters if p.flag}
    arguments = (p for p in command.parameters if not p.flag)
    remaining = iter(words)
    for word in remaining:
        if not word.startswith("--"):
            yield next(arguments), word
        elif option := options.get(word):
            yield option, "true" if option.type is bool else next(remaining)
        else:
            next(remaining, None)


def _place_in_wording(example: Entry) -> int:
    return [*wording()["examples"], example["name"]].index(example["name"])
