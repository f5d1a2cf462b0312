"""The frame of a report: one HTML file, made of sections, that needs no network and no script."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import PackageNotFoundError, version

import jinja2

from pipeline.report.text import counted
from pipeline.report.units import percent, ratio_text, significant

REVIEW = "A licensed engineer must review these results before anyone builds from them."


@dataclass(frozen=True)
class Section:
    template: str  # such as "girder/camber.html"; its stem is the section's anchor
    title: str
    values: Mapping[str, object]  # what the template reads
    name: str = ""  # the anchor instead, where one template serves several sections

    @property
    def anchor(self) -> str:
        return self.name or self.template.rpartition("/")[2].removesuffix(".html")


def render_page(opening: Section, sections: Sequence[Section], **shared: object) -> str:
    """`opening` is the first screen, under the page's title. Every template sees `shared`."""
    environment = _environment()
    shared |= {"version": program_version(), "review": REVIEW}

    def body(section: Section) -> str:
        return environment.get_template(section.template).render({**shared, **section.values})

    return environment.get_template("base.html").render(
        shared,
        title=opening.title,
        opening=body(opening),
        sections=[(section, body(section)) for section in sections],
    )


@cache
def program_version() -> str:
    try:
        return version("twingirder")
    except PackageNotFoundError:
        return "(not installed)"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pipeline.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        optimized=False,  # each template is compiled for one use
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        ratio=ratio_text, percent=percent, significant=significant, counted=counted
    )
    return environment
