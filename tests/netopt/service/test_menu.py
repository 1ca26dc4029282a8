"""The page's wording keeps up with the commands."""

from netopt.cli.commands.serve import described_commands
from netopt.formats.examples import examples
from netopt.service.commands import COMPANIONS, LANGUAGE, OUT
from netopt.service.menu import wording


def test_every_command_field_group_and_example_has_its_turkish_and_none_is_left_over():
    words, commands = wording(), described_commands()
    assert set(words["commands"]) == {command.name for command in commands}
    shared = {COMPANIONS.name}
    for command in commands:
        own, names = words["commands"][command.name], {p.name for p in command.parameters}
        assert {*own.get("fields", ()), *own.get("leading", ())} <= names
        shared |= names - set(own.get("fields", ()))
    assert set(words["fields"]) == shared
    groups = {p.group or "Other options" for command in commands for p in command.parameters}
    assert set(words["groups"]) == groups
    assert set(words["examples"]) == {example.name for example in examples()}


def test_no_commands_field_is_hidden_by_another():
    for command in described_commands():
        assert len(command.fields) == len((*command.parameters, COMPANIONS, LANGUAGE, OUT))
