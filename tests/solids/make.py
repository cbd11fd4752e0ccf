"""Makes the project's own STEP files with OpenCASCADE: make.py. It needs cadquery-ocp."""

import math
import re
from pathlib import Path

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_NurbsConvert,
    BRepBuilderAPI_Transform,
)
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCone,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakePrism,
    BRepPrimAPI_MakeRevol,
    BRepPrimAPI_MakeSphere,
    BRepPrimAPI_MakeTorus,
)
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Elips, gp_Pnt, gp_Trsf, gp_Vec
from OCP.Interface import Interface_Static
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
from OCP.TopoDS import TopoDS_Shape as Shape

HERE = Path(__file__).resolve().parent
Triple = tuple[float, float, float]


def axis(at: Triple, along: Triple = (0, 0, 1)) -> gp_Ax2:
    return gp_Ax2(gp_Pnt(*at), gp_Dir(*along))


def box(at: Triple, size: Triple) -> Shape:
    return BRepPrimAPI_MakeBox(gp_Pnt(*at), *size).Shape()


def rod(at: Triple, diameter: float, length: float, along: Triple = (0, 0, 1)) -> Shape:
    return BRepPrimAPI_MakeCylinder(axis(at, along), diameter / 2, length).Shape()


def cone(at: Triple, lower: float, upper: float, height: float) -> Shape:
    return BRepPrimAPI_MakeCone(axis(at), lower / 2, upper / 2, height).Shape()


def rounded(corners: list[tuple[complex, float]], low: float, high: float) -> Shape:
    """A prism over a polygon, with a radius for each corner."""
    arcs = []
    for index, (corner, radius) in enumerate(corners):
        back, on = ((corners[(index + step) % len(corners)][0] - corner) for step in (-1, 1))
        back, on = back / abs(back), on / abs(on)
        half = math.acos((back * on.conjugate()).real) / 2
        inward = (back + on) / abs(back + on)
        offsets = [back / math.tan(half), inward * (1 / math.sin(half) - 1), on / math.tan(half)]
        arcs.append([gp_Pnt((corner + radius * offset).real, (corner + radius * offset).imag, low) for offset in offsets])
    wire = BRepBuilderAPI_MakeWire()
    for arc, following in zip(arcs, arcs[1:] + arcs[:1]):
        wire.Add(BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(*arc).Value()).Edge())
        wire.Add(BRepBuilderAPI_MakeEdge(arc[2], following[0]).Edge())
    return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(wire.Wire()).Face(), gp_Vec(0, 0, high - low)).Shape()


def pocket(corner: complex, size: complex, radius: float, low: float, high: float) -> Shape:
    return rounded([(corner + offset, radius) for offset in (0, size.real, size, size.imag * 1j)], low, high)


def carve(shape: Shape, cuts: list[Shape], additions: list[Shape] = []) -> Shape:
    for cut in cuts:
        shape = BRepAlgoAPI_Cut(shape, cut).Shape()
    for addition in additions:
        shape = BRepAlgoAPI_Fuse(shape, addition).Shape()
    unified = ShapeUpgrade_UnifySameDomain(shape)
    unified.Build()
    return unified.Shape()


def bearing_block() -> Shape:
    """120 × 70 × 18, cut from both sides."""
    outline = [(0, 8), (120, 8), (120 + 45j, 8), (84 + 45j, 10), (62 + 70j, 12), (70j, 8)]
    cuts = [
        pocket(66 + 10j, 40 + 22j, 4, 8.5, 18),
        pocket(72 + 15j, 16 + 12j, 3, 4, 9),
        rod((34, 38, 8), 32, 10),
        rod((34, 38, 0), 22, 9),
        pocket(18 + 6j, 34 + 12j, 3, 0, 4),
        rod((34, 38, 0), 28, 2),
    ]
    for x, y in [(9, 9), (9, 61), (58, 58), (113, 37)]:
        cuts += [rod((x, y, 0), 6.6, 18), rod((x, y, 11.5), 11, 7)]
    for x, y in [(58, 8), (58, 22)]:
        tip = 2.5 / math.tan(math.radians(59))
        cuts += [rod((x, y, 6), 5, 12), cone((x, y, 6 - tip), 0, 5, tip)]
    cuts += [rod((113, 9, 0), 4.5, 18), cone((113, 9, 15.75), 4.5, 9, 2.25)]
    return carve(rounded(outline, 0, 18), cuts)


def curved() -> Shape:
    """An 80 × 40 × 20 tray, 10 deep. In it are a ball, a ring, an oval boss and an oval dome. A hole crosses it."""
    def oval(at: Triple, normal: Triple, major: Triple, first: float = 0, last: float = math.tau) -> BRepBuilderAPI_MakeEdge:
        return BRepBuilderAPI_MakeEdge(gp_Elips(gp_Ax2(gp_Pnt(*at), gp_Dir(*normal), gp_Dir(*major)), 5, 3), first, last)

    base = BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(oval((52, 20, 10), (0, 0, 1), (1, 0, 0)).Edge()).Wire()).Face()
    half = BRepBuilderAPI_MakeWire(oval((66, 20, 10), (0, 1, 0), (0, 0, 1), 0, math.pi).Edge())
    half.Add(BRepBuilderAPI_MakeEdge(gp_Pnt(66, 20, 5), gp_Pnt(66, 20, 15)).Edge())
    dome = BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(half.Wire()).Face(), gp_Ax1(gp_Pnt(66, 20, 0), gp_Dir(0, 0, 1)))
    additions = [
        BRepPrimAPI_MakeSphere(gp_Pnt(16, 20, 13), 5).Shape(),
        BRepPrimAPI_MakeTorus(axis((34, 20, 10)), 6, 2).Shape(),
        BRepPrimAPI_MakePrism(base, gp_Vec(0, 0, 10)).Shape(),
        dome.Shape(),
    ]
    return carve(box((0, 0, 0), (80, 40, 20)), [box((5, 5, 10), (70, 30, 10)), rod((25, 0, 4), 4, 40, (0, 1, 0))], additions)


def askew_splines() -> Shape:
    """A 40 × 30 × 10 plate with a Ø16 counterbore 4 deep on a Ø6 hole, all as splines, and turned."""
    plate = carve(box((0, 0, 0), (40, 30, 10)), [rod((15, 15, 6), 16, 4), rod((15, 15, 0), 6, 10)])
    turn = gp_Trsf()
    turn.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(1, 2, 0.5)), 0.5)
    return BRepBuilderAPI_NurbsConvert(BRepBuilderAPI_Transform(plate, turn, True).Shape()).Shape()


def write(shape: Shape, path: Path, unit: str = "MM") -> None:
    writer = STEPControl_Writer()
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    Interface_Static.SetCVal_s("write.step.unit", unit)
    writer.Model(True)
    writer.Transfer(shape, STEPControl_AsIs)
    writer.Write(str(path))
    text = re.sub(r"FILE_NAME\(.*?\);", f"FILE_NAME('{path.stem}','',(''),(''),'','','');", path.read_text(), flags=re.S)
    path.write_text(re.sub(r"'Open CASCADE STEP translator[^']*'", f"'{path.stem}'", text))


if __name__ == "__main__":
    write(bearing_block(), HERE.parent.parent / "samples/bearing-block.step")
    write(curved(), HERE / "curved.step", "INCH")
    write(askew_splines(), HERE / "askew-splines.step")
