"""Reading a `.gen` file: the criteria and the prices."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from hydraulics.errors import Fault, InputError, suggestion
from netopt.formats.budget import irrigation_module
from netopt.formats.files import any_case, named_in
from netopt.formats.project import gen_keys as keys
from netopt.formats.project.bound_fields import Binding, Built, build
from netopt.formats.project.price_list import SIZE_COLUMNS, read_price_list, sizes_in
from netopt.formats.project.sections import (
    Section,
    Settings,
    read_settings,
    split_sections,
    stray_rows,
)
from netopt.formats.tables.cells import NumberReader
from netopt.formats.tables.fields import Field, Vocabulary
from netopt.formats.tables.grid import text_grids
from netopt.formats.tables.reader import Table, start_table
from netopt.formats.text import ReadOptions, fold, read_lines
from netopt.network.built_in import BUILT_IN, built_in_catalogue
from netopt.network.catalogue import Catalogue
from netopt.network.criteria import Criteria, Demand, Pressure, Source
from netopt.network.losses import Losses
from netopt.network.plausibility import unused_setting
from netopt.network.project import wall_faults
from netopt.network.pump import Pump

_KEYS: dict[str, tuple[Field, ...]] = {
    "sources": (),
    "demand": (*keys.DEMAND_KEYS.values(), *irrigation_module.FIELDS),
    "pressure": tuple(keys.PRESSURE_KEYS.values()),
    "losses": tuple(keys.LOSS_KEYS.values()),
    "pipes": (keys.CATALOGUE_KEY,),
    "pump": tuple(keys.PUMP_KEYS.values()),
}
_TABLES = {"sources": keys.SOURCE_COLUMNS, "pipes": SIZE_COLUMNS}


def read_gen(path: Path, options: ReadOptions) -> Criteria:
    return _GenReader(path, options).criteria()


class _GenReader:
    """Gathers every fault of one file before it raises them."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._path, self._file = path, str(path)
        self._options = replace(options, columns=None, sheet=None)
        self._faults: list[Fault] = []
        self._warnings: list[str] = []
        self._settings: dict[str, Settings] = {}
        self._tables: dict[str, Table | None] = {}
        self._numbers = NumberReader(self._file, self._faults)
        sections = split_sections(read_lines(path, options.encoding), self._file, self._faults)
        if not sections:
            raise InputError(
                Fault(
                    "no [section] here; is this the .gen file? It follows the network", self._file
                )
            )
        for section in sections:
            self._read(section)
        self._warnings += self._numbers.finish(options.decimal)

    def criteria(self) -> Criteria:
        sources, catalogue, demand = self._sources(), self._catalogue(), self._demand()
        pressure = self._build(Pressure, keys.PRESSURE_KEYS, "pressure")
        losses = self._losses()
        if losses and catalogue:
            for message in wall_faults(losses, catalogue.sizes):
                self._fail(message, self._section("losses").line)
        if self._faults or not (catalogue and demand and pressure and losses):
            raise InputError(*sorted(self._faults, key=lambda f: (f.file or "", f.line or 0)))
        return Criteria(
            sources=sources,
            catalogue=catalogue,
            demand=demand,
            pressure=pressure,
            losses=losses,
            warnings=tuple(self._warnings),
        )

    def _read(self, section: Section) -> None:
        word, _, node = section.title.partition(" ")
        known = Vocabulary(keys.SECTIONS).heading(word).field
        if known is None or (node and known.key != "pump"):
            hint = suggestion(section.title, _KEYS)
            self._fail(f"unknown section [{section.title}]; {hint}", section.line)
            return
        name = f"{known.key} {node.strip()}".strip()
        if name in self._settings:
            first = self._settings[name].line
            self._fail(f"[{name}] also stands on line {first}; join them", section.line)
            return
        self._settings[name] = read_settings(
            section, _KEYS[known.key], self._numbers, self._file, self._faults
        )
        if name not in _TABLES:
            self._faults.extend(stray_rows(section, self._file))
        elif section.rows:
            self._tables[name] = self._table(section, tuple(_TABLES[name].values()))
        return

    def _table(self, section: Section, fields: Sequence[Field]) -> Table | None:
        found: list[Fault] = []
        try:
            grids = text_grids(section.rows, self._file)
            table, _ = start_table(grids, fields, self._options, self._numbers, found)
        except InputError as error:
            found, table = list(error.faults), None
        for fault in found:
            message = fault.message.split(" or, for a file without")[0]
            self._fail(
                f"[{section.title}]: {message}".replace("has no rows", "is empty"),
                fault.line or section.line,
            )
        self._warnings += table.warnings if table else ()
        return table

    def _sources(self) -> list[Source]:
        sources: dict[str, Source] = {}
        table = self._tables.get("sources")
        for line, row in table.records() if table else ():
            make = partial(Source, origin=(self._file, line))
            source = build(make, keys.SOURCE_COLUMNS, row, (self._file, line), self._faults)
            if source and sources.setdefault(source.node, source) is not source:
                self._fail(f"source {source.node} is listed twice; keep one row", line)
        for name in [name for name in self._settings if name.startswith("pump")]:
            node = name.removeprefix("pump").strip() or (
                next(iter(sources)) if len(sources) == 1 else ""
            )
            pump = self._build(Pump, keys.PUMP_KEYS, name)
            if node not in sources or sources[node].pump:
                titles = ", ".join(f"[pump {known}]" for known in sources) or "[pump NODE]"
                self._fail(
                    f"[{name}] must name a source, once; write one of {titles}",
                    self._section(name).line,
                )
            else:
                sources[node] = replace(sources[node], pump=pump)
        return list(sources.values())

    def _catalogue(self) -> Catalogue | None:
        settings, table = self._section("pipes"), self._tables.get("pipes")
        name = settings.values().get("catalogue")
        line = settings.lines.get("catalogue", settings.line)
        if name and "pipes" in self._tables:
            self._fail("[pipes] has both a catalogue and a table; keep one", line)
            return None
        if name and fold(name) in BUILT_IN:
            return built_in_catalogue(fold(name))
        if name:
            path = any_case(named_in(self._path, name))
            if not path.exists():
                known = " or ".join(BUILT_IN)
                self._fail(f"catalogue '{name}' is no file, nor {known}; correct it", line)
                return None
            table = read_price_list(path, self._options, self._faults)
            self._warnings += table.warnings if table else ()
        elif "pipes" not in self._tables:
            self._fail(
                "the catalogue is empty; under [pipes] give a table of inner and price, or "
                f"catalogue = {' or '.join(BUILT_IN)} or a file",
                line,
            )
            return None
        sizes = sizes_in(table, self._faults) if table else []
        return Catalogue(sizes, name=name) if sizes else None

    def _demand(self) -> Demand | None:
        demand, settings = self._build(Demand, keys.DEMAND_KEYS, "demand"), self._section("demand")
        values = settings.values()
        climate = {f.key: values[f.key] for f in irrigation_module.FIELDS if f.key in values}
        if demand is None or not climate:
            return demand
        if "module" in values:
            message = f"module and {next(iter(climate))} are two ways to one value; keep one"
            self._fail(message, settings.lines["module"])
            return None
        try:
            module, basis, warnings = irrigation_module.module_from_files(
                climate, self._path, self._options
            )
            self._warnings += warnings
            return replace(demand, module_lps_ha=module, module_basis=basis)
        except InputError as error:
            self._faults += error.faults
            return None

    def _losses(self) -> Losses | None:
        losses = self._build(Losses, keys.LOSS_KEYS, "losses")
        if losses:
            others = {key for own in keys.FORMULA_KEYS.values() for key in own}
            others -= set(keys.FORMULA_KEYS[losses.formula])
            given = self._section("losses").values()
            self._warnings += [
                unused_setting(key, losses.formula) for key in given if key in others
            ]
        return losses

    def _build(self, make: Callable[..., Built], binding: Binding, name: str) -> Built | None:
        settings = self._section(name)
        values = settings.values()
        for key in keys.WORDS.keys() & values.keys():
            words = keys.WORDS[key]
            if fold(values[key]) not in words:
                hint = suggestion(values[key], [word.replace(" ", "-") for word in words])
                self._fail(f"{key} cannot be '{values[key]}'; {hint}", settings.lines[key])
                return None
            values[key] = words[fold(values[key])]
        found: list[Fault] = []
        built = build(make, binding, values, (self._file, settings.line), found)
        for fault in found:
            named = (line for key, line in settings.lines.items() if key in fault.message.split())
            self._fail(fault.message, max(named, default=settings.line))
        return built

    def _section(self, name: str) -> Settings:
        return self._settings.get(name, Settings())

    def _fail(self, message: str, line: int | None) -> None:
        self._faults.append(Fault(message, self._file, line))
