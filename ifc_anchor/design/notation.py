"""Every symbol on a calculation sheet: how it is shown, what it means, its formula and clause.

The formulas here are for showing. A test evaluates each one on the checks' own numbers, so a
sheet cannot drift from the code.
"""

from dataclasses import dataclass

from ifc_anchor.settings import Edition
from ifc_anchor.units import Dimension

# ACI 318-19's clause: that of ACI 318-14, and of ACI 318-11.
CLAUSES: dict[str, tuple[str, str]] = {
    "17.2.4": ("17.2.6", "D.3.6"),
    "17.3.1": ("17.2.7", "D.3.7"),
    "17.5.3": ("17.3.3", "D.4.3"),
    "17.6.1": ("17.4.1", "D.5.1"),
    "17.6.2": ("17.4.2", "D.5.2"),
    "17.6.2.1": ("17.4.2.1", "D.5.2.1"),
    "17.6.2.1.2": ("17.4.2.3", "D.5.2.3"),
    "17.6.2.2": ("17.4.2.2", "D.5.2.2"),
    "17.6.2.3": ("17.4.2.4", "D.5.2.4"),
    "17.6.2.4": ("17.4.2.5", "D.5.2.5"),
    "17.6.2.6": ("17.4.2.7", "D.5.2.7"),
    "17.6.3": ("17.4.3", "D.5.3"),
    "17.7.1": ("17.5.1", "D.6.1"),
    "17.7.1.2.1": ("17.5.1.3", "D.6.1.3"),
    "17.7.2": ("17.5.2", "D.6.2"),
    "17.7.2.1": ("17.5.2.1", "D.6.2.1"),
    "17.7.2.1.2": ("17.5.2.4", "D.6.2.4"),
    "17.7.2.2": ("17.5.2.2", "D.6.2.2"),
    "17.7.2.3": ("17.5.2.5", "D.6.2.5"),
    "17.7.2.4": ("17.5.2.6", "D.6.2.6"),
    "17.7.2.5": ("17.5.2.7", "D.6.2.7"),
    "17.7.2.6": ("17.5.2.8", "D.6.2.8"),
    "17.7.3": ("17.5.3", "D.6.3"),
    "17.8": ("17.6", "D.7"),
    "17.10.5.3": ("17.2.3.4.3", "D.3.3.4.3"),
    "17.10.5.4": ("17.2.3.4.4", "D.3.3.4.4"),
}


def clause(number: str, edition: Edition) -> str:
    """A clause of ACI 318-19, as the chosen edition numbers it. Other references stay."""
    if number not in CLAUSES or edition == "ACI 318-19":
        return number
    return CLAUSES[number][edition == "ACI 318-11"]


@dataclass(frozen=True, slots=True)
class Symbol:
    """A sheet shows the first formula whose names were all worked before it, or else none."""

    shown: str
    meaning: str
    dimension: Dimension = "ratio"
    clause: str = ""
    formulas: tuple[str, ...] = ()
    si_formulas: tuple[str, ...] = ()  # where an empirical constant depends on the units


def _each(formula: str, name: str, *others: str) -> tuple[str, ...]:
    """The formula with each of the other names in place of `name`, then as it is."""
    return (*(formula.replace(name, other) for other in others), formula)


_N_B = "k_c * lambda_a * sqrt(f_c) * h_ef ** 1.5"
_V_B = "min({} * (l_e / d_a) ** 0.2 * sqrt(d_a), {}) * lambda_a * sqrt(f_c) * c_a1 ** 1.5"

