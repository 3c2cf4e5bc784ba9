"""The peer of `hygro convert`: the loop that a user would write, from one CSV to another."""

import csv
import sys

import psychrolib


def main(source: str, target: str) -> None:
    psychrolib.SetUnitSystem(psychrolib.SI)
    with open(source, newline="") as readings, open(target, "w", newline="") as results:
        rows, writer = csv.reader(readings), csv.writer(results)
        next(rows)
        for time, *cells in rows:
            t_c, rh_pct, pressure_pa = map(float, cells)
            seven = psychrolib.CalcPsychrometricsFromRelHum(t_c, rh_pct / 100, pressure_pa)
            writer.writerow([time, *seven])


if __name__ == "__main__":
    main(*sys.argv[1:])
