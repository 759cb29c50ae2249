"""The issue list, as BCF 2.1 or 3.0."""

from ifc_anchor.outputs.bcf.changes import Changes
from ifc_anchor.outputs.bcf.markup import Version
from ifc_anchor.outputs.bcf.writer import write_bcf

__all__ = ["Changes", "Version", "write_bcf"]
