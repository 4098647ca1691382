"""The keys of the [design] table. Their defaults are those of `Design`."""

from typing import ClassVar

from .tables import Count, Force, Height, Length, LineForce, Moment, Number, Stress, Table


class FrameTable(Table):
    braced: bool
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
    limit: Number | None = None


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
    effective_length: Length | None = None
    effective_length_y: Length | None = None
    effective_length_z: Length | None = None
    lateral_length: Length | None = None
    frame: FrameTable | None = None
    restrained: bool | None = None
    gamma_f1: Number | None = None
    gamma_f2: Number | None = None
    gamma_M: Number | None = None
    eta_a: Number | None = None
    duration: str | None = None
    years: Number | None = None
    phi_E: Number | None = None
    phi_G: Number | None = None
    appendix_a: bool | None = None
    c_N: Number | None = None
    c_M: Number | None = None
    local_stress: Stress | None = None
    bolt_holes: Count | None = None
    bolt_hole_diameter: Length | None = None
    bearing: Length | None = None
    stiffener_spacing: Length | None = None
    service: ServiceTable | None = None
