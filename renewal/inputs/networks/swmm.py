"""A SWMM model as a sewer network."""

import math

from renewal.inputs.networks.inp import InpFile, Model, Names, Record
from renewal.inputs.networks.network_file import NetworkFile
from renewal.messages import listed

_CONNECTORS = ("PUMPS", "ORIFICES", "WEIRS", "OUTLETS")
_ROUND = ("CIRCULAR", "FORCE_MAIN", "FILLED_CIRCULAR")
# These give the name of a profile, or nothing, in place of a height.
_WITHOUT_SIZE = ("IRREGULAR", "STREET", "DUMMY")
# The share of height × width that a shape fills.
_FILL = {
    "RECT_CLOSED": 1.0,
    "RECT_OPEN": 1.0,
    "HORIZ_ELLIPSE": math.pi / 4,
    "VERT_ELLIPSE": math.pi / 4,
    "PARABOLIC": 2 / 3,
    "TRIANGULAR": 1 / 2,
}
# With no width, or with a third figure, these are standard sizes given by a code number.
_CODED = ("HORIZ_ELLIPSE", "VERT_ELLIPSE", "ARCH")


def read_swmm(file: InpFile) -> NetworkFile:
    """Conduits are sections, outfalls sources, and nodes that take in sewage or runoff consumers."""
    units = file.units("FLOW_UNITS", default="CFS")
    # SWMM does not tell capitals from small letters.
    nodes = Names(file, ("JUNCTIONS", "OUTFALLS", "DIVIDERS", "STORAGE"), str.upper)
    links = Names(file, ("CONDUITS", *_CONNECTORS), str.upper)
    model = Model(file, nodes, links)
    conduits = file.records("CONDUITS")
    given = {links.referred(record, 0): record for record in file.records("XSECTIONS")}
    shapes = {conduit.name: given[conduit.name] for conduit in conduits if conduit.name in given}
    diameters = {name: _diameter(file, shape) * units.length_m * 1000 for name, shape in shapes.items()}
    sections = [
        model.section(
            conduit, file.number(conduit, 3) * units.length_m, diameters.get(conduit.name, math.nan)
        )
        for conduit in conduits
    ]
    inflows = {name: flow * units.m3_day for name, flow in _inflows(file, nodes).items()}
    not_round = [name for name, shape in shapes.items() if shape.text(1).upper() not in _ROUND]
    barrelled = [name for name, shape in shapes.items() if file.number(shape, 6, 1.0) > 1]
    network = model.network(sections, file.records(*_CONNECTORS), inflows, file.records("OUTFALLS"))
    for code, names in (("network_files.not_round", not_round), ("network_files.barrels", barrelled)):
        if names:
            file.notices.assume(code, file.place, count=len(names), names=listed(names))
    return network


def _diameter(file: InpFile, record: Record) -> float:
    """That of a circle of the same area where the area is plain; otherwise the height, or NaN."""
    shape = file.field(record, 1).upper()
    if shape in _WITHOUT_SIZE:
        return math.nan
    height = file.number(record, 2)
    if shape in _CODED and (file.number(record, 3, 0.0) == 0 or file.number(record, 4, 0.0) > 0):
        return math.nan
    if shape == "TRAPEZOIDAL":
        slopes = file.number(record, 4, 0.0) + file.number(record, 5, 0.0)
        area = height * (file.number(record, 3) + height * slopes / 2)
    elif shape in _FILL:
        area = height * file.number(record, 3) * _FILL[shape]
    else:
        return height
    return math.sqrt(4 * area / math.pi) if area > 0 else math.nan


def _inflows(file: InpFile, nodes: Names) -> dict[str, float]:
    """The dry-weather flow at each node that takes in water; NaN where it takes only other inflow."""
    flows = {
        nodes.referred(record, 0): math.nan for record in [*_of_water(file, "INFLOWS"), *file.records("RDII")]
    }
    # A subcatchment may drain to another instead of to a node.
    outlets = (nodes.get(record.text(2)) for record in file.records("SUBCATCHMENTS"))
    flows |= {node.name: math.nan for node in outlets if node}
    for record in _of_water(file, "DWF"):
        node = nodes.referred(record, 0)
        if (flow := file.number(record, 2)) > 0:
            flows[node] = flow
    return flows


def _of_water(file: InpFile, part: str) -> list[Record]:
    """The other lines of these parts are about pollutants."""
    return [record for record in file.records(part) if record.text(1).upper() == "FLOW"]