TENSION = {
    "f_c": Symbol("f'c", "concrete strength that counts", "stress", "17.3.1"),
    "lambda_a": Symbol("λ_a", "lightweight factor", clause="17.2.4"),
    "phi": Symbol("φ", "strength reduction factor", clause="17.5.3"),
    "k_eq": Symbol("k_eq", "seismic reduction", clause="17.10.5.4"),
    "N_sa": Symbol("N_sa", "steel strength, from the report", "force"),
    "phiN_sa": Symbol("φN_sa", "design steel strength", "force", "17.6.1", ("phi * N_sa",)),
    "n_a": Symbol("n", "anchors that break out together"),
    "h_ef": Symbol("h_ef", "effective embedment", "length"),
    "c_a_max": Symbol("c_a,max", "farthest of three or more near edges", "length"),
    "s": Symbol("s", "spacing of the outer anchors", "length"),
    "h_ef_r": Symbol(
        "h'_ef",
        "embedment that counts between three edges",
        "length",
        "17.6.2.1.2",
        ("min(h_ef, max(c_a_max / 1.5, s / 3))",),
    ),
    "k_c": Symbol("k_c", "effectiveness factor", "effectiveness"),
    "N_b": Symbol(
        "N_b",
        "basic breakout strength",
        "force",
        "17.6.2.2",
        _each(_N_B, "h_ef", "h_ef_r"),
        _each(f"{_N_B} / 1000", "h_ef", "h_ef_r"),
    ),
    "A_Nco": Symbol(
        "A_Nco",
        "projected area of one free anchor",
        "area",
        "17.6.2.1",
        _each("9 * h_ef ** 2", "h_ef", "h_ef_r"),
    ),
    "A_Nc_alone": Symbol("A_Nc,alone", "projected area without the neighbors", "area"),
    "A_Nc": Symbol("A_Nc", "projected area, measured on the face", "area", "17.6.2.1"),
    "e_x": Symbol("e'_x", "eccentricity along the squares", "length"),
    "e_y": Symbol("e'_y", "eccentricity across them", "length"),
    "psi_ec_N": Symbol(
        "ψ_ec,N",
        "eccentricity factor",
        "ratio",
        "17.6.2.3",
        _each("1 / (1 + e_x / (1.5 * h_ef)) / (1 + e_y / (1.5 * h_ef))", "h_ef", "h_ef_r"),
    ),
    "c_a_min": Symbol("c_a,min", "least edge distance", "length"),
    "psi_ed_N": Symbol(
        "ψ_ed,N",
        "edge factor",
        "ratio",
        "17.6.2.4",
        _each("min(1, 0.7 + 0.3 * c_a_min / (1.5 * h_ef))", "h_ef", "h_ef_r"),
    ),
    "c_ac": Symbol("c_ac", "critical edge distance", "length"),
    "psi_cp_N": Symbol(
        "ψ_cp,N",
        "splitting factor",
        "ratio",
        "17.6.2.6",
        ("min(1, max(c_a_min, 1.5 * h_ef) / c_ac)",),
    ),
    "N_cbg": Symbol(
        "N_cbg",
        "nominal breakout strength",
        "force",
        "17.6.2.1",
        ("A_Nc / A_Nco * psi_ec_N * psi_ed_N * psi_cp_N * N_b",),
    ),
    "phiN_cbg": Symbol(
        "φN_cbg",
        "design breakout strength",
        "force",
        "17.6.2",
        _each("phi * N_cbg", "phi", "k_eq * phi"),
    ),
    "N_p": Symbol("N_p", "pullout strength, from the report", "force"),
    "f_ref": Symbol("f_ref", "strength that it is given for", "stress"),
    "n": Symbol("n", "exponent, from the report"),
    "N_pn": Symbol(
        "N_pn",
        "nominal pullout strength",
        "force",
        "17.6.3",
        _each("N_p * (f_c / f_ref) ** n", "N_p", "lambda_a * N_p"),
    ),
    "phiN_pn": Symbol(
        "φN_pn",
        "design pullout strength",
        "force",
        "17.6.3",
        _each("phi * N_pn", "phi", "k_eq * phi"),
    ),
}

