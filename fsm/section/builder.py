"""From a solved vector to a `Mode`: its class, and its surface."""

import math
from collections.abc import Callable

import numpy as np

from ...model import Array, Mode, Surface
from ...model.base.frozen import cached_property
from ...model.results.results import WebWork
from ...model.stress import Loading, describe_loading
from ...modes.classify import Classifier, Motion, build_classifier
from ..assembly.energy import G10
from .model import Along, SectionModel
from .strips import StripModel
from .waves import HarmonicMode

CELLS_PER_HALF_WAVE = 4
MAX_CELLS_ALONG = 2000
NO_WEB_WORK = WebWork()


class ModeBuilder:
    """Describes the modes of one loaded section."""

    def __init__(self, model: SectionModel, units: str | None) -> None:
        self.model = model
        self.units = units
        self._last: tuple[HarmonicMode, Motion] | None = None

    def for_model(self, model: SectionModel) -> "ModeBuilder":
        """For another model on the same mesh."""
        other = ModeBuilder(model, self.units)
        other.classifier = self.classifier
        return other

    @property
    def strips(self) -> StripModel:
        """For what solids cannot do: shear, chosen classes, and other ends than pinned."""
        assert isinstance(self.model, StripModel)
        return self.model

    @cached_property
    def classifier(self) -> Classifier:
        can_distort = bool(self.model.distorting_forces.size)
        return build_classifier(self.model.section, *self.model.samples, can_distort=can_distort)

    def motion(self, wave: HarmonicMode) -> Motion:
        last = self._last
        if last is None or last[0] is not wave:
            parts = np.array([wave.vector.real, wave.vector.imag]) if self.model.skew else wave.vector[None]
            motion = self.classifier.of_wave(
                self.model.sampled(wave.level, parts), np.pi / wave.half_wavelength
            )
            last = self._last = wave, motion
        return last[1]

    @cached_property
    def loading(self) -> Loading:
        return describe_loading(self.model.section, self.model.stress)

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
        self.model.require_converged(wave)
        wavenumber = np.pi / wave.half_wavelength
        model = self.model

        def along(x: Array) -> tuple[Array, Array]:
            peak = wave.vector[np.abs(wave.vector).argmax()]
            phase = np.exp(1j * wavenumber * x) * abs(peak) / peak
            return np.outer(phase, wave.vector).imag, np.outer(1j * wavenumber * phase, wave.vector).imag

        # One skew half-wave shows little, and a wavelength too long to draw is cut short.
        drawn = min(half_waves or (3 if model.skew else 1), MAX_CELLS_ALONG // CELLS_PER_HALF_WAVE)
        web_work = NO_WEB_WORK
        if self.is_sheared:
            web_work = self.web_work(wave.level, wave.vector[None].conj() * -1j, wave.vector[None])
        return self.describe(
            wave.factor,
            self.motion(wave),
            lambda: self.draw(wave.level, drawn * wave.half_wavelength, drawn, along),
            kind,
            half_wavelength=wave.half_wavelength,
            half_waves=half_waves,
            note=note,
            web_work=web_work,
        )

    @property
    def is_sheared(self) -> bool:
        """Whether shear acts alone."""
        return not self.model.stress.compression and bool(self.model.stress.peak_shear)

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
            stress=factor * self.model.stress.peak,
            half_wavelength=half_wavelength,
            half_waves=half_waves,
            note=note,
            shares=motion.shares,
            actions={name: factor * value for name, value in self.model.load.actions.items()},
            units=self.units,
            web_work=web_work,
            _draw=surface,
        )

    def draw(self, level: int, length: float, half_waves: int, along: Along) -> Surface:
        cells = max(
            min(CELLS_PER_HALF_WAVE * half_waves, MAX_CELLS_ALONG),
            min(max(12, math.ceil(4 * length / self.model.section.geometry.size)), 120),
        )
        return self.model.draw(level, np.linspace(0, length, 2 * cells + 1), along)
