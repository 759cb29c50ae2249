"""The mapping's `[[anchors]]`, `[[loads]]` and `[[equipment]]` rules."""

from typing import Literal

from ifc_anchor.model import Coating, LoadType
from ifc_anchor.quantities import Force, Length, SignedLength, Stress
from ifc_anchor.settings import Coefficients, Exposure, Table


class AnchorRule(Table):
    """Declares the selected elements to be anchors. A later rule wins, key by key."""

    select: str
    ignore: bool | None = None
    product: str | None = None
    diameter: Length | None = None
    embedment: Length | None = None
    rod: Length | None = None
    rod_strength: Stress | None = None
    head: Literal["internal", "external"] | None = None
    coating: Coating | None = None
    exposure: Exposure | None = None
    treated_wood: bool | None = None
    fatigue: bool | None = None
    supports_fire_rated: bool | None = None
    wrench: Literal["impact", "torque"] | None = None
    grout_pad: bool | None = None
    yielding_attachment: bool | None = None
    connection_from: str | None = None  # the property that holds the label, as "Pset.Property"


class LoadRule(Table):
    """Loads each connection that has a selected anchor, or whose assembly is selected."""

    select: str
    case: str | None = None
    type: LoadType = "factored"
    tension: Force | None = None
    shear: Force | None = None
    weight: Force | None = None  # supported; a dead load, downward
    weight_from: str | None = None  # "Pset.Property"
    seismic: Coefficients | None = None


class EquipmentRule(Table):
    """Makes the anchors of each selected machine one connection, loaded by its weight and F_p."""

    select: str
    weight: Force | None = None
    weight_from: str | None = None
    center_height: Length | None = None  # above the machine's base
    center_offset: tuple[SignedLength, SignedLength] | None = None  # in the machine's own X and Y
    seismic: Coefficients | None = None
