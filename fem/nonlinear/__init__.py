"""Shells with large rotations: the path of an imperfect member, and where it first fails."""
