"""The best route beside those that it is compared with."""

from typing import TYPE_CHECKING

from netopt.language import Language, Text, phrase, say
from netopt.layout.result import OWN, SHORTEST_PATH_TREE, SPANNING_TREE, Layout
from netopt.layout.site import Site
from netopt.network.project import Derived
from netopt.report.design.network_map import draw_network, plan_of
from netopt.report.document import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BEST = Text("Best found", "Bulunan en iyi")
ROUTES = {
    SPANNING_TREE: Text("Minimum spanning tree", "En kısa örten ağaç"),
    SHORTEST_PATH_TREE: Text("Shortest-path tree", "En kısa yol ağacı"),
    OWN: Text("Your own route", "Sizin güzergâhınız"),
}


def routes_map(layout: Layout) -> Chart:
    panels = [
        (BEST, layout.design.project, layout.design.total_cost, None),
        *((ROUTES[b.name], b.project, b.cost, layout.saving(b)) for b in layout.baselines),
    ]
    rows, columns = (2, 2) if len(panels) == 4 else (1, len(panels))

    def draw(figure: "Figure", language: Language) -> None:
        for number, (name, project, cost, saving) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, number)
            if not plan_of(project).schematic:
                _draw_site(axes, layout.site, language)
            backdrop = len(axes.collections)
            draw_network(
                axes, project, language, widths=(Derived(project).flows_lps ** 0.5).tolist()
            )
            axes.collections[backdrop].set_color("tab:blue" if number == 1 else "0.4")
            axes.set_title(say(_caption(name, cost, saving), language))
            axes.locator_params(nbins=4)
            if legend := axes.get_legend():
                legend.remove()
        handles, labels = figure.axes[0].get_legend_handles_labels()
        figure.legend(handles, labels, loc="outside lower center", ncols=4, frameon=False)

    title = Text(
        "Routes compared; thicker pipes carry more", "Güzergâh karşılaştırması; debi arttıkça kalın"
    )
    return Chart("routes", title, draw, (11.0, 10.5) if rows == 2 else (14.0, 5.6))


def _caption(name: Text, cost: float | None, saving: float | None) -> Text:
    if cost is None:
        return phrase("{name}\nno design", "{name}\ntasarım mümkün değil", name=name)
    if saving is None:
        return phrase("{name}\n{cost:,.0f}", "{name}\n{cost:,.0f}", name=name, cost=cost)
    return phrase(
        "{name}\n{cost:,.0f}; the best saves {saving:.1f} %",
        "{name}\n{cost:,.0f}; tasarruf % {saving:.1f}",
        name=name,
        cost=cost,
        saving=100 * saving,
    )


def _draw_site(axes: "Axes", site: Site, language: Language) -> None:
    from matplotlib.collections import LineCollection

    paths = [corridor.path for corridor in site.corridors if not corridor.shortcut]
    label = say(Text("corridor", "koridor"), language)
    axes.add_collection(LineCollection(paths, colors="0.85", linewidths=0.5, label=label))
    if site.avoided:
        label = say(Text("avoided area", "yasak alan"), language)
        outlines = LineCollection(site.avoided, colors="tab:red", linewidths=1, label=label)
        axes.add_collection(outlines, autolim=False)
