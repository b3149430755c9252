"""Writes the drawings in made/ with ezdxf and IfcOpenShell, so that other programs are their source.

Run it in this folder, after `pip install ezdxf ifcopenshell`. Areas in made/expected.json are closed forms.
Neither program writes DWG, so made/office-revised.dwg is its DXF as acadrust's DwgWriter wrote it.
"""

import json
import math
import zipfile

import ezdxf
import numpy as np
from ifcopenshell import api
from ifcopenshell.util.shape_builder import ShapeBuilder

expected = {}


def box(x, y, a, b):
    return [(x - a / 2, y - b / 2), (x + a / 2, y - b / 2), (x + a / 2, y + b / 2), (x - a / 2, y + b / 2)]


def on(layer, **more):
    return {"dxfattribs": {"layer": layer, **more}}


def curves():
    """A round end from a spline, a hatched elliptical opening, and every way to draw a column."""
    doc = ezdxf.new("R2000", units=4)
    plan = doc.modelspace()
    plan.add_lwpolyline([(12000, 8000), (0, 8000), (0, 0), (12000, 0)], **on("Decke"))
    end = ezdxf.math.rational_bspline_from_arc((12000, 4000), 4000, -90, 90)
    plan.add_spline(**on("Decke")).apply_construction_tool(end)
    plan.add_ellipse((3000, 4000), (0, 1000), 0.5, **on("Öffnungen"))
    path = plan.add_hatch(**on("Öffnungen")).paths.add_edge_path()
    path.add_line((9000, 4000), (7000, 4000))
    path.add_arc((8000, 4000), 1000, 0, 180, ccw=False)
    corners = box(500, 500, 400, 400)
    plan.add_solid([corners[i] for i in (0, 1, 3, 2)], **on("Stützen"))
    ring = [(6000 + 200 * math.cos(i * math.pi / 6), 500 + 200 * math.sin(i * math.pi / 6)) for i in range(13)]
    plan.add_spline(ring, **on("Stützen")).closed = True
    inner = doc.blocks.new("A", base_point=(100, 0))
    inner.add_lwpolyline(box(100, 0, 150, 250), close=True)
    doc.blocks.new("B").add_blockref("A", (1000, 0), {"xscale": 2, "yscale": 2, "rotation": 90})
    plan.add_blockref("B", (-1500, 7500), **on("Stützen", extrusion=(0, 0, -1), xscale=-1))
    plan.add_mline([(14000, 2000), (14000, 6000)], **on("Wände", scale_factor=250, justification=1))
    plan.add_lwpolyline([(5000, 7500), (11000, 7500)], **on("Wände", const_width=200))
    plan.add_text("Ansicht", **on("Decke"))
    doc.saveas("made/curves.dxf")
    doc.saveas("made/curves-binary.dxf", fmt="bin")
    facts = {"size": [16000, 8000], "area": 96e6 + 8e6 * math.pi, "columns": 3, "column_at": [500, 500]}
    facts |= {"openings": 2, "opening_area": 1e6 * math.pi, "walls": 2}
    expected["curves.dxf"] = expected["curves-binary.dxf"] = facts


