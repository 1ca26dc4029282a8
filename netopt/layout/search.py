"""`choose_routes`: a site in, the cheapest route found and its exact design out."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import networkx as nx
import numpy as np

from hydraulics.arrays import Floats
from hydraulics.errors import InputError
from netopt.language import phrase, some_of
from netopt.layout.arrays import Arrays, ceiling, min_heads
from netopt.layout.budget import SETTLED, Budget, Watcher
from netopt.layout.checks import beyond_any_route
from netopt.layout.result import (
    OWN,
    SHORTEST_PATH_TREE,
    SPANNING_TREE,
    Baseline,
    Layout,
    NoRoute,
)
from netopt.layout.rounds import Rounds, Trial
from netopt.layout.site import DEFAULT_TIME_LIMIT_S, Feeds, Site
from netopt.layout.trees import SHORTEST_PATH, SPANNING, crossing_pairs, grow
from netopt.sizing.design import Design
from netopt.sizing.diagnosis import Diagnosis, ImpossibleDesign
from netopt.sizing.solver import solve

_BLENDS = (0.35, 0.7)
_FIRST_STEPS_A_NODE = 150
_MOST_STEPS_A_NODE = 600
_LOCAL_ROUNDS = 12
_PATIENCE = 20
_PUMP_SPREAD_M = 10.0
_GAIN = 1e-9


def choose_routes(
    site: Site,
    *,
    seed: int = 0,
    steps: int | None = None,
    time_limit_s: float | None = None,
    watch: Watcher | None = None,
) -> Layout:
    """Search for the tree whose sized cost is least; `ImpossibleDesign` if none found will do.

    The search ends after `steps` or `time_limit_s`, which is 30 s if neither is given; sooner if
    it settles, or on Ctrl-C. `watch` is told the share that is spent, and the least cost so far.
    """
    if seed < 0:
        raise InputError(f"the seed is {seed}; give zero or more")
    if steps is None and time_limit_s is None:
        time_limit_s = DEFAULT_TIME_LIMIT_S
    return _Search(site, seed, Budget(steps, time_limit_s), watch).layout()


class _Search:
    """The annealer's figures only guide: a tree is kept for the cost that `solve` gives it."""

    def __init__(self, site: Site, seed: int, budget: Budget, watch: Watcher | None) -> None:
        self._site, self._seed, self._budget, self._watch = site, seed, budget, watch
        self._hopeless = beyond_any_route(site)
        self._needed = min_heads(site)
        for hydrant in self._hopeless:  # so that they do not hide how the others fare
            self._needed[hydrant] = min(s.head_m for s in site.criteria.sources) - 1e4
        self._rounds = Rounds(site, Arrays(site, self._needed), seed, budget, self._tick)
        self._pumped = any(source.pump for source in site.criteria.sources)
        self._costs: dict[tuple[int, ...], float | None] = {}
        self._kept: tuple[Design, Feeds] | None = None
        self._least = math.inf
        self._never_served = set(site.numbers)

    def layout(self) -> Layout:
        site, budget = self._site, self._budget
        trees = {SPANNING_TREE: grow(site, SPANNING), SHORTEST_PATH_TREE: grow(site, SHORTEST_PATH)}
        if site.own:
            trees[OWN] = grow(site, SHORTEST_PATH, site.own)
        trees = {name: feeds for name, feeds in trees.items() if not crossing_pairs(site, feeds)}
        baselines = [Baseline(name, site.project(f), self._price(f)) for name, f in trees.items()]
        blends = [tree for b in _BLENDS if not crossing_pairs(site, tree := grow(site, b))]
        self._rounds.use_heads(self._static_heads(0))
        starts = sorted(map(self._rounds.rated, [*trees.values(), *blends]))
        with budget.running():
            nearest = self._explore(starts)
        seconds = budget.elapsed_s
        if self._kept is None:
            self._refuse(nearest.feeds)
        assert self._kept is not None
        design, feeds = self._kept
        used = {source.node for source in design.project.criteria.sources}
        unused = [source.node for source in site.criteria.sources if source.node not in used]
        remarks = _remarks(site, feeds, unused)
        return Layout(
            design=replace(design, warnings=(*design.warnings, *remarks)),
            baselines=tuple(baselines),
            site=site,
            seed=self._seed,
            steps=budget.taken,
            stopped=budget.stopped or SETTLED,
            search_time_s=seconds,
            unused_sources=tuple(unused),
        )

    def _explore(self, starts: list[Trial]) -> Trial:
        """Anneal the starts in turn, and the best so far between them, ever more slowly."""
        rounds, nodes = self._rounds, len(self._site.nodes)
        patience = _PATIENCE + max(len(self._site.corridors) - nodes, 0) // 10
        best, last_gain = starts[0], 0
        for epoch in count():
            rounds.use_heads(self._static_heads(epoch))
            # Only a design that `solve` has confirmed is worth building on.
            best = rounds.rated(self._kept[1] if self._kept else best.feeds)
            start = best if epoch % 2 else starts[epoch // 2 % len(starts)]
            pace = min(_FIRST_STEPS_A_NODE << min(epoch, 20), max(_MOST_STEPS_A_NODE, 4 * nodes))
            trial = rounds.polished(rounds.whole(start.feeds, pace), _LOCAL_ROUNDS)
            found, before = rounds.polished(min(trial, best), _LOCAL_ROUNDS), self._kept
            # A pump's classes were only assumed, so a tree that looks worse may not be.
            for each in (found, trial) if self._pumped else (found,):
                if each.deficit_m == 0 and not self._hopeless:
                    self._price(each.feeds)
            if self._kept is not before or found.deficit_m < best.deficit_m * (1 - _GAIN):
                last_gain = epoch
            best = found
            hopeless = bool(self._hopeless) and (best.deficit_m == 0 or epoch > 1)
            if self._budget.stopped or hopeless or epoch - last_gain >= patience:
                break
        return best

    def _price(self, feeds: Feeds) -> float | None:
        """A tree's exact cost, if it has a design; the cheapest is kept."""
        pipes = tuple(self._site.laid(feeds))
        if pipes not in self._costs:
            try:
                design = solve(self._site.project(feeds))
            except ImpossibleDesign as impossible:
                self._never_served.intersection_update(_unserved(impossible.diagnosis))
                self._costs[pipes] = None
                return None
            cost = self._costs[pipes] = design.total_cost
            if self._kept is None or cost < self._kept[0].total_cost:
                self._kept, self._least = (design, feeds), min(self._least, cost)
        return self._costs[pipes]

    def _static_heads(self, epoch: int) -> Floats:
        """A pump is taken at its head in the best design, and in every other epoch near that."""
        known = self._kept[0].source_heads_m if self._kept else {}
        heads = []
        for source in self._site.criteria.sources:
            head = known.get(source.node, max(self._needed))
            if source.pump and epoch % 2:
                head += _PUMP_SPREAD_M * self._rounds.random.uniform(-1, 1)
            heads.append(min(max(head, source.head_m), ceiling(source)))
        return np.array(heads, dtype=float)

    def _tick(self, trial: Trial) -> None:
        if trial.deficit_m == 0 and not self._hopeless:
            self._least = min(self._least, trial.cost)
        if self._watch:
            self._watch(self._budget.spent, self._least)

    def _refuse(self, nearest: Feeds) -> None:
        """Raise `NoRoute`, unless the nearest tree turns out to have a design after all."""
        try:
            self._kept = solve(self._site.project(nearest)), nearest
        except ImpossibleDesign as impossible:
            proved = [self._site.nodes[hydrant].name for hydrant in self._hopeless]
            short = _unserved(impossible.diagnosis)
            # A hydrant that some other tree serves is not the one to blame.
            names = proved or [name for name in short if name in self._never_served] or short
            raise NoRoute(impossible.diagnosis, tuple(names), bool(proved)) from None


def _unserved(found: Diagnosis) -> list[str]:
    """The hydrants that fall short, or lie beyond a junction, ridge or pipe that fails."""
    graph = found.project.graph
    hydrants = [pipe.to_node for pipe in found.project.pipes if pipe.is_hydrant]
    failing = {short.node for short in found.shortfalls}
    barriers = {short.node for short in found.shortfalls if short.chainage_m}
    barriers |= {pipe.to_node for pipe in found.unsized_pipes} | (failing - set(hydrants))
    failing.update(node for layer in nx.bfs_layers(graph, sorted(barriers)) for node in layer)
    return [name for name in hydrants if name in failing]


def _remarks(site: Site, feeds: Feeds, unused: list[str]) -> Iterator[str]:
    if unused:
        yield phrase(
            "the best route draws nothing from {names}; to solve its .data file again, remove "
            "that from [sources] in the .gen file, with any [pump] of its own",
            "en iyi güzergâh şu kaynaklardan su almıyor: {names}. Yazılan .data dosyasını yeniden "
            "çözmek için bunları, varsa [pump] bölümüyle, .gen dosyasının [sources] bölümünden "
            "silin",
            names=some_of(unused),
        )
    laid = [site.nodes[site.ends[arc][1]] for arc in site.laid(feeds)]
    if guessed := [node.name for node in laid if node.guessed]:
        yield phrase(
            "the levels of these junctions are interpolated from those nearby; survey them, or "
            "give --dem: {names}",
            "şu düğümlerin kotları çevredeki kotlardan kestirildi; ölçün veya --dem verin: {names}",
            names=some_of(guessed),
        )
