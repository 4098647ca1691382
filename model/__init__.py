"""Materials, sections, members, loads, results and errors. Imports nothing else of orthobuckle."""

from .analysis import Analysis
from .case import Case, MeshCase
from .corners import round_corners
from .design import Design, Frame, Service
from .errors import InputError, MechanismError, OrthobuckleError, SolutionError
from .frozen import Array
from .laminate import Laminate, Ply, laminate, plate_matrices
from .links import Link, restraint, tie
from .load import DistributedLoad, Load, PointLoad
from .material import Material
from .member import Brace, Hole, Member, Stiffener
from .properties import Properties
from .results import Formula, Mode, Result, Signature
from .section import Profile, Section, Wall
from .shapes import angle, box, channel, i_section, lipped_channel, tee, tube, zed
from .shell_mesh import Panel, ShellMesh
from .surface import Surface

__all__ = [
    "Analysis",
    "Array",
    "Brace",
    "Case",
    "Design",
    "DistributedLoad",
    "Formula",
    "Frame",
    "Hole",
    "InputError",
    "Laminate",
    "Link",
    "Load",
    "Material",
    "MechanismError",
    "Member",
    "MeshCase",
    "Mode",
    "OrthobuckleError",
    "Panel",
    "Ply",
    "PointLoad",
    "Profile",
    "Properties",
    "Result",
    "Section",
    "Service",
    "ShellMesh",
    "Signature",
    "SolutionError",
    "Stiffener",
    "Surface",
    "Wall",
    "angle",
    "box",
    "channel",
    "i_section",
    "laminate",
    "lipped_channel",
    "plate_matrices",
    "restraint",
    "round_corners",
    "tee",
    "tie",
    "tube",
    "zed",
]
