"""Turns a figure into an SVG, PNG or PDF file."""

import io
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from hygro.errors import UserError

_PNG_DPI = 300
_METADATA = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "png": None,
    "pdf": {"CreationDate": None},
}


def kind_of(path: str) -> str:
    """From the name's ending."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _METADATA:
        raise UserError(f"cannot tell what kind of file {path} is; end it in .svg, .png or .pdf")
    return kind


def render(figure: Figure, kind: str) -> bytes:
    """Text stays text, and the same figure gives the same bytes."""
    file = io.BytesIO()
    with matplotlib.rc_context(
        {"svg.fonttype": "none", "svg.hashsalt": "hygro", "pdf.fonttype": 42, "savefig.bbox": None}
    ):
        figure.savefig(file, format=kind, dpi=_PNG_DPI, metadata=_METADATA[kind])
    if kind == "svg":
        # A viewer without the font takes a narrower one, so labels still stay apart.
        return file.getvalue().replace(b"'DejaVu Sans'", b"'DejaVu Sans', Arial, sans-serif")
    return file.getvalue()


def save(figure: Figure, path: str) -> None:
    # Rendered first, so that a failure leaves an older file as it was.
    Path(path).write_bytes(render(figure, kind_of(path)))
