"""What sizing for a reliability target adds to a design's report, or says in place of one."""

from dataclasses import replace

from netopt.language import Text, phrase, some_of
from netopt.operation.reliable import CONFIDENCE, ReliableDesign, UnmetTarget
from netopt.report.check import sheets as check_sheets
from netopt.report.check.summary import rounded_down
from netopt.report.design.criteria import criteria_sheets
from netopt.report.design.summary import TITLE, Addition
from netopt.report.document import Fact, Report

_ALWAYS_OPEN = Text(
    "every outlet is always open (method = sum, or flows without areas), so nothing is random "
    "and the reliability is that of one state",
    "tüm çıkışlar sürekli açık (method = sum veya alansız debiler); rastgelelik yok ve "
    "güvenilirlik tek bir duruma ait",
)
_MARGINS = Text(
    "Prices of pressure and cost curves hold the hydrants' margins fixed.",
    "Basınç bedelleri ve maliyet eğrileri, hidrantların basınç payları sabit tutularak verildi.",
)
_REMEDY = Text(
    "Raise the source or a reducer's setting, lower vmin so that larger sizes are admissible, "
    "let existing pipes be renewed, or lower the target.",
    "Kaynağı veya basınç kırıcı ayarını yükseltin, büyük çaplar için vmin'i düşürün, mevcut "
    "boruların yenilenmesine izin verin ya da hedefi düşürün.",
)


def reliability_addition(reliable: ReliableDesign, seed: int) -> Addition:
    found, plain = reliable.confirmation, reliable.plain.total_cost
    share = reliable.premium / plain if plain else None
    premium = Text("Premium for reliability", "Güvenilirliğin ek maliyeti")
    every, worst = check_sheets.hydrants(found)
    title = Text("Reliability on fresh draws", "Yeni denemelerde güvenilirlik")
    return Addition(
        data={
            "reliability": {
                "target": reliable.target,
                "plain_cost": plain,
                "premium": reliable.premium,
                "premium_share": share,
                "lowest_reliability": found.worst_first[0].reliability,
                "assured_reliability": reliable.assured,
                "confidence": CONFIDENCE,
                "seed": seed,
                "sizing_runs": reliable.sizing_runs,
                "confirmation_runs": found.runs,
                "hydrants": found.to_dict()["hydrants"],
            }
        },
        facts=[
            Fact(Text("Cost without the target", "Hedefsiz maliyet"), plain, digits=2),
            Fact(premium, reliable.premium, digits=2),
            Fact(Text("Premium", "Ek maliyet oranı"), share and 100 * share, "%", 2),
        ],
        notes=[_finding(reliable, seed), *([_MARGINS] if reliable.premium else [])],
        sheets=[replace(every, title=title), replace(worst, title=title)],
        warnings=[*found.warnings, *([] if found.sampled else [_ALWAYS_OPEN])],
    )


def _finding(reliable: ReliableDesign, seed: int) -> Text:
    if not reliable.confirmation.sampled:
        return Text(
            "Every hydrant has its pressure with all of them open.",
            "Tümü açıkken her hidrant istenen basıncı alıyor.",
        )
    return phrase(
        "The target of {target:.10g} % is met: on {runs:,.0f} fresh draws (seed {seed}) every "
        "hydrant has its pressure in at least {assured:.2f} % of its openings, with "
        "{confidence:.0f} % confidence.",
        "% {target:.10g} hedefi sağlanıyor: {runs:,.0f} yeni denemede (tohum {seed}) her hidrant, "
        "% {confidence:.0f} güvenle, açılışlarının en az % {assured:.2f} kadarında istenen "
        "basıncı alıyor.",
        target=100 * reliable.target,
        runs=float(reliable.confirmation.runs),
        seed=str(seed),
        assured=rounded_down(reliable.assured),
        confidence=100 * CONFIDENCE,
    )


def unmet_report(unmet: UnmetTarget) -> Report:
    """Tables are withheld from CSV and xlsx, where they could be taken for a design."""
    best = unmet.best
    return Report(
        title=TITLE,
        verdict=phrase(
            "No design found meets the target of {target:.10g} %: it is not confirmed at {nodes}.",
            "% {target:.10g} hedefini sağlayan tasarım bulunamadı; şu hidrantlarda "
            "doğrulanamadı: {nodes}.",
            target=100 * unmet.target,
            nodes=some_of(unmet.nodes, 5),
        ),
        holds=False,
        data=lambda: {
            "status": "target_missed",
            "reliability": {
                "target": unmet.target,
                "lowest_reliability": best.worst_first[0].reliability,
                "missed_at": list(unmet.nodes),
                "hydrants": best.to_dict()["hydrants"],
            },
        },
        notes=[_REMEDY],
        sheets=[
            check_sheets.worst_hydrants(best),
            check_sheets.bottlenecks(best),
            *criteria_sheets(best.design.project.criteria),
        ],
        warnings=[*best.design.warnings, *best.warnings],
        withheld=frozenset((".csv", ".xlsx")),
    )
