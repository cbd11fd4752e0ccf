"""Holds the SVG reader to resvg on seeded random documents: render.py PROGRAM COUNT.

Each document is black on white. With `--outline pocket`, the pockets must be what resvg paints.

They avoid three things in which resvg departs from the standard, and the reader does not: per cent inside a
symbol, a viewport inside one that `use` sizes, and the clipping of a viewport that lacks a width or a height.
"""

import io
import json
import math
import random
import subprocess
import sys
from pathlib import Path

import numpy
import resvg_py
import shapely
from PIL import Image, ImageFilter

PAGE = 200
PIXELS_PER_MM = 2
ALIGNMENTS = [f"x{x}Y{y} {fit}" for x in ("Min", "Mid", "Max") for y in ("Min", "Mid", "Max") for fit in ("meet", "slice")]
# Each can come from an attribute, a rule or a style attribute, and the strongest wins.
PROPERTIES = {
    "display": ["none", "inline", "inline"],
    "visibility": ["hidden", "visible", "visible"],
    "fill": ["none", "#000", "black", "transparent", "currentColor"],
    "fill-opacity": ["0", "1", "1"],
    "opacity": ["0", "1", "1"],
    "fill-rule": ["evenodd", "nonzero"],
}


class Document:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.is_in_use = False
        self.rules: list[str] = []
        self.definitions: list[str] = []
        # With nothing painted at all, the reader falls back on bare geometry.
        body = "".join(self.element(0) for _ in range(3)) + '<rect x="195" y="195" width="4" height="4"/>'
        self.text = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{PAGE}mm" height="{PAGE}mm" viewBox="0 0 {PAGE} {PAGE}">'
            f'<style>{" ".join(self.rules)}</style><defs>{"".join(self.definitions)}</defs>{body}</svg>'
        )

    def number(self, least: float, most: float) -> float:
        return round(self.random.uniform(least, most), 2)

    def length(self, least: float, most: float) -> str:
        value = self.number(least, most)
        return f"{value / 2}%" if self.random.random() < 0.15 and not self.is_in_use else str(value)

    def point(self) -> str:
        return f"{self.number(10, 120)} {self.number(10, 120)}"

    def transform(self) -> str:
        return self.random.choice([
            f"translate({self.number(-20, 60)},{self.number(-20, 60)})",
            f"rotate({self.number(-40, 40)})",
            f"scale({self.number(0.5, 1.4)},{self.number(0.5, 1.4)})",
            f"skewX({self.number(-25, 25)})",
            f"matrix(-1,0.1,0.2,0.9,{self.number(120, 180)},5)",
        ])

    def presentation(self) -> str:
        choices = {name: values for name, values in PROPERTIES.items() if self.random.random() < 0.15}
        if self.random.random() < 0.5:
            choices["transform"] = [self.transform(), self.transform()]
            if self.random.random() < 0.4:
                choices["transform-origin"] = ["30px 20px"] if self.is_in_use else ["center", "30px 20px", "25% 50%"]
        name = f"c{self.random.getrandbits(40)}"
        attributes, inline = [f'class="{name}"'], []
        for key, values in choices.items():
            for source in self.random.sample(["attribute", "rule", "important", "inline"], self.random.randint(1, 2)):
                value = self.random.choice(values)
                if source == "attribute":
                    attributes.append(f'{key}="{value}"')
                elif source == "inline":
                    inline.append(f"{key}:{value}")
                else:
                    self.rules.append(f".{name} {{ {key}: {value}{' !important' * (source == 'important')} }}")
        return " ".join(attributes) + f' style="{";".join(inline)}"'

    def shape(self) -> str:
        corners = self.random.choice(["", f'rx="{self.number(0, 30)}"', f'ry="{self.number(0, 30)}"', 'rx="8" ry="0"'])
        flags = f"{self.random.randint(0, 1)} {self.random.randint(0, 1)}"
        return self.random.choice([
            f'rect x="{self.length(0, 90)}" y="{self.length(0, 90)}" width="{self.length(15, 70)}" height="{self.length(15, 70)}" {corners}',
            f'circle cx="{self.length(30, 120)}" cy="{self.length(30, 120)}" r="{self.length(8, 35)}"',
            f'ellipse cx="{self.length(30, 120)}" cy="{self.length(30, 120)}" rx="{self.length(8, 35)}" ry="{self.length(8, 35)}"',
            f'polygon points="{" ".join(self.point() for _ in range(5))}"',
            f'path d="M{self.point()}C{self.point()} {self.point()} {self.point()}Q{self.point()} {self.point()}"',
            f'path d="M{self.point()}A40 25 {self.number(0, 90)} {flags} {self.point()}z"',
            f'path d="M{self.point()}h60v50h-60zm15 15{self.random.choice(["h20v20h-20", "v20h20v-20", "h70v10h-70"])}z"',
        ])

    def size(self) -> str:
        sides = [f'{side}="{self.length(60, 160)}"' for side in ("width", "height") if self.random.random() < 0.7]
        return " ".join(sides + ['overflow="visible"'] * (len(sides) < 2))

    def view(self) -> str:
        box = f'viewBox="{self.number(-10, 20)} {self.number(-10, 20)} {self.number(90, 180)} {self.number(90, 180)}"'
        return f'{box} preserveAspectRatio="{self.random.choice([*ALIGNMENTS, "none"])}"'

    def define(self, kind: str, attributes: str, body: str) -> str:
        name = f"d{len(self.definitions)}"
        self.definitions.append(f'<{kind} id="{name}" {attributes}>{body}</{kind}>')
        return name

    def element(self, depth: int) -> str:
        kind = self.random.choice(["shape", "shape", "g", "svg", "switch", "use", "clip"]) if depth < 2 else "shape"
        if kind == "shape" or (self.is_in_use and kind in ("svg", "use")):
            return f"<{self.shape()} {self.presentation()}/>"
        was_in_use, self.is_in_use = self.is_in_use, self.is_in_use or kind == "use"
        first, second = self.element(depth + 1), self.element(depth + 1)
        self.is_in_use = was_in_use
        if kind == "svg":
            return f'<svg x="{self.length(0, 50)}" y="{self.length(0, 50)}" {self.size()} {self.view()}>{first}{second}</svg>'
        if kind == "switch":
            return f'<switch><g systemLanguage="{self.random.choice(["en", "de", "fr, en-GB"])}">{first}</g>{second}</switch>'
        if kind == "use":
            used = self.random.choice(["g", "symbol", "svg"])
            name = self.define(used, "" if used == "g" else self.view(), first + second)
            size = f'width="{self.number(60, 160)}" height="{self.number(60, 160)}"'
            return f'<use href="#{name}" x="{self.length(0, 40)}" y="{self.length(0, 40)}" {size} {self.presentation()}/>'
        clip = f'clip-path="url(#{self.define("clipPath", "", f"<{self.shape()}/>")})"' if kind == "clip" else ""
        return f"<g {self.presentation()} {clip}>{first}{second}</g>"


