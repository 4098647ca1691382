"""Local and global buckling of thin-walled orthotropic members.

Names load on first use, so that importing the package is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import checks as checks, fem as fem, fsm as fsm
    from .app.design_run import verify as verify
    from .app.exports import save as save
    from .app.pictures.opengl import NoPictureError as NoPictureError
    from .app.pictures.scene import to_pyvista as to_pyvista
    from .app.pictures.views import plot as plot
    from .app.reading import read_case as read_case
    from .app.run import solve as solve
    from .app.studies.sweep import sweep as sweep
    from .app.studies.validate import validate as validate
    from .model import (
        Analysis as Analysis,
        Brace as Brace,
        Case as Case,
        Design as Design,
        DistributedLoad as DistributedLoad,
        Formula as Formula,
        Frame as Frame,
        Hole as Hole,
        InputError as InputError,
        Laminate as Laminate,
        Link as Link,
        Load as Load,
        Material as Material,
        MechanismError as MechanismError,
        Member as Member,
        MeshCase as MeshCase,
        Mode as Mode,
        OrthobuckleError as OrthobuckleError,
        Ply as Ply,
        PointLoad as PointLoad,
        Result as Result,
        Section as Section,
        Service as Service,
        Signature as Signature,
        SolutionError as SolutionError,
        Stiffener as Stiffener,
        Wall as Wall,
        angle as angle,
        box as box,
        channel as channel,
        i_section as i_section,
        laminate as laminate,
        lipped_channel as lipped_channel,
        plate_matrices as plate_matrices,
        restraint as restraint,
        round_corners as round_corners,
        tee as tee,
        tie as tie,
        tube as tube,
        zed as zed,
    )

__version__ = "0.1.0"

_PACKAGES = ("checks", "fem", "fsm")
_NAMES = {
    ".model": """Analysis Brace Case Design DistributedLoad Formula Frame Hole InputError Laminate Link Load
        Material MechanismError Member MeshCase Mode OrthobuckleError Ply PointLoad Result Section
        Service Signature SolutionError Stiffener Wall angle box channel i_section laminate
        lipped_channel plate_matrices restraint round_corners tee tie tube zed""",
    ".app.design_run": "verify",
    ".app.exports": "save",
    ".app.pictures.opengl": "NoPictureError",
    ".app.pictures.scene": "to_pyvista",
    ".app.pictures.views": "plot",
    ".app.reading": "read_case",
    ".app.run": "solve",
    ".app.studies.sweep": "sweep",
    ".app.studies.validate": "validate",
}
_HOME = {name: module for module, names in _NAMES.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = [*_PACKAGES, *_HOME]


def __getattr__(name: str) -> Any:
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    if name in _HOME:
        return getattr(import_module(_HOME[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*_PACKAGES, *_HOME])
