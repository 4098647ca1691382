"""How to solve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .base.arguments import checked_arguments
from .base.errors import InputError, all_of, choice, integer_in_range, positive
from .base.frozen import Frozen
from .member import EFFECTIVE_LENGTH_FACTORS

SOLVERS = ("fsm", "fem")
THEORIES = ("thin", "thick", "solid")
STRIPS = ("converged", "classic")
CLASSES = ("local", "distortional", "global")
MAX_MODES = 50
MAX_TERMS = 500
MAX_WAVELENGTHS = 2000


@checked_arguments
@dataclass(frozen=True, repr=False)
class Analysis(Frozen):
    """The options of a solve, for a `Case`.

    Args:
        solver: "fsm" for strips or "fem" for shells. The default is strips, and shells where the case needs
            them.
        theory: "thin"; "thick" to include shear through the walls; or "solid" for elasticity in three
            dimensions.
        half_wavelengths: The lengths of one half-wave on the curve. By default the range is automatic.
        modes: How many of the lowest modes to find.
        mesh_size: The largest side of a shell element. By default the mesh is refined until the loads settle.
        strips: "converged" for 0.1%, or "classic" for one cubic strip to a wall, as in CUFSM.
        pure_curves: Whether to add a curve for each class of deformation.
        curve_ends: With this, the curve is that of whole members with these ends, and `half_wavelengths` are
            their lengths.
        curve_terms: For each of those lengths, the trigonometric terms to use in place of a converged series.
        classes: The only classes of deformation that classic strips may have, as in the cFSM of CUFSM.

    Example:
        >>> ob.Analysis(theory="thick", modes=3).modes
        3
    """

    solver: str | None = None
    theory: str = "thin"
    half_wavelengths: Sequence[float] | None = None
    modes: int = 1
    mesh_size: float | None = None
    strips: str = "converged"
    pure_curves: bool = False
    curve_ends: str | None = None
    curve_terms: Sequence[Sequence[int]] | None = None
    classes: Sequence[str] = ()

    def __post_init__(self) -> None:
        named = {choice("classes", name, CLASSES) for name in all_of("classes", self.classes, str)}
        self._set(classes=tuple(name for name in CLASSES if name in named))
        self._set(
            theory=choice("theory", self.theory, THEORIES),
            strips=choice("strips", self.strips, STRIPS),
            modes=integer_in_range("modes", self.modes, 1, MAX_MODES),
        )
        if self.solver is not None:
            self._set(solver=choice("solver", self.solver, SOLVERS))
        if self.mesh_size is not None:
            self._set(mesh_size=positive("mesh_size", self.mesh_size, "the mesh size"))
        if self.strips == "classic" and self.theory != "thin":
            raise InputError(
                "strips", "the classic strip is a thin plate", 'Remove strips, or use theory = "thin"'
            )
        if self.classes and (self.strips != "classic" or self.curve_ends or self.pure_curves):
            raise InputError(
                "classes",
                "this is for the signature curve of classic strips alone",
                "Use pure_curves in its place",
            )
        if self.half_wavelengths is not None:
            values = np.atleast_1d(np.asarray(self.half_wavelengths, dtype=object)).tolist()
            if not 1 <= len(values) <= MAX_WAVELENGTHS:
                raise InputError(
                    "half_wavelengths", f"there are {len(values)}", f"Give from 1 to {MAX_WAVELENGTHS}"
                )
            self._set(
                half_wavelengths=tuple([positive("half_wavelengths", value, "a length") for value in values])
            )
        if self.curve_ends is not None:
            self._set(curve_ends=choice("curve_ends", self.curve_ends, EFFECTIVE_LENGTH_FACTORS))
            if self.half_wavelengths is None or self.pure_curves:
                raise InputError(
                    "curve_ends", "this needs lengths, and has no pure curves", "Give half_wavelengths alone"
                )
        if self.curve_terms is not None:
            terms = [
                sorted({integer_in_range("curve_terms", m, 1, MAX_TERMS) for m in at_length})
                for at_length in self.curve_terms
            ]
            if self.curve_ends is None or len(terms) != len(self.half_wavelengths or ()) or not all(terms):
                raise InputError(
                    "curve_terms",
                    "the terms do not fit the curve",
                    "Give curve_ends, and a list for each length",
                )
            self._set(curve_terms=tuple(map(tuple, terms)))


USUAL_ANALYSIS = Analysis()
