"""Writes OpenCASCADE's mesh of a STEP file's one body, as binary STL in millimetres: mesh.py PART.step PART.stl"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert, BRepBuilderAPI_Sewing
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.ShapeFix import ShapeFix_Solid
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED, TopAbs_ShapeEnum, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shape

CHORD = 0.005  # mm
ANGLE = 0.2  # radians


def parts(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> Iterator[TopoDS_Shape]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def body(path: str) -> TopoDS_Shape:
    reader = STEPControl_Reader()
    reader.ReadFile(path)
    reader.TransferRoots()
    if solids := list(parts(reader.OneShape(), TopAbs_SOLID)):
        return solids[0]
    sewing = BRepBuilderAPI_Sewing(1e-3)
    sewing.Add(reader.OneShape())
    sewing.Perform()
    return ShapeFix_Solid().SolidFromShell(TopoDS.Shell(next(parts(sewing.SewedShape(), TopAbs_SHELL))))


def triangles(face: TopoDS_Face) -> NDArray[Any]:
    place = TopLoc_Location()
    if BRep_Tool.Triangulation_s(face, place) is None:  # The mesher drops the odd cone, but takes it as a spline.
        face = TopoDS.Face(BRepBuilderAPI_NurbsConvert(face, True).Shape())
        BRepMesh_IncrementalMesh(face, CHORD, False, ANGLE)
    mesh = BRep_Tool.Triangulation_s(face, place)
    nodes = np.array([mesh.Node(i + 1).Transformed(place.Transformation()).Coord() for i in range(mesh.NbNodes())])
    corners = np.array([mesh.Triangle(i + 1).Get() for i in range(mesh.NbTriangles())]) - 1
    return nodes[corners[:, ::-1] if face.Orientation() == TopAbs_REVERSED else corners]


def main() -> None:
    solid = body(sys.argv[1])
    BRepMesh_IncrementalMesh(solid, CHORD, False, ANGLE)
    corners = np.concatenate([triangles(TopoDS.Face(face)) for face in parts(solid, TopAbs_FACE)])
    rows = np.zeros(len(corners), [("normal", "<3f4"), ("corners", "<(3,3)f4"), ("spare", "<u2")])
    rows["corners"] = corners
    Path(sys.argv[2]).write_bytes(bytes(80) + len(rows).to_bytes(4, "little") + rows.tobytes())


if __name__ == "__main__":
    main()