SHEAR = {
    "V_sa": Symbol("V_sa", "steel strength, from the report", "force"),
    "F_u": Symbol("F_u", "the rod's strength", "stress"),
    "F_u_ref": Symbol("F_u,ref", "rod strength that the report assumes", "stress"),
    "k_rod": Symbol("k_rod", "rod factor", formulas=("min(1, F_u / F_u_ref)",)),
    "k_grout": Symbol("k_grout", "grout pad factor", clause="17.7.1.2.1"),
    "phiV_sa": Symbol(
        "φV_sa",
        "design steel strength",
        "force",
        "17.7.1",
        _each("phi * V_sa", "phi", "phi * k_rod * k_grout", "phi * k_rod", "phi * k_grout"),
    ),
    "c_a1": Symbol("c_a1", "distance to the edge", "length"),
    "c_a2": Symbol("c_a2", "distance to the nearer side edge", "length"),
    "c_a2_max": Symbol("c_a2,max", "distance to the farther side edge", "length"),
    "h_a": Symbol("h_a", "least thickness under the breakout body", "length"),
    "c_a1_r": Symbol(
        "c'_a1",
        "edge distance that counts in a narrow, thin member",
        "length",
        "17.7.2.1.2",
        ("min(c_a1, max(c_a2_max / 1.5, h_a / 1.5, s / 3))",),
    ),
    "d_a": Symbol("d_a", "diameter", "length"),
    "l_e": Symbol("ℓ_e", "bearing length, at most 8 d_a", "length"),
    "V_b": Symbol(
        "V_b",
        "basic breakout strength",
        "force",
        "17.7.2.2",
        _each(_V_B.format(7, 9), "c_a1", "c_a1_r"),
        _each(_V_B.format(0.5812, 3.766) + " / 1000", "c_a1", "c_a1_r"),
    ),
    "A_Vco": Symbol(
        "A_Vco",
        "projected area of one free anchor",
        "area",
        "17.7.2.1",
        _each("4.5 * c_a1 ** 2", "c_a1", "c_a1_r"),
    ),
    "b_alone": Symbol("b_alone", "width along the edge without the neighbors", "length"),
    "b": Symbol("b", "width along the edge, measured on the face", "length"),
    "A_Vc": Symbol(
        "A_Vc",
        "projected area",
        "area",
        "17.7.2.1",
        _each("b * min(h_a, 1.5 * c_a1)", "c_a1", "c_a1_r"),
    ),
    "e_V": Symbol("e'_V", "eccentricity of the shear", "length"),
    "psi_ec_V": Symbol(
        "ψ_ec,V",
        "eccentricity factor",
        "ratio",
        "17.7.2.3",
        _each("1 / (1 + e_V / (1.5 * c_a1))", "c_a1", "c_a1_r"),
    ),
    "psi_ed_V": Symbol(
        "ψ_ed,V",
        "side edge factor",
        "ratio",
        "17.7.2.4",
        _each("min(1, 0.7 + 0.3 * c_a2 / (1.5 * c_a1))", "c_a1", "c_a1_r"),
    ),
    "psi_c_V": Symbol("ψ_c,V", "cracking and reinforcement factor", clause="17.7.2.5"),
    "psi_h_V": Symbol(
        "ψ_h,V",
        "thickness factor",
        "ratio",
        "17.7.2.6",
        _each("max(1, sqrt(1.5 * c_a1 / h_a))", "c_a1", "c_a1_r"),
    ),
    "phiV_cbg": Symbol(
        "φV_cbg",
        "design strength toward the edge",
        "force",
        "17.7.2.1",
        ("phi * A_Vc / A_Vco * psi_ec_V * psi_ed_V * psi_c_V * psi_h_V * V_b",),
    ),
    "phiV_cbg_par": Symbol(
        "φV_cbg,par",
        "design strength parallel to the edge",
        "force",
        "17.7.2.1",
        ("2 * phi * A_Vc / A_Vco * psi_c_V * psi_h_V * V_b",),
    ),
    "V_toward": Symbol("V_toward", "shear toward the edge", "force"),
    "V_par": Symbol("V_par", "shear parallel to the edge", "force"),
    "phiV_skew": Symbol(
        "φV_skew",
        "design strength in the direction of the shear",
        "force",
        formulas=(
            "sqrt(V_toward ** 2 + V_par ** 2)"
            " / sqrt((V_toward / phiV_cbg) ** 2 + (V_par / phiV_cbg_par) ** 2)",
        ),
    ),
    "k_cp": Symbol("k_cp", "pryout coefficient"),
    "phiV_cpg": Symbol(
        "φV_cpg", "design pryout strength", "force", "17.7.3", ("phi * k_cp * N_cbg",)
    ),
}

COMBINED = {
    "t": Symbol("t", "worst ratio in tension"),
    "v": Symbol("v", "worst ratio in shear"),
    "m": Symbol("m", "interaction exponent"),
    "sum": Symbol("Σ", "combined ratio", formulas=("t ** m + v ** m", "t + v")),
    "phiR_n": Symbol("φR_n", "design strength", "force"),
    "alpha": Symbol("α", "conversion to allowable stress design"),
    "R_a": Symbol("R_a", "allowable load", "force", formulas=("phiR_n / alpha",)),
}

