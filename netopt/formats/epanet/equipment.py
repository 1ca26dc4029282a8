"""Pumps, valves and the rest: what a tree can honour, and the words for what it cannot."""

from collections.abc import Iterator, Mapping

from hydraulics.errors import Fault
from netopt.formats.epanet.elements import OPEN, PIPE, PUMP, Link, Model
from netopt.language import phrase, some_of
from netopt.network.criteria import Source

_NAMED = 100


def equipment_faults(model: Model, sources: Mapping[str, Source]) -> Iterator[Fault]:
    """Each pump, valve, emitter and inflow that sizing has no place for."""
    piped = {end for link in model.links if link.kind != PUMP for end in (link.start, link.end)}
    stations = {name for name, source in sources.items() if source.pump and name not in piped}
    for link in model.links:
        if link.kind == PUMP and link.start not in stations:
            yield Fault(_pump_remedy(link, sources, piped), model.file, link.line)
        elif link.kind not in (PIPE, PUMP) and not (link.is_reducer or _is_open_valve(link)):
            message = (
                f"valve {link.label} is a {link.kind}, and only a PRV can be honoured; replace it "
                "with a pipe, or make it OPEN or CLOSED in [STATUS]"
            )
            yield Fault(message, model.file, link.line)
    for node in model.nodes.values():
        if node.emitter:
            message = f"junction {node.name} has an emitter; replace it with a demand"
            yield Fault(message, model.file, node.line)
        if node.demand_lps < 0 and not node.is_balanced and node.name not in sources:
            message = (
                f"junction {node.name} has a demand of {node.demand_lps:.6g} l/s, which is an "
                "inflow; make it a reservoir, or set its demand to 0"
            )
            yield Fault(message, model.file, node.line)


def equipment_warnings(model: Model) -> Iterator[str]:
    """What was done with each item that is honoured in another form, or in part."""
    ours = {name for name, node in model.nodes.items() if "added" in node.note}
    reducers = [link for link in model.links if link.is_reducer and link.end not in ours]
    groups = (
        (
            [link.label for link in model.links if link.kind == PUMP],
            "the head of these pumps is chosen by [pump] in the .gen file, not by their curves: "
            "{names}",
            "şu pompaların basma yüksekliği eğrilerine göre değil, .gen dosyasındaki [pump] "
            "bölümüne göre seçilir: {names}",
        ),
        (
            [f"{link.label} {link.setting:.2f} m" for link in reducers],
            "these PRVs are taken as pressure reducers: {names}",
            "şu PRV vanaları basınç düşürücü olarak alındı: {names}",
        ),
        (
            [link.label for link in model.links if _is_open_valve(link)],
            "these valves are open, and are taken to lose no head: {names}",
            "şu vanalar açık; yük kaybı olmadığı kabul edildi: {names}",
        ),
        (
            [link.name for link in model.links if link.minor_loss],
            "the minor loss coefficients of {names} are not used; allow for them with minor in "
            "[losses]",
            "{names} için yerel kayıp katsayıları kullanılmadı; [losses] içinde minor ile "
            "hesaba katın",
        ),
    )
    for names, english, turkish in groups:
        if names:
            yield phrase(english, turkish, names=some_of(names, _NAMED))


def _is_open_valve(link: Link) -> bool:
    idle = link.status == OPEN or (link.kind == "TCV" and link.setting == 0)
    return idle and link.kind not in (PIPE, PUMP, "GPV")


def _pump_remedy(link: Link, sources: Mapping[str, Source], piped: set[str]) -> str:
    if link.start in sources and link.start not in piped:
        name = sources[link.start].node
        return (
            f"pump {link.label}: its curve cannot be honoured; list {name} in [sources] of the "
            f".gen file with a [pump {name}] to have its head chosen, or replace the pump with a "
            "reservoir at the head that it delivers"
        )
    return (
        f"pump {link.label} cannot be honoured, as only a whole source can be pumped; replace it "
        "with a reservoir at the head that it delivers"
    )
