"""The evaluation reports as data."""

from ifc_anchor.catalog.loading import load_catalog
from ifc_anchor.catalog.lookup import Catalog, Recognition

__all__ = ["Catalog", "Recognition", "load_catalog"]
