"""An EPANET model as a water network."""

from collections import defaultdict

from renewal.inputs.networks.inp import InpFile, Model, Names, Record
from renewal.inputs.networks.network_file import NetworkFile
from renewal.messages import listed

_INCH_MM = 25.4


def read_epanet(file: InpFile, with_status: bool) -> NetworkFile:
    """Pipes are sections, reservoirs and tanks sources, and junctions that draw water consumers."""
    units = file.units("UNITS", default="GPM")
    nodes = Names(file, ("JUNCTIONS", "RESERVOIRS", "TANKS"))
    model = Model(file, nodes, Names(file, ("PIPES", "PUMPS", "VALVES")))
    pipes = file.records("PIPES")
    status = _statuses(file, pipes)
    sections = [
        model.section(
            pipe,
            file.number(pipe, 3) * units.length_m,
            file.number(pipe, 4) * (1 if units.metric else _INCH_MM),
            **({"status": status[pipe.name]} if with_status else {}),
        )
        for pipe in pipes
    ]
    demands = {name: flow * units.m3_day for name, flow in _demands(file, nodes).items() if flow > 0}
    network = model.network(
        sections, file.records("PUMPS", "VALVES"), demands, file.records("RESERVOIRS", "TANKS")
    )
    for code, names in (
        ("network_files.tanks", [tank.name for tank in file.records("TANKS")]),
        (
            "network_files.closed_pipes",
            [] if with_status else [name for name in status if status[name] == "closed"],
        ),
        ("network_files.check_valves", [name for name in status if status[name] == "cv"]),
    ):
        if names:
            file.notices.assume(code, file.place, count=len(names), names=listed(names))
    return network


def _statuses(file: InpFile, pipes: list[Record]) -> dict[str, str]:
    """`open`, `closed` or `cv` for each pipe. The word ends the line, whichever numbers are left out."""
    status = {pipe.name: "open" for pipe in pipes}
    for record in [*pipes, *file.records("STATUS")]:
        if record.name in status and (word := record.fields[-1].lower()) in ("open", "closed", "cv"):
            status[record.name] = word
    return status


def _demands(file: InpFile, nodes: Names) -> dict[str, float]:
    """Each junction's mean draw in the file's units. Lines of [DEMANDS] replace the junction's own figure."""
    means = _pattern_means(file)
    option = file.option("PATTERN")
    default_pattern = option.text(1) if option else "1"

    def mean_flow(record: Record, position: int) -> float:
        return file.number(record, position, 0.0) * means.get(
            record.text(position + 1) or default_pattern, 1.0
        )

    flows = {junction.name: mean_flow(junction, 2) for junction in file.records("JUNCTIONS")}
    listed_flows: dict[str, float] = defaultdict(float)
    for record in file.records("DEMANDS"):
        listed_flows[nodes.referred(record, 0)] += mean_flow(record, 1)
    option = file.option("DEMAND", "MULTIPLIER")
    multiplier = file.number(option, 2) if option else 1.0
    return {name: listed_flows.get(name, flow) * multiplier for name, flow in flows.items()}


def _pattern_means(file: InpFile) -> dict[str, float]:
    factors: dict[str, list[float]] = defaultdict(list)
    for record in file.records("PATTERNS"):
        factors[record.name] += [file.number(record, position) for position in range(1, len(record.fields))]
    return {name: sum(values) / len(values) for name, values in factors.items() if values}
