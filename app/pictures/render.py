"""Scenes as images, animations and a window."""

import io
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...model import Array, InputError, Mode
from ...model.frozen import Frozen
from ...model.presenting import File
from ..files import check_output, replacing
from .opengl import NoPictureError, has_screen, require_opengl
from .scene import Skin, amplitude, caption, draw_mode, draw_stress, frame

WIDTH, HEIGHT = 1500, 900
FRAMES = 20
STRESSES = {"sigma_L": "along the fibres", "sigma_T": "across the fibres", "tau_LT": "in shear"}


@dataclass(frozen=True, repr=False, eq=False)
class Picture(Frozen):
    """Pixels [row, column, colour], which a notebook shows."""

    pixels: Array

    def _repr_png_(self) -> bytes:
        from PIL import Image

        data = io.BytesIO()
        Image.fromarray(self.pixels).save(data, "PNG")
        return data.getvalue()

    def _repr_html_(self) -> None:  # type: ignore[override]
        """A notebook would prefer a table to the image."""

    def save(self, file: File) -> None:
        check_output(Path(file), [".png"])
        with replacing(Path(file)) as scratch:
            scratch.write_bytes(self._repr_png_())


@contextmanager
def _plotter(off_screen: bool = True) -> Iterator[Any]:
    require_opengl()
    import pyvista

    plotter = pyvista.Plotter(
        off_screen=off_screen, notebook=False, window_size=[WIDTH, HEIGHT], title="orthobuckle"
    )
    try:
        plotter.set_background("white")
        yield plotter
    finally:
        plotter.close()


def _stage(plotter: Any, name: str, mode: Mode) -> tuple[Skin, float]:
    skin, size = Skin(mode.surface), amplitude(mode)
    draw_mode(plotter, skin, size)
    reach = np.concatenate([skin.flat.points + sign * size * skin.displacement for sign in (-1, 1)])
    frame(plotter, reach, caption(name, mode), WIDTH / HEIGHT)
    return skin, size


def _tiled(images: list[Array]) -> Picture:
    columns = 1 if len(images) == 1 else 2 if len(images) <= 6 else 4
    blank = [np.full_like(images[0], 255)] * (-len(images) % columns)
    return Picture(
        np.vstack([np.hstack((images + blank)[i : i + columns]) for i in range(0, len(images), columns)])
    )


def mode_picture(modes: Mapping[str, Mode]) -> Picture:
    """The modes side by side."""
    images = []
    for name, mode in modes.items():
        with _plotter() as plotter:
            _stage(plotter, name, mode)
            images.append(plotter.screenshot(return_img=True))
    return _tiled(images)


def stress_picture(mode: Mode) -> Picture:
    if not mode.surface.stresses:
        raise InputError(
            "plot", "the strip solver has no stress field", 'Plot the section, or use solver = "fem"'
        )
    skin, images = Skin(mode.surface), []
    for name, meaning in STRESSES.items():
        with _plotter() as plotter:
            draw_stress(plotter, skin, mode, name)
            sign = "" if name == "tau_LT" else ", compression positive"
            frame(
                plotter,
                skin.flat.points,
                f"Stress {meaning}, just before buckling\nOn the mid-surface{sign}",
                WIDTH / HEIGHT,
            )
            images.append(plotter.screenshot(return_img=True))
    return _tiled(images)


def write_animation(path: Path, name: str, mode: Mode) -> Picture:
    """A GIF of the mode swinging to both sides. Returns its widest frame."""
    from PIL import Image

    with _plotter() as plotter:
        (skin, size), images = _stage(plotter, name, mode), []
        for step in range(FRAMES // 2 + 1):
            draw_mode(plotter, skin, size * math.cos(2 * math.pi * step / FRAMES))
            plotter.render()
            images.append(plotter.screenshot(return_img=True))
    small = [Image.fromarray(image).reduce(2) for image in images]
    palette = small[0].quantize(255)
    first, *rest = (
        image.quantize(palette=palette, dither=Image.Dither.NONE) for image in small + small[-2:0:-1]
    )
    with replacing(path) as scratch:
        first.save(scratch, "GIF", save_all=True, append_images=rest, duration=80, loop=0)
    return Picture(images[0])


class Stepper:
    """Shows one of the modes at a time."""

    def __init__(self, plotter: Any, modes: Mapping[str, Mode]) -> None:
        self.plotter, self.modes, self.place = plotter, list(modes.items()), 0
        for key, step in (("Right", 1), ("space", 1), ("Left", -1)):
            plotter.add_key_event(key, lambda step=step: self.step(step))
        self.step(0)

    def step(self, by: int) -> None:
        self.place = (self.place + by) % len(self.modes)
        _stage(self.plotter, *self.modes[self.place])
        keys = f"{self.place + 1} of {len(self.modes)}. Left and right arrows change the mode; q closes."
        self.plotter.add_text(keys, position="lower_left", font_size=10, color="#666666", name="keys")


def show(modes: Mapping[str, Mode]) -> None:
    require_opengl()
    if not has_screen():
        raise NoPictureError("There is no screen for a window. Write a picture instead: --plot mode.png.")
    with _plotter(off_screen=False) as plotter:
        Stepper(plotter, modes)
        plotter.show()
