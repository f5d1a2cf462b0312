import pytest

from tests.pipeline.report.browser import CHROMIUM, chromium
from tests.pipeline.report.outcomes import BLOCKS, NAME

pytestmark = pytest.mark.skipif(
    not CHROMIUM, reason="no chromium: the page was not tried in a browser"
)

WORKING_SHOWS = "document.querySelector('details.check .steps').checkVisibility()"


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as tab:
        yield tab


def test_the_browser_would_tell_of_a_request_and_an_error(tab, tmp_path):
    (tmp_path / "bad.html").write_text('<img src="missing.png"><script>missing()</script>')
    tab.open(tmp_path / "bad.html")
    assert (tmp_path / "missing.png").as_uri() in tab.requests
    assert tab.complaints


def test_the_page_loads_alone_and_its_checks_open(tab, awkward_folder):
    page = awkward_folder / "report.html"
    tab.open(page)
    assert (
        tab.value("document.title") == tab.value("document.querySelector('h1').innerText") == NAME
    )
    assert BLOCKS[0] in tab.value("document.querySelector('#geometry svg').textContent")
    assert tab.value("[...document.images].map(image => image.naturalWidth > 0)") == [True, True]
    assert not tab.value(WORKING_SHOWS)
    tab.click("details.check summary")
    assert tab.value(WORKING_SHOWS)
    assert tab.requests == [page.as_uri()]
    assert tab.complaints == []


def test_a_phone_need_not_scroll_the_page_sideways(tab, awkward_folder):
    tab.open(awkward_folder / "report.html", width=360)
    tab.value("document.querySelectorAll('details').forEach(one => one.open = true)")
    assert tab.value("document.documentElement.scrollWidth") <= 360


def test_governing_checks_print_open_and_nothing_runs_off_the_paper(tab, awkward_folder):
    a4_within_margins = 680
    tab.open(awkward_folder / "report.html", width=a4_within_margins, media="print")
    assert tab.value(WORKING_SHOWS)
    assert tab.value("document.documentElement.scrollWidth") <= a4_within_margins
