"""Our own hand formulas for local buckling, by Rayleigh-Ritz. See docs/hand-formulas.md."""
