"""The site's maps, for the desk's pages."""

from collections.abc import Sequence

from robot.desk.visit import Visit
from robot.judging.results import Entry, Line
from robot.reports.site.maps.charts import Chart, Charts


def charts_of(visit: Visit, entry: Entry | None, lines: Sequence[Line] | None = None) -> list[Chart]:
    """Of a station's QSOs, or only of these. The desk keeps the coastlines, which the page then asks for."""
    charts = Charts(visit.judged.results, visit.desk.coasts.__setitem__, visit.desk.coasts)
    return charts.of_station(entry, lines)[-1:] if entry else []
