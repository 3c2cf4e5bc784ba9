"""The psychrometric chart: `drawing.draw` puts a `contents.Chart` on a sheet, for `saving`."""
