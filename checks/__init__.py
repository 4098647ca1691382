"""Closed forms for critical loads. They import neither solver, so agreement with one is evidence.

A local formula takes a catalogue section and returns the largest centre-line stress at buckling.
Outside its scope it raises `OutOfScope`.
"""

import lazy_loader

from .base.plates import OutOfScope
from .beam import Beam
from .calibration import Calibration, calibrate
from .compare import compare
from .energy_forms import ascione, ascione_as_printed, cardoso
from .global_forms import (
    cnr_lateral_torsional,
    engesser,
    euler,
    flexural_torsional,
    lateral_torsional,
    ncm_lateral_torsional,
    roberts,
    torsional,
)
from .hand.formulas import RitzStress, ritz, ritz_bending
from .plate_forms import (
    cnr,
    cnr_appendix_a,
    cnr_bending,
    kollar,
    kollar_bending,
    kollar_variant,
    web_load,
    web_shear,
)

__all__ = [
    "Beam", "Calibration", "OutOfScope", "RitzStress", "ascione", "ascione_as_printed", "calibrate", "cardoso",
    "cnr", "cnr_appendix_a", "cnr_bending", "cnr_lateral_torsional", "compare", "engesser", "euler",
    "flexural_torsional", "kollar", "kollar_bending", "kollar_variant", "lateral_torsional",
    "ncm_lateral_torsional", "ritz", "ritz_bending", "roberts", "torsional", "web_load", "web_shear",
]  # fmt: skip

# `checks.design` loads on first use, since `solve` does without it.
__getattr__ = lazy_loader.attach(__name__, submodules=["design"])[0]
