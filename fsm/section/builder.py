"""From a solved vector to a `Mode`: its class, and its surface."""

import math
from collections.abc import Callable

import numpy as np

from ...model import Array, Mode, Surface
from ...model.base.frozen import cached_property
from ...model.results.results import WebWork
from ...model.shell_mesh import quad9_cells
from ...model.stress import Loading, describe_loading
from ...modes.classify import Classifier, Motion, build_classifier
from ..assembly.basis import Basis
from ..assembly.energy import G10
from ..assembly.shape_functions import gauss_rule
from .strips import StripModel, require_converged
from .waves import HarmonicMode

# Where modes are read across each strip, and the quadrature weight of each place.
ACROSS = (0.0, *gauss_rule(8)[0], 1.0)
WEIGHTS = np.array([0, *gauss_rule(8)[1], 0])
_TO_FRACTIONS = np.array([np.subtract(1, ACROSS), ACROSS])
_TO_WEIGHTS = np.array([-WEIGHTS, WEIGHTS])
CELLS_PER_HALF_WAVE = 4
MAX_CELLS_ALONG = 2000
NO_WEB_WORK = WebWork()


class ModeBuilder:
    """Describes the modes of one loaded section."""

    def __init__(self, strips: StripModel, units: str | None) -> None:
        self.strips = strips
        self.units = units
        self._last: tuple[HarmonicMode, Motion] | None = None

    def for_model(self, strips: StripModel) -> "ModeBuilder":
        """For another model on the same mesh."""
        other = ModeBuilder(strips, self.units)
        other.classifier = self.classifier
        return other

    @property
    def samples(self) -> tuple[Array, Array, Array]:
        """The wall, the fraction of its width and the quadrature weight of each point where modes are read."""
        mesh = self.strips.mesh
        return (
            mesh.wall.repeat(len(ACROSS)),
            mesh.span.dot(_TO_FRACTIONS).ravel(),
            mesh.span.dot(_TO_WEIGHTS).ravel(),
        )

    @cached_property
    def classifier(self) -> Classifier:
        can_distort = bool(self.strips.distorting_forces.size)
        return build_classifier(self.strips.section, *self.samples, can_distort=can_distort)

    def sampled(self, level: int, vectors: Array) -> Array:
        """(y, z) displacements of `vectors` [vector, unknown] at the classifier's samples: [vector, sample, 2]."""
        field = self.strips.level(level).basis.displacements(vectors, ACROSS)
        return field[..., 1:].copy().reshape(len(field), -1, 2)

    def motion(self, wave: HarmonicMode) -> Motion:
        last = self._last
        if last is None or last[0] is not wave:
            parts = np.array([wave.vector.real, wave.vector.imag]) if self.strips.skew else wave.vector[None]
            motion = self.classifier.of_wave(self.sampled(wave.level, parts), np.pi / wave.half_wavelength)
            last = self._last = wave, motion
        return last[1]

    @cached_property
    def loading(self) -> Loading:
        return describe_loading(self.strips.section, self.strips.stress)

    def kind(self, wave: HarmonicMode) -> str:
        return self._kind_of(self.motion(wave))

    def _kind_of(self, motion: Motion) -> str:
        # Only the name of a global mode depends on the loading.
        return motion.kind(self.loading) if motion.family == "global" else motion.family

    def mode(
        self,
        wave: HarmonicMode,
        half_waves: int | None = None,
        kind: str | None = None,
        note: str | None = None,
    ) -> Mode:
        basis = self.strips.level(require_converged(wave).level).basis
        wavenumber = np.pi / wave.half_wavelength
        strips = self.strips

        def along(x: Array) -> tuple[Array, Array]:
            peak = wave.vector[np.abs(wave.vector).argmax()]
            phase = np.exp(1j * wavenumber * x) * abs(peak) / peak
            return np.outer(phase, wave.vector).imag, np.outer(1j * wavenumber * phase, wave.vector).imag

        # One skew half-wave shows little, and a wavelength too long to draw is cut short.
        drawn = min(half_waves or (3 if strips.skew else 1), MAX_CELLS_ALONG // CELLS_PER_HALF_WAVE)
        web_work = NO_WEB_WORK
        if self.is_sheared:
            web_work = self.web_work(wave.level, wave.vector[None].conj() * -1j, wave.vector[None])
        return self.describe(
            wave.factor,
            self.motion(wave),
            lambda: draw(basis, drawn * wave.half_wavelength, drawn, along),
            kind,
            half_wavelength=wave.half_wavelength,
            half_waves=half_waves,
            note=note,
            web_work=web_work,
        )

    @property
    def is_sheared(self) -> bool:
        """Whether shear acts alone."""
        return not self.strips.stress.compression and bool(self.strips.stress.peak_shear)

    def web_work(self, level: int, slopes: Array, values: Array) -> WebWork:
        """Under shear alone. The products of `slopes` and `values` [term, unknown] sum to ∫q′·qᵀ."""
        if not self.is_sheared:
            return NO_WEB_WORK
        strips = self.strips
        coordinates, weights, energy = strips.level(level).elements[0]
        of_flow = energy.terms == G10
        products = np.einsum("tsa,tsb->sab", coordinates.of(slopes), coordinates.of(values)).real
        work = (weights[:, of_flow] * np.einsum("sab,pab->sp", products, energy.matrices[of_flow])).sum(
            axis=1
        )
        return WebWork(
            shear=float(work[strips.section.geometry.is_web[strips.mesh.wall]].sum() / (work.sum() or 1))
        )

    def describe(
        self,
        factor: float,
        motion: Motion,
        surface: Callable[[], Surface],
        kind: str | None = None,
        *,
        half_wavelength: float | None = None,
        half_waves: int | None = None,
        note: str | None = None,
        web_work: WebWork,
    ) -> Mode:
        return Mode(
            kind=kind or self._kind_of(motion),
            factor=factor,
            stress=factor * self.strips.stress.peak,
            half_wavelength=half_wavelength,
            half_waves=half_waves,
            note=note,
            shares=motion.shares,
            actions={name: factor * value for name, value in self.strips.load.actions.items()},
            units=self.units,
            web_work=web_work,
            _draw=surface,
        )


def draw(
    basis: Basis, length: float, half_waves: int, along: Callable[[Array], tuple[Array, Array]]
) -> Surface:
    """Sample the solver's own shape functions. `along` gives q and q′, [station, unknown], at stations x."""
    mesh = basis.mesh
    geometry = basis.mesh.section.geometry
    cells_along = max(
        min(CELLS_PER_HALF_WAVE * half_waves, MAX_CELLS_ALONG),
        min(max(12, math.ceil(4 * length / geometry.size)), 120),
    )
    x = np.linspace(0, length, 2 * cells_along + 1)
    cells_across = np.ceil(8 * mesh.width / mesh.section.folds.plate_width.max() - 1e-9).astype(int)
    value, slope = along(x)

    section_points = np.zeros((len(mesh.points) + int((2 * cells_across - 1).sum()), 2))
    displacement = np.zeros((len(x), len(section_points), 3))
    first_inner = len(mesh.points) + np.cumsum(2 * cells_across - 1) - (2 * cells_across - 1)
    cells = {}
    for count in set(cells_across.tolist()):
        across = np.linspace(0, 1, 2 * count + 1)
        field = basis.displacements(value, tuple(across))
        field[..., 0] = basis.displacements(slope, tuple(across))[..., 0]
        for strip in np.flatnonzero(cells_across == count):
            first, last = mesh.ends[strip]
            line = np.array([first, *(first_inner[strip] + np.arange(2 * count - 1)), last])
            section_points[line] = np.outer(1 - across, mesh.points[first]) + np.outer(
                across, mesh.points[last]
            )
            displacement[:, line] = field[:, strip]
            cells[strip] = quad9_cells(np.arange(len(x))[:, None] * len(section_points) + line)
    wall = np.repeat(mesh.wall, cells_across * cells_along)
    return Surface(
        points=np.column_stack([np.repeat(x, len(section_points)), np.tile(section_points, (len(x), 1))]),
        cells=np.concatenate([cells[strip] for strip in sorted(cells)]),
        displacement=displacement.reshape(-1, 3),
        thickness=geometry.t[wall],
        wall=wall,
    )
