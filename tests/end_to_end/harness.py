"""Runs the whole check on built models, and works the code's formulas apart from it."""

import math
import tempfile
from pathlib import Path

import ifc_anchor
from samples.builder import AnchorKind

STEP = 1 / 16  # "just outside" a limit


class Checked(dict):
    """The connections by id, with the whole run as `results`."""

    def __init__(self, results):
        super().__init__((connection.id, connection) for connection in results.connections)
        self.results = results


def check(*models, mapping=None, loads=None):
    """Checks builders or paths. `mapping` is TOML text, and `loads` is LoadRows."""
    sources = [model if isinstance(model, Path) else model.open() for model in models]
    with tempfile.TemporaryDirectory() as name:
        mapping_file = Path(name) / "mapping.toml"
        mapping_file.write_text(mapping or "", encoding="utf-8")
        results = ifc_anchor.check(
            *sources,
            mapping=mapping_file if mapping else None,
            loads=loads.write(Path(name) / "loads.csv") if loads else None,
            fixes=False,
        )
    return Checked(results)


def kind(product, diameter, embedment, rod=None, head=""):
    name = f"{product} {diameter:g} {embedment:g} {rod or ''} {head}"
    return AnchorKind(" ".join(name.split()), diameter, embedment, product, rod)


def codes(connection):
    """Of the findings that decide the status."""
    return {finding.code for finding in connection.findings if finding.severity != "note"}


def verdict(connection):
    return connection.status, codes(connection)


PASS = ("pass", set())


def checks(connection):
    return {found.name: found for found in connection.checks}


def capacity(connection, name):
    return checks(connection)[name].capacity


def basic_breakout(h_ef, k=17, strength=4000, lambda_a=1.0):
    """N_b, ACI 318-19 17.6.2.2.1."""
    return k * lambda_a * math.sqrt(strength) * h_ef**1.5


def near_one_edge(h_ef, edge):
    """(A_Nc / A_Nco) psi_ed,N of one anchor, 17.6.2.1 and 17.6.2.4."""
    share = min(edge / (1.5 * h_ef), 1)
    return (1 + share) / 2 * (0.7 + 0.3 * share)


def basic_shear_breakout(diameter, l_e, edge, strength=4000, lambda_a=1.0):
    """V_b, 17.7.2.2.1."""
    factor = min(7 * (min(l_e / diameter, 8)) ** 0.2 * math.sqrt(diameter), 9)
    return factor * lambda_a * math.sqrt(strength) * edge**1.5
