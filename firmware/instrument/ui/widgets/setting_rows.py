"""A menu row for any setting, made from its line in the table."""

from instrument.ui.widgets.menu import pick
from instrument.ui.widgets.scale import Scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from instrument.ui.navigator import Navigator
    from instrument.ui.widgets.menu import Row

_NAMES = {"si": "metric", "ip": "inch-pound", "C": "°C", "F": "°F"}


def choice_name(choice: object) -> str:
    name = str(choice)
    return name.upper() if name[:3] in ("sht", "max", "ssd", "sh1") else _NAMES.get(name, name)


def setting_row(ui: "Navigator", key: str) -> "Row":
    settings = ui.settings
    _, label, default, choices, kind, lowest, highest = settings.declaration(key)
    value = settings[key]

    def store(new: object) -> None:
        settings.set(key, new)

    if choices:
        if len(choices) == 2:
            return label, choice_name(value), lambda: store(choices[1 - choices.index(value)])
        return (
            label,
            choice_name(value),
            lambda: pick(ui, label, choices, value, store, choice_name),
        )

    def store_number(new: float) -> None:
        store(round(new) if isinstance(default, int) else round(new, 3))

    def edit() -> None:
        from instrument.ui.widgets.number import NumberEditor

        start = highest if value is None else value
        ui.push(NumberEditor(ui, label, scale, start, (lowest, highest), store_number))

    scale = Scale(kind, settings)
    if default is None:
        text = None if value is None else scale.text(value)
        return optional_row(ui, label, text, "off", edit, lambda: store(None))
    return label, "never" if key == "display_off_s" and not value else scale.text(value), edit


def optional_row(
    ui: "Navigator",
    label: str,
    text: str | None,
    unset: str,
    edit: "Callable[[], None]",
    clear: "Callable[[], None]",
) -> "Row":
    """For a number that may be left out, which is then called `unset`."""

    def offer() -> None:
        choices = ("Change", "Set to " + unset)
        pick(ui, label, choices, None, lambda choice: edit() if choice == "Change" else clear())

    return (label, unset, edit) if text is None else (label, text, offer)