def polygon(ring: list[list[float]] | dict) -> shapely.Polygon:
    vertices = ring["points"] if isinstance(ring, dict) else ring
    points: list[complex] = []
    for (x, y, *bulge), (next_x, next_y, *_) in zip(vertices, vertices[1:] + vertices[:1]):
        start, end = complex(x, y), complex(next_x, next_y)
        points.append(start)
        if bulge:
            centre = (start + end) / 2 + (end - start) * 1j * (1 - bulge[0] ** 2) / (4 * bulge[0])
            points += [centre + (start - centre) * numpy.exp(4j * math.atan(bulge[0]) * step / 48) for step in range(1, 48)]
    return shapely.Polygon([(point.real, point.imag) for point in points])


def read(program: str, text: str) -> numpy.ndarray:
    """The pixels whose centres lie in a pocket."""
    Path("a.svg").write_text(text)
    Path("t.csv").write_text("diameter\n30")
    flags = "--outline pocket --depth 3 --tools t.csv --count 1 --force -o out.json".split()
    run = subprocess.run([program, "solve", "a.svg", *flags], capture_output=True, text=True)
    centres = (numpy.arange(PAGE * PIXELS_PER_MM) + 0.5) / PIXELS_PER_MM
    x, y = numpy.meshgrid(centres, PAGE - centres)
    inside = numpy.zeros(x.shape, bool)
    if run.returncode == 1:
        assert "has no pocket" in run.stderr or "has no lines" in run.stderr, run.stderr
        return inside
    for pocket in json.loads(Path("out.json").read_text())["pockets"]:
        own = shapely.contains_xy(polygon(pocket["outline"]), x, y)
        for island in pocket.get("islands", []):
            own &= ~shapely.contains_xy(polygon(island), x, y)
        inside |= own
    return inside


def rendered(text: str) -> numpy.ndarray:
    side = PAGE * PIXELS_PER_MM
    png = resvg_py.svg_to_bytes(svg_string=text, width=side, height=side, dpi=96, background="#fff", languages=["en"], skip_system_fonts=True)
    return numpy.array(Image.open(io.BytesIO(bytes(png))).convert("L")) < 128


def main() -> None:
    program, count = sys.argv[1], int(sys.argv[2])
    blank, failed = 0, []
    for seed in range(count):
        text = Document(seed).text
        painted = rendered(text)
        blank += painted.sum() < 100
        # What is under three pixels wide is only the edges' rounding.
        differing = Image.fromarray(read(program, text) != painted).convert("L").filter(ImageFilter.MinFilter(3))
        if differing.getbbox():
            failed.append(seed)
    print(f"{count - len(failed)} of {count} documents match, {blank} of them blank. Failed seeds: {failed}")
    sys.exit(bool(failed or blank > count / 4))


if __name__ == "__main__":
    main()
