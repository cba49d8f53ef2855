"""Networks read from EPANET and SWMM models and from GeoJSON lines."""

from dataclasses import replace

from renewal.inputs.networks.epanet import read_epanet
from renewal.inputs.networks.geojson import read_geojson
from renewal.inputs.networks.inp import InpFile
from renewal.inputs.networks.network_file import NetworkFile
from renewal.inputs.networks.swmm import read_swmm
from renewal.inputs.scenario.tables import TableSettings
from renewal.messages import InputError, Notices, Place

__all__ = ["NetworkFile", "read_network_file"]


def read_network_file(text: str, file_name: str, settings: TableSettings, notices: Notices) -> NetworkFile:
    """The raw tables of a network file. Its problems are raised together, as an InputError."""
    if not file_name.lower().endswith(".inp"):
        return read_geojson(text, file_name, settings, notices)
    file = InpFile(text, file_name, notices)
    if file.records("CONDUITS"):
        return replace(read_swmm(file), drains=True)
    if file.records("PIPES"):
        return read_epanet(file, with_status="status" in settings.keep)
    raise InputError.of("network_files.no_pipes", Place(file_name))
