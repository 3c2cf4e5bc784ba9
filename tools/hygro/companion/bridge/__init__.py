"""The page's Python half, which runs in MicroPython. What goes in and out is JSON."""

import json

from hygro.companion.bridge import live, runs, settings_form
from hygro.errors import UserError

_FUNCTIONS = {
    "show_reading": live.show,
    "setting_groups": settings_form.groups,
    "setting_word": settings_form.word,
    "is_intact": runs.is_intact,
    "is_whole": runs.is_whole,
    "begin_csv": runs.begin_csv,
    "more_csv": runs.more_csv,
}


def answer(name: str, arguments: str) -> str:
    try:
        return json.dumps({"result": _FUNCTIONS[name](*json.loads(arguments))})
    except (ValueError, UserError) as error:
        return json.dumps({"refusal": str(error)})
