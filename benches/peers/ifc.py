"""Imports seeded IFC models, compares them with sections of IfcOpenShell's geometry, and prints a Markdown table."""

import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import shapely
from shapely import affinity

SEEDS = 60
Ring = list[tuple[float, float]]


def box(x: float, y: float, a: float, b: float) -> Ring:
    return [(x - a / 2, y - b / 2), (x + a / 2, y - b / 2), (x + a / 2, y + b / 2), (x - a / 2, y + b / 2)]


class Building:
    """One floor, rotated and perhaps far from the origin. Lengths are given in mm, whatever the file's unit."""

    def __init__(self, seed: int) -> None:
        self.random = draw = random.Random(seed)
        self.file = ifcopenshell.file(schema=draw.choice(["IFC2X3", "IFC4"]))
        self.unit = draw.choice([1.0, 1000.0])
        self.soffit = draw.randrange(2500, 4000, 50)
        length = self.new("SIUnit", None, "LENGTHUNIT", "MILLI" if self.unit == 1 else None, "METRE")
        self.context = self.new("GeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes((0, 0, 0)))
        units = self.new("UnitAssignment", [length, self.new("SIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")])
        self.new("Project", ifcopenshell.guid.new(), RepresentationContexts=[self.context], UnitsInContext=units)
        turn, far = draw.choice([0, draw.uniform(0, math.tau)]), draw.choice([0, 0, 4e8])
        self.origin = self.axes((far, far / 2, 0), (0, 0, 1), (math.cos(turn), math.sin(turn), 0))
        self.add_slab()
        for x in (1000, 7000, 13000):
            for y in (1000, 9000):
                self.add_column(x, y, may_be_short=x == 7000)
        for x in (3000, 5000, 9000, 11000):
            self.add_wall(x)

    def new(self, kind: str, *values: Any, **named: Any) -> Any:
        return self.file.create_entity(f"Ifc{kind}", *values, **named)

    def point(self, *xs: float) -> Any:
        return self.new("CartesianPoint", [x / self.unit for x in xs])

    def direction(self, xs: tuple[float, ...]) -> Any:
        return self.new("Direction", [float(x) for x in xs])

    def axes(self, at: tuple[float, ...], z: tuple[float, ...] = (0, 0, 1), x: tuple[float, ...] = (1, 0, 0)) -> Any:
        return self.new("Axis2Placement3D", self.point(*at), self.direction(z), self.direction(x))

    def polyline(self, ring: Ring) -> Any:
        points = [self.point(*p) for p in ring]
        return self.new("Polyline", [*points, points[0]])

    def extrusion(self, shape: Any, bottom: float, top: float, lean: float = 0) -> Any:
        """`shape` is a ring or a profile. `lean` is how far its foot is from under its head."""
        if isinstance(shape, list):
            shape = self.new("ArbitraryClosedProfileDef", "AREA", None, self.polyline(shape))
        run = math.hypot(lean, top - bottom)
        along = self.direction((lean / run, 0, (top - bottom) / run))
        return self.new("ExtrudedAreaSolid", shape, self.axes((-lean, 0, bottom)), along, run / self.unit)

    def prism(self, ring: Ring, bottom: float, top: float) -> Any:
        """The same solid as an extrusion, a boundary representation, a tessellation or a mapped item."""
        points = [(x, y, z) for z in (bottom, top) for x, y in ring]
        faces = [(3, 2, 1, 0), (4, 5, 6, 7)] + [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)]
        kind = self.random.choice(["extrusion", "brep", "mapped"] + ["triangles"] * (self.file.schema == "IFC4"))
        if kind == "brep":
            corners = [self.point(*p) for p in points]
            loops = [self.new("PolyLoop", [corners[i] for i in face]) for face in faces]
            shell = [self.new("Face", [self.new("FaceOuterBound", loop, True)]) for loop in loops]
            return self.new("FacetedBrep", self.new("ClosedShell", shell))
        if kind == "triangles":
            listed = self.new("CartesianPointList3D", [[x / self.unit for x in p] for p in points])
            triangles = [[face[i] + 1 for i in half] for face in faces for half in ((0, 1, 2), (0, 2, 3))]
            return self.new("TriangulatedFaceSet", listed, CoordIndex=triangles)
        if kind == "mapped":
            source = self.shape([self.extrusion([(y, 500 - x) for x, y in ring], bottom, top)])
            x, y = self.direction((0, 1, 0)), self.direction((-1, 0, 0))
            turned = self.new("CartesianTransformationOperator3D", x, y, self.point(500, 0, 0))
            return self.new("MappedItem", self.new("RepresentationMap", self.axes((0, 0, 0)), source), turned)
        return self.extrusion(ring, bottom, top)

    def clipped(self, solid: Any, at: tuple[float, ...], normal: tuple[float, ...], within: Ring | None = None) -> Any:
        plane = self.new("Plane", self.axes(at, normal, (0, 1, 0) if normal[0] else (1, 0, 0)))
        if within:
            cut = self.new("PolygonalBoundedHalfSpace", plane, False, self.axes((0, 0, 0)), self.polyline(within))
        else:
            cut = self.new("HalfSpaceSolid", plane, False)
        return self.new("BooleanClippingResult", "DIFFERENCE", solid, cut)

    def shape(self, items: list[Any]) -> Any:
        kinds = {"IfcFacetedBrep": "Brep", "IfcTriangulatedFaceSet": "Tessellation", "IfcBooleanResult": "CSG"}
        kinds |= {"IfcMappedItem": "MappedRepresentation", "IfcBooleanClippingResult": "Clipping"}
        return self.new("ShapeRepresentation", self.context, "Body", kinds.get(items[0].is_a(), "SweptSolid"), items)

    def add(self, kind: str, *items: Any) -> Any:
        body = self.new("ProductDefinitionShape", None, None, [self.shape(list(items))])
        place = self.new("LocalPlacement", None, self.origin)
        return self.new(kind, ifcopenshell.guid.new(), ObjectPlacement=place, Representation=body)

    def cut(self, host: Any, ring: Ring, bottom: float, top: float) -> None:
        opening = self.add("OpeningElement", self.extrusion(ring, bottom, top))
        self.new("RelVoidsElement", ifcopenshell.guid.new(), None, None, None, host, opening)

    def add_slab(self) -> None:
        draw, plan, soffit = self.random, box(7000, 5000, 14000, 10000), self.soffit
        top = soffit + draw.randrange(180, 400, 5)
        kind = draw.choice(["whole", "stacked", "shortened", "thinned"])
        if kind == "stacked":
            items = [self.extrusion(plan, soffit, soffit + 70), self.extrusion(plan, soffit + 70, top)]
        elif kind == "shortened":
            longer = self.extrusion(box(9000, 5000, 18000, 10000), soffit, top)
            items = [self.clipped(longer, (14500, 5000, 0), (1, draw.uniform(-0.1, 0.1), 0))]
        elif kind == "thinned":
            items = [self.clipped(self.extrusion(plan, soffit, top + 150), (0, 0, top), (0, 0, 1))]
        else:
            items = [self.prism(plan, soffit, top)]
        slab = self.add("Slab", *items)
        if draw.random() < 0.6:
            self.cut(slab, box(7000, draw.uniform(3500, 6500), 1500, 2000), soffit - 50, top + 200)

    def add_column(self, x: float, y: float, may_be_short: bool) -> None:
        draw, soffit = self.random, self.soffit
        ring = box(x, y, draw.randrange(250, 700, 25), draw.randrange(250, 700, 25))
        kind = draw.choice(["plain", "through", "round", "raking", "foot"] + ["short"] * 2 * may_be_short)
        if kind == "round":
            centre = self.new("Axis2Placement2D", self.point(x, y))
            circle = self.new("CircleProfileDef", "AREA", None, centre, draw.randrange(150, 350, 25) / self.unit)
            self.add("Column", self.extrusion(circle, 0, soffit))
        elif kind == "raking":
            self.add("Column", self.extrusion(ring, 0, soffit, draw.uniform(-1200, 1200)))
        elif kind == "foot":
            self.add("Column", self.extrusion(ring, 0, soffit), self.extrusion(box(x, y, 1800, 1800), -500, 0))
        else:
            self.add("Column", self.prism(ring, 0, soffit + {"plain": 0, "through": 1000, "short": -200}[kind]))

    def add_wall(self, x: float) -> None:
        draw, soffit = self.random, self.soffit
        ring, y = box(x, 5000, draw.randrange(150, 350, 10), 8000), draw.uniform(4000, 6000)
        kind = draw.choice(["plain", "low", "cut low", "sloping", "stepped", "notched", "door", "passage"])
        if kind == "cut low":
            self.add("Wall", self.clipped(self.extrusion(ring, 0, soffit), (0, 0, soffit - 150), (0, 0, 1)))
        elif kind == "sloping":
            self.add("Wall", self.clipped(self.extrusion(ring, 0, soffit + 100), (0, y, soffit), (0, 0.3, 1)))
        elif kind == "stepped":
            whole = self.extrusion(ring, 0, soffit)
            self.add("Wall", self.clipped(whole, (0, 0, 1200), (0, 0, 1), box(x, y + 3000, 1000, 6000)))
        elif kind == "notched":
            notch = self.extrusion(box(x, y, 1000, 2000), soffit - 600, soffit + 100)
            self.add("Wall", self.new("BooleanResult", "DIFFERENCE", self.extrusion(ring, 0, soffit), notch))
        else:
            wall = self.add("Wall", self.prism(ring, 0, soffit - 100 * (kind == "low")))
            if kind in ("door", "passage"):
                self.cut(wall, box(x, y, 600, draw.uniform(900, 3000)), 0, 2100 if kind == "door" else soffit)


