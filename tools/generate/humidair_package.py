"""Write lib/humidair/package.json, the list of files that `mpremote mip install` copies."""

import json
from pathlib import Path

from instrument import VERSION

OUTPUT = Path(__file__).parents[2] / "lib" / "humidair" / "package.json"


def source() -> str:
    names = sorted(path.name for path in OUTPUT.parent.glob("*.py"))
    urls = ",\n".join(f"    {json.dumps([f'humidair/{name}', name])}" for name in names)
    return f'{{\n  "version": "{VERSION}",\n  "urls": [\n{urls}\n  ]\n}}\n'


if __name__ == "__main__":
    OUTPUT.write_text(source(), encoding="utf-8")
