"""`ifc-anchor check`."""

import gc
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from ifc_anchor.cli.summary_view import show_summary
from ifc_anchor.cli.terminal import console, progress_shown
from ifc_anchor.outputs.bcf import Version
from ifc_anchor.pipeline.run import Run, paused_collector
from ifc_anchor.pipeline.writing import (
    earlier_issues,
    require_no_input_is_replaced,
    write_outputs,
)


def check_models(
    models: Sequence[Path],
    mapping: str | None,
    loads: Path | None,
    catalogs: Sequence[Path],
    out: Path,
    previous: Path | None,
    bcf_version: Version | None,
    fixes: str,
    timings: bool,
) -> bool:
    """Whether anchors were found, and none fails or is unchecked."""
    require_no_input_is_replaced(out, [loads, *catalogs])
    previous = earlier_issues(out, previous)
    with paused_collector(), progress_shown(timings) as progress:
        sought: bool | Literal["all"] = "all" if fixes == "all" else fixes != "none"
        run = Run(models, mapping, loads, catalogs, sought, progress, two_cores=True)
        written = write_outputs(run, out, previous, bcf_version, progress)
        gc.freeze()  # the process is about to end: nothing of the run is worth collecting
    show_summary(run.results, written, console())
    counts = run.results.counts()
    return bool(run.results.connections) and not counts["fail"] and not counts["unchecked"]
