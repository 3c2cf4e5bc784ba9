"""The bench: the simulated instrument in a browser.

`static/` is the page. `bridge/` is its Python half, which runs beside the firmware in MicroPython.
"""

from hygro.sim.page.server import serve
from hygro.sim.page.site import export

__all__ = ["export", "serve"]
