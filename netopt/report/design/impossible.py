"""The report of a design that cannot be made."""

from collections import Counter
from collections.abc import Iterator

from netopt.formats.sheets import Column, Sheet
from netopt.language import Text, phrase, some_of
from netopt.network.criteria import Source
from netopt.report.design import headings as h
from netopt.report.design.criteria import criteria_sheets
from netopt.report.design.sheets import ridge_label
from netopt.report.design.summary import TITLE
from netopt.report.document import Report
from netopt.sizing.diagnosis import Diagnosis, SourceAdvice

_CAUSES = {
    "source_level": (
        Text("source level", "kaynak kotu"),
        Text(
            "The source is too low even with no friction at all: raise it, pump, or ask for less "
            "pressure.",
            "Hiç kayıp olmasa bile kaynak alçak kalıyor: kaynağı yükseltin, pompa koyun veya "
            "basıncı düşürün.",
        ),
    ),
    "velocity_floor": (
        Text("velocity floor", "en düşük hız"),
        Text(
            "The velocity floor binds: larger sizes would do, but run below vmin. Lower vmin.",
            "En düşük hız sınırı bağlıyor: büyük çaplar yeterli, ancak vmin altında kalıyor. "
            "vmin'i düşürün.",
        ),
    ),
    "pressure_class": (
        Text("pressure class", "basınç sınıfı"),
        Text(
            "The pressure class binds: the sizes that would do are too weak. Add a stronger "
            "class, or a reducer.",
            "Basınç sınıfı bağlıyor: uygun çaplar zayıf kalıyor. Daha yüksek sınıf veya basınç "
            "kırıcı ekleyin.",
        ),
    ),
    "velocity_floor_and_class": (
        Text("velocity floor and pressure class", "en düşük hız ve basınç sınıfı"),
        Text(
            "The velocity floor and the pressure class bind together: lower vmin and add a "
            "stronger class.",
            "En düşük hız ve basınç sınıfı birlikte bağlıyor: vmin'i düşürün ve daha yüksek sınıf "
            "ekleyin.",
        ),
    ),
    "reducer": (
        Text("reducer", "basınç kırıcı"),
        Text(
            "A reducer upstream is set too low: raise its outlet pressure, or move it.",
            "Membadaki basınç kırıcının ayarı düşük: çıkış basıncını artırın veya yerini "
            "değiştirin.",
        ),
    ),
    "existing_pipe": (
        Text("existing pipe", "mevcut boru"),
        Text(
            "Existing pipes lose too much: let them be replaced or doubled, with renew = any.",
            "Mevcut borularda kayıp fazla: renew = any ile yenilenmelerine veya paralel boruya "
            "izin verin.",
        ),
    ),
    "catalogue_end": (
        Text("end of the catalogue", "katalog sonu"),
        Text(
            "The end of the catalogue binds: even its largest size is too small. Add larger sizes.",
            "Katalog sonu bağlıyor: en büyük çap bile küçük kalıyor. Daha büyük çaplar ekleyin.",
        ),
    ),
}
_CAUSE = Column(Text("What binds", "Bağlayan"))


def impossible_report(found: Diagnosis) -> Report:
    """Tables are withheld from CSV and xlsx, where they could be taken for a design."""
    short = Sheet(
        Text(
            "Nodes that fall short, with the least-loss size everywhere",
            "En az kayıplı çaplarla bile basıncı yetmeyen düğümler",
        ),
        (h.NODE, Column(Text("Short by", "Eksik"), "m", 2), _CAUSE, Column(Text("Where", "Yer"))),
        lambda: (
            (
                s.node,
                s.deficit_m,
                _CAUSES[s.cause][0],
                ridge_label(s.chainage_m) if s.chainage_m else None,
            )
            for s in found.shortfalls
        ),
    )
    unsized = Sheet(
        Text("Pipes with no admissible size", "Uygun çapı olmayan borular"),
        (
            h.FROM,
            h.TO,
            h.FLOW,
            Column(Text("Static plus surge", "Statik ve darbe"), "m", 2),
            _CAUSE,
        ),
        lambda: (
            (p.from_node, p.to_node, p.flow_lps, p.class_pressure_m, _CAUSES[p.cause][0])
            for p in found.unsized_pipes
        ),
    )
    return Report(
        title=TITLE,
        verdict=_verdict(found),
        holds=False,
        data=found.to_dict,
        notes=list(_advice(found)),
        sheets=[short, unsized, *criteria_sheets(found.project.criteria)],
        warnings=found.warnings,
        withheld=frozenset((".csv", ".xlsx")),
        subject=found,
    )


def _verdict(found: Diagnosis) -> str:
    if found.unsized_pipes:
        return phrase(
            "No design exists: no size is admissible in {pipes}.",
            "Tasarım mümkün değil: şu borulara uygun çap yok: {pipes}.",
            pipes=some_of([f"{pipe.from_node}-{pipe.to_node}" for pipe in found.unsized_pipes], 5),
        )
    return phrase(
        "No design exists: the pressure falls short at {nodes}, by up to {deficit:.2f} m.",
        "Tasarım mümkün değil: şu düğümlerde basınç {deficit:.2f} m'ye kadar eksik: {nodes}.",
        nodes=some_of(list(dict.fromkeys(short.node for short in found.shortfalls)), 5),
        deficit=found.shortfalls[0].deficit_m,
    )


def _advice(found: Diagnosis) -> Iterator[str]:
    causes = Counter(
        [*(s.cause for s in found.shortfalls), *(p.cause for p in found.unsized_pipes)]
    )
    for cause, _ in causes.most_common():
        yield _CAUSES[cause][1]
    if nodes := list(dict.fromkeys(p.reducer_at for p in found.unsized_pipes if p.reducer_at)):
        yield phrase(
            "A pressure reducer (column valve) is needed at or above node {nodes}.",
            "Şu düğümlerde veya membasında basınç kırıcı (valve sütunu) gerekli: {nodes}.",
            nodes=some_of(nodes),
        )
    for pipe in found.unsized_pipes:
        if pipe.cause == "pressure_class" and not found.project.graph.pred[pipe.from_node]:
            yield phrase(
                "A pressure reducer is needed along pipe {pipe}: add a node there.",
                "{pipe} borusu üzerinde basınç kırıcı gerekli: oraya bir düğüm ekleyin.",
                pipe=f"{pipe.from_node}-{pipe.to_node}",
            )
    given = {source.node: source for source in found.project.criteria.sources}
    yield from (_source_advice(advice, given[advice.node]) for advice in found.sources)


def _source_advice(source: SourceAdvice, given: Source) -> str:
    if source.workable_head_m is None:
        return phrase(
            "No head at source {node} would do.",
            "{node} kaynağında hiçbir su kotu çözüm vermiyor.",
            node=source.node,
        )
    if given.pump and source.workable_head_m > given.head_m + given.pump.max_head_m:
        return phrase(
            "The pump at {node} would have to lift {lift:.2f} m, to a head of {workable:.10g} m: "
            "raise its max_head from {limit:g} m.",
            "{node} pompasının {workable:.10g} m kotuna {lift:.2f} m basması gerekir: {limit:g} m "
            "olan max_head değerini artırın.",
            node=source.node,
            lift=source.workable_head_m - given.head_m,
            workable=source.workable_head_m,
            limit=float(given.pump.max_head_m),
        )
    return phrase(
        "A head of {workable:.10g} m at source {node} would do, in place of {head:.2f} m.",
        "{node} kaynağında {head:.2f} m yerine {workable:.10g} m su kotu çözüm verir.",
        node=source.node,
        workable=source.workable_head_m,
        head=source.head_m,
    )
