"""Files as released versions stored them. They are never regenerated: each must keep opening.

Every folder has one run: a slab whose C1 passes, whose C2 is 1 in from the edge, and whose C3 is
of no known product.
"""

import json
import math
from dataclasses import asdict
from pathlib import Path

import ifcopenshell
import pytest

import ifc_anchor
from ifc_anchor.pipeline.run import Run
from ifc_anchor.pipeline.writing import write_outputs

FORMATS = sorted(Path(__file__).parent.glob("format-*"))
STATUSES = {"C1": "pass", "C2": "fail", "C3": "unchecked"}


def holds_all_of(new, old):
    if isinstance(old, dict):
        new = new if isinstance(new, dict) else new.model_dump()
        return all(holds_all_of(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds_all_of, new, old))
    return new == old


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_stored_results_open_whole(folder):
    stored = json.loads((folder / "results.json").read_text("utf-8"))
    assert holds_all_of(asdict(ifc_anchor.read_results(folder)), stored)


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_stored_inputs_issues_and_property_sets_serve_a_new_run(folder, tmp_path):
    run = Run([folder / "model.checked.ifc"], folder / "mapping.toml", folder / "loads.csv")
    assert {c.id: c.status for c in run.results.connections} == STATUSES
    # The stored catalog's N_p,eq; ESR-5211 gives phi = 0.55 and n = 0.5.
    pullout = 0.75 * 0.55 * 2000 * math.sqrt(4000 / 2500)
    assert run.results.connections[0].utilization == pytest.approx(500 / pullout)

    issues = write_outputs(run, tmp_path, folder / "issues.bcf", None, lambda *_: None).issues
    assert (len(issues.still_open), issues.new, issues.fixed) == (2, (), ())
    sets = ifcopenshell.open(tmp_path / "model.checked.ifc").by_type("IfcPropertySet")
    assert sum(one.Name == "AnchorCheck_Result" for one in sets) == 3
