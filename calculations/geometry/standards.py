"""Standard pipe and standard orifices. Neither changes with the edition of the Code."""

_PIPES = (
    # NPS, DN, outside diameter and standard wall in inches (ASME B36.10M)
    (0.125, 6, 0.405, 0.068),
    (0.25, 8, 0.540, 0.088),
    (0.375, 10, 0.675, 0.091),
    (0.5, 15, 0.840, 0.109),
    (0.75, 20, 1.050, 0.113),
    (1, 25, 1.315, 0.133),
    (1.25, 32, 1.660, 0.140),
    (1.5, 40, 1.900, 0.145),
    (2, 50, 2.375, 0.154),
    (2.5, 65, 2.875, 0.203),
    (3, 80, 3.500, 0.216),
    (3.5, 90, 4.000, 0.226),
    (4, 100, 4.500, 0.237),
    (4.5, 115, 5.000, 0.247),  # No longer made, but HG-400.1(b) names it.
    (5, 125, 5.563, 0.258),
    (6, 150, 6.625, 0.280),
    (8, 200, 8.625, 0.322),
    (10, 250, 10.750, 0.365),
    (12, 300, 12.750, 0.375),
    *((nps, 25 * nps, nps, 0.375) for nps in range(14, 50, 2)),
)

STANDARD_BORES_IN: dict[float, float] = {float(nps): round(outside - 2 * wall, 3) for nps, _, outside, wall in _PIPES}
"""By NPS."""
NPS_BY_DN: dict[float, float] = {dn: float(nps) for nps, dn, _, _ in _PIPES}

API_526_AREAS_IN2 = {
    "D": 0.110, "E": 0.196, "F": 0.307, "G": 0.503, "H": 0.785, "J": 1.287, "K": 1.838,
    "L": 2.853, "M": 3.60, "N": 4.34, "P": 6.38, "Q": 11.05, "R": 16.0, "T": 26.0,
}  # fmt: skip
"""The effective area of each orifice letter. A real throat is usually about a tenth larger."""


def pipe_bore_in(nps: float | None) -> float | None:
    """The bore of standard-weight pipe; None if no pipe has that nominal size.

    >>> pipe_bore_in(2), pipe_bore_in(0.75), pipe_bore_in(2.2)
    (2.067, 0.824, None)
    """
    return None if nps is None else STANDARD_BORES_IN.get(round(nps, 6))


def nps_text(nps: float) -> str:
    """
    >>> nps_text(0.75), nps_text(4.5), nps_text(12)
    ('NPS ¾', 'NPS 4½', 'NPS 12')
    """
    fraction = {0: "", 0.125: "⅛", 0.25: "¼", 0.375: "⅜", 0.5: "½", 0.75: "¾"}.get(nps % 1)
    return f"NPS {nps:g}" if fraction is None else f"NPS {int(nps) or ''}{fraction}"
