"""A menu row for any setting, made from its line in the table."""

from instrument.settings import declaration
from instrument.settings_table import CHOICES
from instrument.ui.menu import pick
from instrument.ui.number import NumberEditor, Scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from instrument.ui.menu import Row
    from instrument.ui.navigator import Navigator

_NAMES = {"si": "metric", "ip": "inch-pound", "C": "°C", "F": "°F"}


def choice_name(choice: object) -> str:
    name = str(choice)
    return name.upper() if name[:3] in ("sht", "max", "ssd", "sh1") else _NAMES.get(name, name)


def setting_row(ui: "Navigator", key: str) -> "Row":
    settings = ui.instrument.settings
    row = declaration(key)
    _, label, default, allowed = row
    value = settings[key]

    def store(new: object) -> None:
        settings.set(key, new)

    if row in CHOICES:
        if len(allowed) == 2:
            return label, choice_name(value), lambda: store(allowed[1 - allowed.index(value)])
        return (
            label,
            choice_name(value),
            lambda: pick(ui, label, allowed, value, store, choice_name),
        )

    def store_number(new: float) -> None:
        store(round(new) if isinstance(default, int) else round(new, 3))

    def edit() -> None:
        ui.push(NumberEditor(ui, label, scale, value, allowed[1:], store_number))

    scale = Scale(allowed[0], settings)
    return label, "never" if key == "display_off_s" and not value else scale.text(value), edit
