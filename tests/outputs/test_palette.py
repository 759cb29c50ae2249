from itertools import combinations

import numpy as np
import pytest

from ifc_anchor.outputs.palette import PAPER, STYLES, rgb
from ifc_anchor.results import STATUSES

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISION = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def linear(color):
    parts = np.array(rgb(color))
    return np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)


def cielab(light):
    x, y, z = np.cbrt(TO_XYZ @ np.clip(light, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISION)
def test_the_status_colors_stay_apart(vision):
    seen = [cielab(VISION[vision] @ linear(STYLES[status].color)) for status in STATUSES]
    # A difference of 2 is just noticeable.
    assert min(np.linalg.norm(a - b) for a, b in combinations(seen, 2)) > 20


@pytest.mark.parametrize("status", STATUSES)
def test_text_has_the_contrast_that_wcag_asks_for(status):
    style = STYLES[status]
    ink, *behind = (TO_XYZ[1] @ linear(color) + 0.05 for color in (style.ink, style.tint, PAPER))
    assert min(behind) / ink >= 4.5
