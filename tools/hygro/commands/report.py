"""`hygro report`: one printable page about a log or file, or its ISO 8573-3 declaration."""

import argparse
import importlib
import sys
from pathlib import Path

from humidair.units import SYSTEMS
from hygro.errors import UserError
from hygro.files import options

_KINDS = ("drying", "coating", "conservation")  # each a module of hygro.report
_JOB_FLAGS = ("job", "operator", "instrument", "calibration")
_OTHER_FORMATS = ".pdf .csv .tsv .xlsx .xls .ods .docx .doc .odt .json .svg .png .jpg".split()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", help="a log, or any file that `hygro convert` reads")
    add("-o", "--out", metavar="HTML", help="else standard output; on a terminal, FILE.html")
    add("--title", help="the page's heading")
    add("--units", choices=SYSTEMS, default="si", help="metric or inch-pound")
    add("--limit", action="append", metavar="KEY=LOW..HIGH", help="such as rh=40..60 or t=..77F")
    add("--from", dest="start", metavar="TIME", help="such as 2026-03-14 or 2026-03-14T08:00")
    add("--to", dest="end", metavar="TIME", help="a date alone means the end of that day")
    add("--place", action="append", metavar="NAME", help="keep only this place; may be repeated")
    add(
        "--accuracy",
        action="append",
        metavar="KEY=PLUSMINUS",
        help="of another maker's instrument, such as t=0.3, rh=2 or surface=1F",
    )
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--kind", choices=_KINDS, help="the report of a job, to be signed")
    either.add_argument(
        "--iso8573",
        nargs="?",
        const="",
        metavar="SITE.toml",
        help="declare the pressure dew point instead, with the site's details from this file",
    )
    add = parser.add_argument_group(
        "with --kind (a text that is not given is a line to fill in)"
    ).add_argument
    add("--job", metavar="TEXT", help="such as the client, the site and the order's number")
    add("--operator", metavar="NAME")
    add("--instrument", metavar="TEXT", help="its make and serial number; a log has its own")
    add("--calibration", metavar="TEXT", help="its certificate; a log has its own record")
    add("--between", action="append", nargs=2, metavar="PLACE", help="for drying: compare these")
    options.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from hygro.files.writer import open_output, refuse_overwriting

    _check_flags(arguments)
    out = arguments.out
    if out is None and sys.stdout.isatty():  # nobody wants a page of HTML on a terminal
        out = _free_name("report" if arguments.file == "-" else Path(arguments.file).resolve().stem)
    if out and (ending := Path(out).suffix.lower()) in _OTHER_FORMATS:
        raise UserError(f"a report is HTML, not {ending}; name it .html, and print that for a PDF")
    for source in filter(None, (arguments.file, arguments.iso8573)):
        refuse_overwriting(source, out)
    with open_output(out) as stream:  # first, so that a bad name is refused before the work
        stream.write(_report(arguments) if arguments.iso8573 is None else _declaration(arguments))
    if out not in (None, "-"):
        print(f"wrote {out}", file=sys.stderr)
    return 0


def _check_flags(arguments: argparse.Namespace) -> None:
    """A flag that would do nothing is refused, so that nobody relies on it."""
    for flag in _JOB_FLAGS:
        if getattr(arguments, flag) and not arguments.kind:
            raise UserError(f"--{flag} is for the report of a job; add --kind, or leave it out")
    if arguments.between and arguments.kind != "drying":
        raise UserError("--between compares places in --kind drying; add that, or leave it out")
    if arguments.limit and arguments.kind == "drying":
        raise UserError("a drying report has no limits; leave out --limit or --kind")


def _report(arguments: argparse.Namespace) -> str:
    from hygro.files.reader import open_air
    from hygro.report.limits import parse_limit
    from hygro.report.request import Job, Request
    from hygro.report.selection import parse_period
    from hygro.report.uncertainty import parse_accuracy

    request = Request(
        arguments.title,
        arguments.units,
        parse_period(arguments.start, arguments.end),
        arguments.place or [],
        list(map(parse_limit, arguments.limit or ())),
        parse_accuracy(arguments.accuracy or []),
        Job(*(getattr(arguments, flag) or "" for flag in _JOB_FLAGS)),
        arguments.between or [],
    )
    kind = importlib.import_module(f"hygro.report.{arguments.kind or 'summary'}")
    reading = options.from_arguments(arguments)
    reading.wants_surface = arguments.kind == "coating"
    with open_air(arguments.file, reading, hold=True) as air:
        html = kind.page(air, request)
    air.journal.release()
    return html


def _declaration(arguments: argparse.Namespace) -> str:
    from hygro.files.reader import open_air
    from hygro.link.logfile import is_log
    from hygro.report.declaration import declaration_page
    from hygro.report.sampling import KEYS
    from hygro.report.selection import at_places, parse_period
    from hygro.report.site import Site

    if arguments.limit or arguments.units != "si":
        raise UserError("a declaration has the standard's units and no limits; leave out the flag")
    if arguments.accuracy:
        raise UserError("a declaration takes no --accuracy; give uncertainty_k in the site file")
    site, period = Site(arguments.iso8573), parse_period(arguments.start, arguments.end)
    reading = options.from_arguments(arguments)
    if not is_log(arguments.file):  # a log has its own, against which the site's is checked
        reading.pressure_pa = reading.pressure_pa or site.pressure_pa("sample_pressure")
    with open_air(arguments.file, reading, hold=True) as air:
        rows = at_places(air.rows(KEYS), arguments.place or [])
        page = declaration_page(rows, air.journal, site, period, arguments.title)
    air.journal.release()
    return page


def _free_name(stem: str) -> str:
    """A name that the user did not choose must not replace a file."""
    name, count = f"{stem}.html", 1
    while Path(name).exists():
        count += 1
        name = f"{stem}-{count}.html"
    return name
