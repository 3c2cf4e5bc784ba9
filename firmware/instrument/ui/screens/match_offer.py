"""Psychrometer mode asks for the dry match, without which its RH can be 5 % out."""

from instrument.ui.widgets.page import Page

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.navigator import Navigator


def show(ui: "Navigator") -> None:
    text = "The probe is not matched to the SHT, so RH may be 5 % out. BACK goes on without."
    ui.push(Page(ui, "Psychrometer", text, "match it now", lambda: ui.open("calibrate", "match")))
