"""The OLED's frame as an image."""

from pathlib import Path

from PIL import Image, ImageOps

from hygro.sim.models.oled import HEIGHT, WIDTH

_PALETTE = (8, 12, 16, 214, 240, 255)  # the glass, then a lit pixel
_MARGIN = 3


def to_image(frame: bytes, scale: int = 4) -> Image.Image:
    """`frame` is 8 pages of 128 bytes, each byte 8 pixels with bit 0 on top."""
    pixels = bytes(
        frame[y // 8 * WIDTH + x] >> y % 8 & 1 for y in range(HEIGHT) for x in range(WIDTH)
    )
    image = ImageOps.expand(Image.frombytes("P", (WIDTH, HEIGHT), pixels), _MARGIN)
    image.putpalette(_PALETTE)
    return image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)


def save(frame: bytes, path: str | Path, scale: int = 4) -> None:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    to_image(frame, scale).save(path, format="PNG", optimize=True)