MASONRY = {
    "P_table": Symbol("P_table", "allowable tension, from the report", "force"),
    "V_table": Symbol("V_table", "allowable shear, from the report", "force"),
    "V_across": Symbol("V_across", "allowable shear across the wall", "force"),
    "V_along": Symbol("V_along", "allowable shear along the wall", "force"),
    "theta": Symbol("θ", "angle of the shear to the wall's length", "angle"),
    "V_theta": Symbol(
        "V_θ",
        "allowable shear in that direction",
        "force",
        formulas=("1 / sqrt((sin(theta) / V_across) ** 2 + (cos(theta) / V_along) ** 2)",),
    ),
    "f_edge": Symbol("f_c", "product of the edge and end factors"),
    "f_spacing": Symbol("f_s", "product of the spacing factors"),
    "P_t": Symbol(
        "P_t",
        "allowable tension",
        "force",
        formulas=("P_table * f_edge * f_spacing", "P_table * f_spacing"),
    ),
    "V_t": Symbol(
        "V_t",
        "allowable shear",
        "force",
        formulas=("V_table * f_edge * f_spacing", "V_theta * f_spacing"),
    ),
}

LOADS = {
    "W_p": Symbol("W_p", "weight", "force"),
    "S_DS": Symbol("S_DS", "short-period design acceleration"),
    "I_p": Symbol("I_p", "component importance factor"),
    "z_h": Symbol("z/h", "relative height in the building"),
    "a_p": Symbol("a_p", "component amplification factor"),
    "R_p": Symbol("R_p", "component response factor"),
    "T_a": Symbol("T_a", "the building's period in seconds"),
    "H_f": Symbol(
        "H_f",
        "amplification with height",
        formulas=(
            "1 + min(1 / T_a, 2.5) * z_h + max(1 - (0.4 / T_a) ** 2, 0) * z_h ** 10",
            "1 + 2.5 * z_h",
        ),
    ),
    "R": Symbol("R", "the building's response factor"),
    "I_e": Symbol("I_e", "the building's importance factor"),
    "Omega_b": Symbol("Ω_0,b", "the building's overstrength factor"),
    "R_mu": Symbol(
        "R_μ", "ductility reduction", formulas=("max(1.3, sqrt(1.1 * R / (I_e * Omega_b)))",)
    ),
    "C_AR": Symbol("C_AR", "component resonance factor"),
    "R_po": Symbol("R_po", "component strength factor"),
    "F_p_calc": Symbol(
        "F_p,calc",
        "horizontal force before its limits",
        "force",
        "ASCE 7 13.3.1",
        (
            "0.4 * a_p * S_DS * W_p * (1 + 2 * z_h) * I_p / R_p",
            "0.4 * S_DS * I_p * W_p * H_f / R_mu * C_AR / R_po",
        ),
    ),
    "F_p": Symbol(
        "F_p",
        "horizontal seismic force",
        "force",
        "ASCE 7 13.3.1",
        ("min(max(F_p_calc, 0.3 * S_DS * I_p * W_p), 1.6 * S_DS * I_p * W_p)",),
    ),
    "h_cg": Symbol("h_cg", "center of gravity, off the face", "length"),
    "e_cg": Symbol(
        "e_cg", "center of gravity, along the face from the anchors' centroid", "length"
    ),
    "E_share_N": Symbol("E/U_N", "earthquake's share of the tension"),
    "E_share_V": Symbol("E/U_V", "earthquake's share of the shear"),
    "Omega_N": Symbol("Ω_0,N", "overstrength applied in tension", clause="17.10.5.3"),
    "Omega_V": Symbol("Ω_0,V", "overstrength applied in shear"),
    "E_c": Symbol("E_c", "the concrete's modulus", "stress"),
    "C": Symbol("C", "compression under the plate", "force"),
    "sigma_c": Symbol("σ_c", "greatest bearing stress", "stress"),
}

SYMBOLS: dict[str, Symbol] = TENSION | SHEAR | COMBINED | MASONRY | LOADS

CHECK_TITLES = {
    "tension-steel": "Steel in tension",
    "tension-breakout": "Concrete breakout in tension",
    "tension-pullout": "Pullout",
    "shear-steel": "Steel in shear",
    "shear-breakout": "Concrete breakout in shear",
    "shear-pryout": "Pryout",
    "interaction": "Tension and shear together",
    "masonry-tension": "Tension in grouted block",
    "masonry-shear": "Shear in grouted block",
}
