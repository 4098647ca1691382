"""Shell finite elements: any load, holes, stiffeners, braces and imported meshes."""

from .solver import solve, solve_mesh as solve_mesh

__all__ = ["solve"]
