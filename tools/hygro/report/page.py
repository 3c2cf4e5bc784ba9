"""Fills the HTML templates. Whatever comes from a file or a user is escaped."""

from typing import Any

import jinja2

from hygro.report.plots import HEIGHT, WIDTH
from hygro.report.series import duration_text
from instrument import VERSION


def render(template: str, **contents: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("hygro.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(version=VERSION, width=WIDTH, height=HEIGHT)
    environment.filters.update(duration=duration_text, grouped="{:,}".format)
    page = environment.get_template(template).render(contents)
    # Plain ASCII survives any shell's redirection, whatever its code page.
    return page.encode("ascii", "xmlcharrefreplace").decode() + "\n"
