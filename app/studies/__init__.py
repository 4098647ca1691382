"""Many cases at once: sweeps, and the validation of formulas."""
