"""Make the maps' coastline data from the npm package world-atlas: python .ci/tools/make_atlas.py FOLDER"""

import gzip
import json
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise
from math import hypot
from pathlib import Path
from typing import Any

from robot.reports.site.maps.projection import Point, beside, y_of
from robot.reports.site.maps.tiles import DATA, STEPS_PER_DEGREE, Stretch

_STRETCH = 150  # points


def main(source: Path) -> None:
    for name, scale, tolerance in (("fine", "10m", 0.012), ("coarse", "50m", 0.04)):
        topology = json.loads((source / f"countries-{scale}.json").read_text())
        arcs = [decoded(arc, topology["transform"]) for arc in topology["arcs"]]
        land = [closed(joined(ring, arcs)) for ring in rings(topology["objects"]["land"])]
        uses = Counter(max(n, ~n) for ring in rings(topology["objects"]["countries"]) for n in ring)
        borders = [joined([number], arcs) for number, count in uses.items() if count > 1]
        data = {
            "land": [stretches(s) for ring in land if len(s := simplified(ring, tolerance)) > 3],
            "borders": [stretches(simplified(border, tolerance)) for border in borders],
        }
        text = json.dumps(data, separators=(",", ":"))
        (DATA / f"{name}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def decoded(arc: list[list[int]], transform: dict[str, list[float]]) -> list[Point]:
    (scale_x, scale_y), (west, south) = transform["scale"], transform["translate"]
    xs, ys = (accumulate(axis) for axis in zip(*arc, strict=True))
    return [(west + x * scale_x, y_of(south + y * scale_y)) for x, y in zip(xs, ys, strict=True)]


def rings(collection: dict[str, Any]) -> Iterator[list[int]]:
    for geometry in collection["geometries"]:
        for polygon in [geometry["arcs"]] if geometry["type"] == "Polygon" else geometry["arcs"]:
            yield from polygon


def joined(numbers: list[int], arcs: list[list[Point]]) -> list[Point]:
    """One line, with no jump at the date line."""
    line: list[Point] = []
    for number in numbers:
        for x, y in arcs[number] if number >= 0 else reversed(arcs[~number]):
            line.append((beside(x, line[-1][0]) if line else x, y))
    return line


def closed(ring: list[Point]) -> list[Point]:
    """Antarctica's coast goes round the world, and is closed by way of the pole."""
    (first, _), (last, _) = ring[0], ring[-1]
    return ring if abs(first - last) < 180 else [*ring, (last, 400), (first, 400), ring[0]]


def simplified(line: list[Point], tolerance: float) -> list[Point]:
    """Douglas and Peucker's method."""
    kept, spans = {0, len(line) - 1}, [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        offsets = ((offset(line[n], line[first], line[last]), n) for n in range(first + 1, last))
        distance, farthest = max(offsets, default=(0, 0))
        if distance > tolerance:
            kept.add(farthest)
            spans += [(first, farthest), (farthest, last)]
    return [line[n] for n in sorted(kept)]


def offset(point: Point, start: Point, end: Point) -> float:
    x, y, along_x, along_y = point[0] - start[0], point[1] - start[1], end[0] - start[0], end[1] - start[1]
    length = hypot(along_x, along_y)
    return abs(x * along_y - y * along_x) / length if length > 1e-6 else hypot(x, y)


def stretches(line: list[Point]) -> list[Stretch]:
    points = [(round(x * STEPS_PER_DEGREE), round(y * STEPS_PER_DEGREE)) for x, y in line]
    found = []
    for start in range(0, len(points) - 1, _STRETCH):
        part = points[start : start + _STRETCH + 1]
        xs, ys = zip(*part, strict=True)
        steps = [n for (ax, ay), (bx, by) in pairwise(part) for n in (bx - ax, by - ay)]
        found.append([min(xs), min(ys), max(xs), max(ys), *part[0], *steps])
    return found


if __name__ == "__main__":
    main(Path(sys.argv[1]))