def building(schema, unit):
    """Two floors, 3.2 m apart, of a 12 x 8 m building that is turned a quarter and far from the origin."""
    model = api.run("project.create_file", version=schema)

    def run(action, **settings):
        return api.run(action, model, **settings)

    if schema == "IFC2X3":
        person, firm = (
            run("owner.add_person", identification="", family_name="", given_name=""),
            run("owner.add_organisation"),
        )
        run("owner.add_person_and_organisation", person=person, organisation=firm)
        run("owner.add_application")
    project = run("root.create_entity", ifc_class="IfcProject")
    run("unit.assign_unit", units=[run("unit.add_si_unit", prefix="MILLI" if unit == 1 else None)])
    context = run("context.add_context", context_type="Model")
    body = run(
        "context.add_context", context_type="Model", context_identifier="Body", target_view="MODEL_VIEW", parent=context
    )
    shapes = ShapeBuilder(model)

    def add(kind, z, solid=None, name=None):
        product = run("root.create_entity", ifc_class=kind, name=name)
        matrix = np.array([[0, -1, 0, 5e5], [1, 0, 0, 4e6], [0, 0, 1, z / 1e3], [0, 0, 0, 1]])
        run("geometry.edit_object_placement", product=product, matrix=matrix)
        if solid:
            shape = shapes.get_representation(body, [solid])
            run("geometry.assign_representation", product=product, representation=shape)
        return product

    def prism(x, y, a, b, height):
        return shapes.extrude(shapes.polyline(np.array(box(x, y, a, b)) / unit, closed=True), height / unit)

    def mesh(x, y, a, b, height):
        points = [(px / unit, py / unit, z / unit) for z in (0, height) for px, py in box(x, y, a, b)]
        return shapes.mesh(
            points, [(3, 2, 1, 0), (4, 5, 6, 7)] + [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)]
        )

    storeys = [add("IfcBuildingStorey", 3200 * i, name=name) for i, name in enumerate(["Ground", "Étage 1", "Roof"])]
    run("aggregate.assign_object", products=storeys, relating_object=project)
    for top, thickness in [(3200, 250), (6400, 200)]:
        slab = add("IfcSlab", top - thickness, prism(6000, 4000, 12000, 8000, thickness))
        for x, y in [(500, 500), (6000, 500), (500, 7500)]:
            add("IfcColumn", top - 3200, prism(x, y, 400, 300, 3200))
        add("IfcColumn", top - 3200, shapes.extrude(shapes.circle((6000 / unit, 7500 / unit), 225 / unit), 3200 / unit))
        add("IfcWall", top - 3200, mesh(11900, 4000, 200, 8000, 3200))
        if top == 3200:
            hole = add("IfcOpeningElement", 2900, prism(3000, 4000, 2000, 1500, 400))
            run("feature.add_feature", feature=hole, element=slab)
            add("IfcBeam", 2650, prism(6000, 4000, 300, 6600, 550))
            partition = add("IfcWall", 0, prism(9000, 4000, 100, 3000, 2950))
            common = run("pset.add_pset", product=partition, name="Pset_WallCommon")
            run("pset.edit_pset", pset=common, properties={"LoadBearing": False})
    name = f"{schema.lower()}.ifc"
    model.write(f"made/{name}")
    expected[name] = {"size": [8000, 12000], "columns": 4, "walls": 1, "beams": 1, "openings": 1, "opening_area": 3e6}


def office(name, extra):
    """The tutorial's drawing: an architect's sheet in metres, whose header says inches."""
    doc = ezdxf.new("R2010", units=1)
    plan = doc.modelspace()
    for layer in ["G-ANNO-TTLB", "A-FLOR", "S-GRID", "S-COLS", "A-WALL", "A-VERT", "A-FURN"]:
        doc.layers.add(layer)
    xs, ys = [0, 6, 12, 18], [0, 5.5, 11]
    plan.add_lwpolyline(box(10.5, 4.5, 30, 21), close=True, **on("G-ANNO-TTLB"))
    plan.add_lwpolyline(box(21.5, -4.75, 8, 2.5), close=True, **on("G-ANNO-TTLB"))
    plan.add_lwpolyline(box(9 - extra / 2, 5.5, 18.6 + extra, 11.6), close=True, **on("A-FLOR"))
    doc.blocks.new("C450").add_lwpolyline(box(0, 0, 0.45, 0.45), close=True)
    for x in xs:
        plan.add_line((x, -1.5), (x, 12.5), **on("S-GRID"))
        plan.add_circle((x, 13), 0.5, **on("S-GRID"))
        for y in ys:
            if (x, y) != (12, 5.5):
                plan.add_blockref("C450", (x, y), **on("S-COLS"))
    for y in ys:
        plan.add_line((-2, y), (19.5, y), **on("S-GRID"))
        plan.add_circle((-2.5, y), 0.5, **on("S-GRID"))
    for a, b in [(3, 3), (2.6, 2.6)]:
        plan.add_lwpolyline(box(12, 5.5, a, b), close=True, **on("A-WALL"))
    plan.add_lwpolyline(box(12, 5.5, 2.6, 2.6), close=True, **on("A-VERT"))
    plan.add_lwpolyline([(10.7, 4.2), (13.3, 6.8)], **on("A-VERT"))
    plan.add_lwpolyline([(10.7, 6.8), (13.3, 4.2)], **on("A-VERT"))
    for x in (3, 3.1):
        plan.add_line((x, 6.5), (x, 10.5), **on("A-WALL"))
    for x in (2, 4, 8, 10, 14, 16):
        plan.add_lwpolyline(box(x, 2, 1.6, 0.8), close=True, **on("A-FURN"))
        plan.add_circle((x, 2.8), 0.25, **on("A-FURN"))
    doc.saveas(name)


curves()
building("IFC2X3", 1)
building("IFC4", 1000)
with zipfile.ZipFile("made/ifc4.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.write("made/ifc4.ifc", "ifc4.ifc")
office("../../docs/tutorial/office.dxf", 0)
office("made/office-revised.dxf", 1)
with open("made/expected.json", "w") as file:
    file.write("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in expected.items()) + "\n}\n")
