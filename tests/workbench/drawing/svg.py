"""Reads back what an SVG picture shows, from its elements alone."""

import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np

SVG = "{http://www.w3.org/2000/svg}"


@dataclass
class Circle:
    centre: np.ndarray
    radius: float
    fill: str


def _points(path):
    return np.array(re.findall(r"-?[\d.]+", path.get("d")), float).reshape(-1, 2)


class Picture:
    def __init__(self, source):
        text = source._repr_svg_() if hasattr(source, "_repr_svg_") else source.read_text("utf-8")
        self.root = ElementTree.fromstring(text)
        self.groups = {group.get("id"): group for group in self.root.iter(f"{SVG}g")}
        self.texts = [text.text for text in self.root.iter(f"{SVG}text")]
        self.text = " ".join(self.texts)
        self.labels = {
            text.text: text
            for name, group in self.groups.items()
            if name and name.startswith("label-")
            for text in group.iter(f"{SVG}text")
        }
        self.circles = [*self.circles_of("vertices"), *self.circles_of("path-vertices")]

    def shapes(self, name):
        """Return the points and the style of each shape in a group."""
        group = self.groups.get(name, ElementTree.Element("g"))
        paths = list(group.iter(f"{SVG}path"))
        defined = {f"#{path.get('id')}": path for path in paths if path.get("id")}
        shapes = [(_points(path), path.get("style")) for path in paths if not path.get("id")]
        for use in group.iter(f"{SVG}use"):
            points = _points(defined[use.get("{http://www.w3.org/1999/xlink}href")])
            offset = np.array([use.get("x"), use.get("y")], float)
            shapes.append((points + offset, use.get("style")))
        return shapes

    def circles_of(self, name):
        return [
            Circle(
                (points.min(axis=0) + points.max(axis=0)) / 2,
                np.ptp(points[:, 0]) / 2,
                re.search("fill: (#[0-9a-f]+|none)", style)[1],
            )
            for points, style in self.shapes(name)
        ]

    def circle(self, vertex):
        """Return the circle that the vertex's label touches."""
        label = self.labels[str(vertex)]
        point = np.array([label.get("x"), label.get("y")], float) - (0, 2.64)
        style = label.get("style")
        side = 0 if "anchor: middle" in style else -1 if "anchor: end" in style else 1

        def misfit(circle):
            options = [(side, up) for up in (-1, 0, 1) if side or up]
            rims = [np.array(o) / np.hypot(*o) * (circle.radius + 1.5) for o in options]
            places = [rim + np.array([0, 4.8 * o[1]]) for rim, o in zip(rims, options, strict=True)]
            return min(np.hypot(*(circle.centre + place - point)) for place in places)

        return min(self.circles, key=misfit)

    def edges(self, name="edges"):
        """Return the labels at the start and the end of each line. An arrow stops short."""
        circles = {label: self.circle(label) for label in self.labels}

        def nearest(point):
            return min(
                circles, key=lambda v: np.hypot(*(circles[v].centre - point)) - circles[v].radius
            )

        tips = [points[0] for points, _ in self.shapes(f"{name}-arrows")]
        lines = [points for points, _ in self.shapes(name)]
        ends = tips or [points[-1] for points in lines]
        return [(nearest(line[0]), nearest(end)) for line, end in zip(lines, ends, strict=True)]
