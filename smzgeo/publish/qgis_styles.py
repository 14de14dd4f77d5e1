"""The QGIS files among the deliverables."""

from .qgis_project.layers import write_styles
from .qgis_project.project import write_project

__all__ = ["write_project", "write_styles"]
