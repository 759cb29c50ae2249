"""Strength in tension, ACI 318-19 17.6, in inches, lbf and psi."""

import math
from functools import lru_cache

from ifc_anchor.catalog.products import ConcreteRow, SoffitRow
from ifc_anchor.design.values import Concrete, Strength, need
from ifc_anchor.geometry.areas import Cone, Confinement
from ifc_anchor.model import Vec2

SEISMIC_REDUCTION = 0.75  # 17.10.5.4
SUPPLEMENTARY_GAIN = 0.10  # Table 17.5.3(b)


def N_b(k_c: float, lambda_a: float, f_c: float, h_ef: float) -> float:
    """Basic breakout strength, Eq. 17.6.2.2.1."""
    return k_c * lambda_a * math.sqrt(f_c) * math.pow(h_ef, 1.5)


def A_Nco(h_ef: float) -> float:
    """Eq. 17.6.2.1.4."""
    return 9 * h_ef**2


def psi_ec_N(e_N: float, h_ef: float) -> float:
    """Eccentricity about one axis, Eq. 17.6.2.3.1."""
    return 1 / (1 + e_N / (1.5 * h_ef))


def psi_ed_N(c_a_min: float, h_ef: float) -> float:
    """Eq. 17.6.2.4.1."""
    return min(1.0, 0.7 + 0.3 * c_a_min / (1.5 * h_ef))


def psi_cp_N(c_a_min: float, h_ef: float, c_ac: float) -> float:
    """Splitting of uncracked concrete, 17.6.2.6.1 with the reports' floor."""
    return min(1.0, max(c_a_min, 1.5 * h_ef) / c_ac)


def h_ef_between_edges(h_ef: float, edges: Confinement) -> float:
    """h'_ef where three or more edges are nearer than 1.5 h_ef, 17.6.2.1.2."""
    if len(edges.sides) < 3:
        return h_ef
    return min(h_ef, max(max(edges.sides) / 1.5, edges.spacing / 3, 1e-3))


@lru_cache(maxsize=1024)
def steel(row: ConcreteRow | SoffitRow) -> Strength:
    N_sa, phi = need(row.N_sa, "N_sa"), need(row.phi_steel_tension, "phi for steel")
    values = {"N_sa": N_sa, "phi": phi, "phiN_sa": phi * N_sa}
    return Strength("tension-steel", phi * N_sa, "17.6.1", "φ N_sa", values)


@lru_cache(maxsize=4096)
def pullout(row: ConcreteRow | SoffitRow, concrete: Concrete) -> Strength | None:
    """None where the report says that pullout does not govern."""
    if concrete.seismic:
        name, tabulated = "N_p,eq", row.N_p_eq
    else:
        name, tabulated = ("N_p,cr", row.N_p_cr) if concrete.cracked else ("N_p,uncr", row.N_p_uncr)
    if not tabulated.applies:
        return None
    N_p = need(tabulated, name)
    n = need(row.n_cr if concrete.cracked else row.n_uncr, "the pullout exponent")
    on_deck = isinstance(row, SoffitRow)
    f_ref = 3000.0 if on_deck else 2500.0
    values = {"N_p": N_p, "f_c": concrete.f_c, "f_ref": f_ref, "n": n}
    if not on_deck:  # the deck values were tested in lightweight concrete
        values["lambda_a"] = concrete.lambda_a
    values["N_pn"] = values.get("lambda_a", 1.0) * N_p * math.pow(concrete.f_c / f_ref, n)
    values["phi"] = need(row.phi_pullout, "phi for pullout")
    if concrete.seismic:
        values["k_eq"] = SEISMIC_REDUCTION
    capacity = values["phiN_pn"] = values.get("k_eq", 1.0) * values["phi"] * values["N_pn"]
    note = f"{name} from {tabulated.table}"
    return Strength("tension-pullout", capacity, "17.6.3", "φ N_pn", values, note)


def nominal_breakout(
    row: ConcreteRow,
    concrete: Concrete,
    count: int,
    cone: Cone,
    edges: Confinement,
    c_ac: float | None,
    eccentricity: Vec2,
) -> dict[str, float]:
    """N_cbg by Eq. 17.6.2.1b, with each step. psi_c,N is 1: the reports give k for each state."""
    h_ef = need(row.h_ef, "h_ef")
    k_c = need(row.k_cr, "k_cr") if concrete.cracked else need(row.k_uncr, "k_uncr")
    values = {"n_a": float(count), "h_ef": h_ef}
    h = h_ef_between_edges(h_ef, edges)
    if h < h_ef:
        values |= {"c_a_max": max(edges.sides), "s": edges.spacing, "h_ef_r": h}
    values |= {"k_c": k_c, "lambda_a": concrete.lambda_a, "f_c": concrete.f_c}
    values["N_b"] = N_b(k_c, concrete.lambda_a, concrete.f_c, h)
    values["A_Nco"] = A_Nco(h)
    if cone.sharers:
        values["A_Nc_alone"] = cone.area_alone
    values["A_Nc"] = cone.area
    if any(eccentricity):
        values["e_x"], values["e_y"] = eccentricity
    values["psi_ec_N"] = psi_ec_N(eccentricity[0], h) * psi_ec_N(eccentricity[1], h)
    if edges.c_min < math.inf:
        values["c_a_min"] = edges.c_min
    values["psi_ed_N"] = psi_ed_N(edges.c_min, h)
    if c_ac is not None:
        values["c_ac"] = c_ac
    values["psi_cp_N"] = 1.0 if c_ac is None else psi_cp_N(edges.c_min, h_ef, c_ac)
    factors = values["psi_ec_N"] * values["psi_ed_N"] * values["psi_cp_N"]
    values["N_cbg"] = cone.area / values["A_Nco"] * factors * values["N_b"]
    return values


def breakout(
    row: ConcreteRow, concrete: Concrete, nominal: dict[str, float], note: str
) -> Strength:
    phi = need(row.phi_breakout_tension, "phi for breakout")
    values = nominal | {"phi": phi + SUPPLEMENTARY_GAIN if concrete.supplementary else phi}
    if concrete.seismic:
        values["k_eq"] = SEISMIC_REDUCTION
    capacity = values["phiN_cbg"] = values.get("k_eq", 1.0) * values["phi"] * values["N_cbg"]
    formula = "φ (A_Nc/A_Nco) ψ_ec,N ψ_ed,N ψ_cp,N N_b"
    return Strength("tension-breakout", capacity, "17.6.2", formula, values, note)
