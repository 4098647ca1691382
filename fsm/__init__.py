"""Finite strips: prismatic members under stress that is uniform along them."""

from .solver import signature, solve

__all__ = ["signature", "solve"]
