"""A network whose sizes are given, as a design to test, whatever criteria it breaks."""

from contextlib import suppress
from dataclasses import replace

from hydraulics.errors import InputError
from netopt.language import phrase, some_of
from netopt.network.pipe import existing_size
from netopt.network.project import Derived, Project
from netopt.sizing.design import Design
from netopt.sizing.diagnosis import ImpossibleDesign
from netopt.sizing.pieces import EXISTING, Piece
from netopt.sizing.pumping import duty_at
from netopt.sizing.saved import SavedDesign, recheck
from netopt.sizing.solver import solve

GIVEN = "given"


def is_all_existing(project: Project) -> bool:
    return all(pipe.existing_mm is not None for pipe in project.pipes)


def as_built(project: Project) -> Design:
    """A network that is all `existing`, as it stands, with the status `given`.

    A pump gives the least head that meets the design pressures, or else its `max_head`.
    """
    if new := [pipe.label for pipe in project.pipes if pipe.existing_mm is None]:
        raise InputError(f"pipe {some_of(new)} has no existing bore; give one, or size the network")
    kept = Derived(replace(project, pipes=[replace(p, renew="keep") for p in project.pipes]))
    heads, warnings = {}, []
    if any(pipe.renew != "keep" for pipe in project.pipes):
        warnings.append(
            phrase(
                "every pipe exists, so the network is tested as it stands and renew is ignored; "
                "to test its renewal, save that with solve and give it as --design",
                "tüm borular mevcut olduğundan şebeke olduğu gibi denendi, renew yok sayıldı; "
                "yenilenmiş hali için solve sonucunu kaydedip --design ile verin",
            )
        )
    for source in project.criteria.sources:
        heads[source.node] = source.head_m
        if source.pump:
            heads[source.node] += source.pump.max_head_m
            with suppress(ImpossibleDesign):
                heads |= solve(kept.tree_of(source).project).source_heads_m
            warnings.append(
                phrase(
                    "the pump at {node} is taken to lift {lift:.2f} m; for a station that exists, "
                    "give the level that it delivers at as the source's head, with no pump",
                    "{node} pompasının {lift:.2f} m bastığı kabul edildi; mevcut bir istasyon "
                    "için pompayı kaldırıp basma kotunu kaynak su kotu olarak verin",
                    node=source.node,
                    lift=float(heads[source.node] - source.head_m),
                )
            )
    unstated = [None] * len(project.pipes)
    laid = [(size, pipe) for pipe in project.pipes if (size := existing_size(pipe))]
    saved = SavedDesign(
        pieces=[[Piece(size, pipe.length_m, EXISTING)] for size, pipe in laid],
        source_heads_m=heads,
        flows_lps=unstated,
        pressures_m=unstated,
        warnings=tuple(warnings),
    )
    return as_saved(project, saved)


def as_saved(project: Project, saved: SavedDesign) -> Design:
    """The saved sizes on the project's pipes. What they break at the design flows is a warning."""
    derived = Derived(project)
    checked, heads = recheck(derived, saved), saved.source_heads_m
    duties = (duty_at(derived, source, heads[source.node]) for source in project.criteria.sources)
    warnings = [*derived.warnings(), *saved.warnings]
    if checked.breaches:
        worst = min(checked.breaches, key=lambda b: (b.kind != "pressure", b.value - b.limit))
        warnings.append(
            phrase(
                "at the design flows these sizes break {count} of the criteria's limits, such as "
                "this at {worst}",
                "tasarım debilerinde bu çaplar ölçütlerin {count} sınırını aşıyor; örneğin {worst}",
                count=len(checked.breaches),
                worst=worst.message,
            )
        )
    return Design(
        project=project,
        pipes=checked.pipes,
        status=GIVEN,
        engine="none",
        lower_bound=0.0,
        source_heads_m=heads,
        pumps=tuple(duty for duty in duties if duty),
        warnings=tuple(warnings),
    )
