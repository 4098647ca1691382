"""Member verification. Critical loads come from the closed forms, or from outside as plain numbers."""

from .critical import CriticalLoads
from .curves import cnr_reduction, ncm_reduction
from .lengths import distribution_factor, frame_length_factor
from .outcome import Check, Verification
from .verification import verify

__all__ = [
    "Check", "CriticalLoads", "Verification", "cnr_reduction", "distribution_factor", "frame_length_factor",
    "ncm_reduction", "verify",
]  # fmt: skip
