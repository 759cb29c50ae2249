"""Strength in shear, ACI 318-19 17.7, in inches, lbf and psi."""

import math
from functools import lru_cache
from typing import NamedTuple

from ifc_anchor.catalog.products import ConcreteRow, SoffitRow
from ifc_anchor.design.values import Concrete, Strength, need

GROUT_FACTOR = 0.8  # 17.7.1.2.1
PHI_SUPPLEMENTARY = 0.75  # Table 17.5.3(b)
WEAKEST_ROD = 58_000.0  # F_u of ASTM A36, the weakest rod that ESR-3889 names


class Wedge(NamedTuple):
    """A row's breakout body at an edge, as measured."""

    c_a1: float
    c_a2: float  # the nearer side; infinite if far
    c_a2_max: float
    h_a: float
    s: float
    c_used: float
    width: float
    width_alone: float


def V_b(l_e: float, d_a: float, lambda_a: float, f_c: float, c_a1: float) -> float:
    """Basic breakout strength, the lesser of Eq. 17.7.2.2.1a and b."""
    k = min(7 * math.pow(l_e / d_a, 0.2) * math.sqrt(d_a), 9.0)
    return k * lambda_a * math.sqrt(f_c) * math.pow(c_a1, 1.5)


def A_Vco(c_a1: float) -> float:
    """Eq. 17.7.2.1.3."""
    return 4.5 * c_a1**2


def c_a1_in_narrow_member(c_a1: float, c_a2_max: float, h_a: float, s: float) -> float:
    """The c_a1 that counts where both sides and the thickness are under 1.5 c_a1, 17.7.2.1.2."""
    return min(c_a1, max(c_a2_max / 1.5, h_a / 1.5, s / 3))


def psi_ec_V(e_V: float, c_a1: float) -> float:
    """Eq. 17.7.2.3.1."""
    return 1 / (1 + e_V / (1.5 * c_a1))


def psi_ed_V(c_a2: float, c_a1: float) -> float:
    """Eq. 17.7.2.4.1."""
    return min(1.0, 0.7 + 0.3 * c_a2 / (1.5 * c_a1))


def psi_c_V(concrete: Concrete) -> float:
    """Table 17.7.2.5.1."""
    if not concrete.cracked:
        return 1.4
    return {"none": 1.0, "bar": 1.2, "bar-and-stirrups": 1.4}[concrete.edge_reinforcement]


def psi_h_V(c_a1: float, h_a: float) -> float:
    """Eq. 17.7.2.6.1."""
    return max(1.0, math.sqrt(1.5 * c_a1 / h_a))


def skew_strength(toward: float, parallel: float, R_toward: float, R_parallel: float) -> float:
    """The strength along a skew shear: the two ratios add as the root of their squares."""
    return math.hypot(toward, parallel) / math.hypot(toward / R_toward, parallel / R_parallel)


@lru_cache(maxsize=4096)
def steel(
    row: ConcreteRow | SoffitRow, seismic: bool, grout: bool, rod_strength: float | None
) -> Strength:
    name, tabulated = ("V_sa,eq", row.V_sa_eq) if seismic else ("V_sa", row.V_sa)
    values = {"V_sa": need(tabulated, name)}
    if row.rod_strength is not None:
        values["F_u"] = rod_strength or WEAKEST_ROD
        values["F_u_ref"] = need(row.rod_strength, "the rod's F_u")
        values["k_rod"] = min(1.0, values["F_u"] / values["F_u_ref"])
    if grout:
        values["k_grout"] = GROUT_FACTOR
    values["phi"] = need(row.phi_steel_shear, "phi for steel in shear")
    factors = values.get("k_rod", 1.0) * values.get("k_grout", 1.0)
    capacity = values["phiV_sa"] = values["phi"] * factors * values["V_sa"]
    note = f"{name} from {tabulated.table}"
    return Strength("shear-steel", capacity, "17.7.1", "φ V_sa", values, note)


def breakout(row: ConcreteRow, concrete: Concrete, wedge: Wedge, e_V: float) -> dict[str, float]:
    """The design strengths toward an edge and parallel to it, Eq. 17.7.2.1b, with each step."""
    c, h_a, d_a = wedge.c_used, wedge.h_a, row.size.diameter
    values = {"c_a1": wedge.c_a1, "h_a": h_a}
    if c < wedge.c_a1:
        values |= {"c_a2_max": wedge.c_a2_max, "s": wedge.s, "c_a1_r": c}
    l_e = min(need(row.l_e, "l_e"), 8 * d_a)
    values |= {"d_a": d_a, "l_e": l_e, "lambda_a": concrete.lambda_a, "f_c": concrete.f_c}
    values["V_b"] = V_b(l_e, d_a, concrete.lambda_a, concrete.f_c, c)
    values["A_Vco"] = A_Vco(c)
    if wedge.width < wedge.width_alone:
        values["b_alone"] = wedge.width_alone
    values["b"] = wedge.width
    values["A_Vc"] = wedge.width * min(h_a, 1.5 * c)
    if e_V:
        values["e_V"] = e_V
    values["psi_ec_V"] = psi_ec_V(e_V, c)
    if wedge.c_a2 < 1.5 * c:
        values["c_a2"] = wedge.c_a2
    values["psi_ed_V"] = psi_ed_V(wedge.c_a2, c)
    values["psi_c_V"] = psi_c_V(concrete)
    values["psi_h_V"] = psi_h_V(c, h_a)
    phi = need(row.phi_breakout_shear, "phi for breakout in shear")
    values["phi"] = PHI_SUPPLEMENTARY if concrete.supplementary else phi
    plain = values["phi"] * values["A_Vc"] / values["A_Vco"] * values["V_b"]
    plain *= values["psi_c_V"] * values["psi_h_V"]
    values["phiV_cbg"] = plain * values["psi_ec_V"] * values["psi_ed_V"]
    values["phiV_cbg_par"] = 2 * plain
    return values


def reach_of_edges(
    row: ConcreteRow, concrete: Concrete, h_a: float, strength: float
) -> tuple[float, float]:
    """How far an edge may be, and how wide a member, for breakout to fall below `strength`.

    Put together, the factors of Eq. 17.7.2.1b give at least
    phi 0.7 b V_b(1) sqrt(min(c_a1, h_a / 1.5)) / 3 on a width b, and b is at least 1.5 c_a1
    unless the member is narrow.
    """
    d_a = row.size.diameter
    l_e = min(need(row.l_e, "l_e"), 8 * d_a)
    phi = need(row.phi_breakout_shear, "phi for breakout in shear")
    per_width = phi * 0.7 * V_b(l_e, d_a, concrete.lambda_a, concrete.f_c, 1.0) / 3
    thin = strength / (1.5 * per_width * math.sqrt(h_a / 1.5))
    reach = max(thin, math.pow(strength / (1.5 * per_width), 2 / 3))
    return reach, 1.5 * reach


def pryout(row: ConcreteRow, nominal: dict[str, float], note: str) -> Strength:
    """Eq. 17.7.3.1b, from N_cbg worked for the anchors in shear."""
    k_cp, phi = need(row.k_cp, "k_cp"), need(row.phi_pryout, "phi for pryout")
    capacity = phi * k_cp * nominal["N_cbg"]
    values = nominal | {"k_cp": k_cp, "phi": phi, "phiV_cpg": capacity}
    return Strength("shear-pryout", capacity, "17.7.3", "φ k_cp N_cbg", values, note)
