"""A result as the JSON document of `solve --json`."""

import math
from typing import Any

from .. import __version__
from ..model import Array, Material, Mode, Result, Section, Signature
from .schema import FORMAT

Document = dict[str, Any]
PROPERTIES = "A I_y I_z I_yz J I_w centroid shear_centre I_1 I_2 principal_angle cells E G"


def result_document(result: Result) -> Document:
    section, member = result.section, result.member
    return {
        "format": FORMAT,
        "version": __version__,
        "units": result.units,
        "solver": result.solver,
        "theory": result.theory,
        "section": section_document(section) if section else None,
        "materials": [_material(material) for material in section.materials] if section else [],
        "member": {"length": member.length, "ends": member.ends} if member else None,
        "critical": _mode(result.critical),
        "local": _mode(result.local),
        "distortional": _mode(result.distortional),
        "global": _mode(result.global_),
        "modes": [_mode(mode) for mode in result.modes],
        "signature": _signature(result.signature) if result.signature else None,
        "checks": {},
        "warnings": list(result.warnings),
    }


def section_document(section: Section) -> Document:
    return {key: getattr(section.properties, key) for key in PROPERTIES.split()}


def _material(material: Material) -> Document:
    return {"name": None, "assumed": [], **material._shown()}


def _mode(mode: Mode | None) -> Document | None:
    if mode is None:
        return None
    return {
        "factor": mode.factor,
        "stress": mode.stress,
        "kind": mode.kind,
        "half_wavelength": mode.half_wavelength,
        "half_waves": mode.half_waves,
        "actions": dict(mode.actions),
        "shares": dict(zip(("local", "distortional", "global"), mode.shares, strict=True)),
        "note": mode.note,
    }


def _signature(curve: Signature) -> Document:
    return {
        "half_wavelength": curve.half_wavelength.tolist(),
        "factor": _numbers(curve.factor),
        "kind": list(curve.kind),
        "higher_factors": [_numbers(column) for column in curve.factors.T[1:]],
        "minima": [_mode(mode) for mode in curve.minima],
        "pure": {name: _numbers(values) for name, values in curve.pure.items()},
    }


def _numbers(values: Array) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]