def vertices_and_faces(product: Any) -> tuple[list[Any], list[Any]]:
    """IfcOpenShell's own triangles, in mm."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    xs, corners = [1000 * x for x in shape.geometry.verts], shape.geometry.faces
    return [xs[i : i + 3] for i in range(0, len(xs), 3)], [corners[i : i + 3] for i in range(0, len(corners), 3)]


def section(product: Any, z: float) -> Any:
    points, faces = vertices_and_faces(product)
    lines = []
    for face in faces:
        sides = [sorted((points[face[i]], points[face[i - 1]]), key=lambda p: p[2]) for i in range(3)]
        ends = [
            [a[k] + (b[k] - a[k]) * (z - a[2]) / (b[2] - a[2]) for k in (0, 1)] for a, b in sides if a[2] < z < b[2]
        ]
        lines += [shapely.LineString(ends)] if len(ends) == 2 else []
    return shapely.build_area(shapely.union_all(lines, grid_size=0.01))


def footprint(support: dict[str, Any]) -> Any:
    if support["type"] == "line":
        return shapely.LineString([support["from"], support["to"]]).buffer(support["thickness"] / 2, cap_style="flat")
    if "diameter" in support:
        return shapely.Point(support["at"]).buffer(support["diameter"] / 2)
    x, y = support["at"]
    return affinity.rotate(shapely.Polygon(box(x, y, *support["size"])), support.get("angle", 0))


def differences(seed: int, path: Path) -> tuple[int, bool, float, float, float]:
    """The number of supports, whether Soffit has as many, and the errors in them, the slab's edges and its depth."""
    file = Building(seed).file
    file.write(str(path))
    output = subprocess.run([sys.argv[1], "import", path, "--json"], capture_output=True, text=True, check=True)
    model = json.loads(output.stdout)["model"]
    levels = [p[2] for p in vertices_and_faces(file.by_type("IfcSlab")[0])[0]]
    plan = section(file.by_type("IfcSlab")[0], min(levels) + 1)
    cuts = [section(it, min(levels) - 1) for it in file.by_type("IfcColumn") + file.by_type("IfcWall")]
    x, y = plan.bounds[:2]
    theirs = [affinity.translate(part, -x, -y) for cut in cuts for part in shapely.get_parts(cut)]
    ours = [footprint(support) for support in model["supports"]]
    slab = shapely.Polygon(model["slab"]["outline"], model["slab"]["openings"])
    return (
        len(theirs),
        len(ours) == len(theirs),
        max(min(shapely.hausdorff_distance(own, other) for other in theirs) for own in ours),
        shapely.hausdorff_distance(slab, affinity.translate(plan, -x, -y)),
        abs(model["slab"]["thickness"] - (max(levels) - min(levels))) if not model["slab"]["zones"] else math.inf,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [differences(seed, Path(folder) / "model.ifc") for seed in range(SEEDS)]
    counts, agreed, supports, edges, depths = zip(*rows, strict=True)
    print(
        f"| {SEEDS} seeded models, with {sum(counts)} supports, against IfcOpenShell {ifcopenshell.version} | Result |"
    )
    print("|---|---|")
    print(f"| Models with the same number of supports | {sum(agreed)} of {SEEDS} |")
    print(f"| Greatest distance between the outlines of a support | {max(supports):.1f} mm |")
    print(f"| Greatest distance between the slab's edges and openings | {max(edges):.1f} mm |")
    print(f"| Greatest difference in thickness | {max(depths):.1f} mm |")


if __name__ == "__main__":
    main()
