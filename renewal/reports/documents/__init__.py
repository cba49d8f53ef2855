"""The documents of a plan: `programme.xlsx` and `report.html`."""

from renewal.inputs.project import Project
from renewal.messages import Language
from renewal.planning.results import Plan
from renewal.reports.documents.dossier import Dossier
from renewal.reports.documents.printed import render_report
from renewal.reports.documents.spreadsheet import render_workbook

__all__ = ["document_files", "report", "workbook"]


def workbook(project: Project, plan: Plan, language: Language = "en") -> bytes:
    """The programme as an xlsx workbook, with every work, consumer and section."""
    return render_workbook(Dossier(project, plan, language))


def report(project: Project, plan: Plan, language: Language = "en") -> bytes:
    """The programme as one HTML file, laid out for A4, that needs no other file and no script."""
    return render_report(Dossier(project, plan, language))


def document_files(project: Project, plan: Plan, language: Language = "en") -> dict[str, bytes]:
    """Both documents by file name, from one evaluation of the plan."""
    dossier = Dossier(project, plan, language)
    return {"programme.xlsx": render_workbook(dossier), "report.html": render_report(dossier)}
