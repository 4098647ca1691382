"""The keys of the [design] table. Their defaults are those of `Design`."""

from typing import Annotated, Any, ClassVar

from ....model.base import units
from .fields import (
    Count,
    Force,
    Height,
    Length,
    LineForce,
    Measure,
    Moment,
    Notation,
    Number,
    Stress,
    Table,
    read_list,
)


class FrameTable(Table):
    braced: bool
    axis: str | None = None
    eta_1: Number | None = None
    eta_2: Number | None = None
    k_1: Number | None = None
    k_2: Number | None = None


class ServiceTable(Table):
    N: Force | None = None
    M_y: Moment | None = None
    M_z: Moment | None = None
    V_z: Force | None = None
    V_y: Force | None = None
    T: Moment | None = None
    duration: str | None = None
    scheme: str | None = None
    q: LineForce | None = None
    F: Force | None = None
    a: Length | None = None
    limit: Annotated[float | str, Measure(units.NUMBER, None)] | None = None


def _one_or_several(given: object, notation: Notation) -> Any:
    if isinstance(given, list):
        return read_list(ServiceTable.from_keys, given, notation)
    return ServiceTable.from_keys(given, notation)


class DesignTable(Table):
    home: ClassVar[str] = "design"
    method: str | None = None
    critical_loads: str | None = None
    N_Ed: Force | None = None
    M_y_Ed: Moment | None = None
    M_z_Ed: Moment | None = None
    V_z_Ed: Force | None = None
    V_y_Ed: Force | None = None
    T_Ed: Moment | None = None
    T_w_Ed: Moment | None = None
    F_Ed: Force | None = None
    M_y_Ed_end: Moment | None = None
    M_y_Ed_mean: Moment | None = None
    loading: str | None = None
    load_height: Height | None = None
    torque: str | None = None
    effective_length: Length | None = None
    effective_length_y: Length | None = None
    effective_length_z: Length | None = None
    lateral_length: Length | None = None
    frame: FrameTable | None = None
    restrained: bool | None = None
    gamma_f1: Number | None = None
    gamma_f2: Number | None = None
    gamma_M: Number | None = None
    gamma_Rd: Number | None = None
    V_x: Number | None = None
    eta_a: Number | None = None
    temperature: Number | None = None
    eta_T: Number | None = None
    E_mean: Stress | None = None
    G_mean: Stress | None = None
    duration: str | None = None
    years: Number | None = None
    phi_E: Number | None = None
    phi_G: Number | None = None
    appendix_a: bool | None = None
    local_formula: str | None = None
    c_N: Number | None = None
    c_M: Number | None = None
    local_stress: Stress | None = None
    N_tested: Force | None = None
    M_y_tested: Moment | None = None
    M_z_tested: Moment | None = None
    V_z_tested: Force | None = None
    bolt_holes: Count | None = None
    bolt_hole_diameter: Length | None = None
    bearing: Length | None = None
    stiffener_spacing: Length | None = None
    service: Annotated[ServiceTable, _one_or_several] | None = None
