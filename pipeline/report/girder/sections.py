"""The sections of a girder's report. Each is one function here and one template."""

from pipeline.report.girder import tables
from pipeline.report.girder.view import REVIEW, View
from pipeline.report.page import Section, render_page


def report_html(view: View) -> str:
    return render_page(summary(view), [], view=view, units=view.units, review=REVIEW)


def summary(view: View) -> Section:
    return Section("girder/summary.html", view.study.name, {"plates": tables.plates(view)})
