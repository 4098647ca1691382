"""A narrow plate that buckles before a wide one does so in short waves, which the searches must reach."""

import numpy as np
import orthobuckle as ob
import pytest
from samples import between
from spline_model import SplineModel

GFRP = ob.Material(23000, 8000, 1500, 0.2)


def test_a_narrow_thin_flange_buckles_before_a_bent_web():
    section = ob.i_section(201.4, 44, t_w=2.6, t_f=1.4, material=GFRP, junction_stiffness=500)
    load = ob.Load(M_y=1e6)
    factor, half_wavelength = SplineModel(section, load, spans=14).minimum(40, 90)
    result = ob.fsm.solve(ob.Member(section, 20 * half_wavelength), load)
    assert result.local.factor == pytest.approx(factor, rel=1e-3)
    assert result.local.half_wavelength == pytest.approx(half_wavelength, rel=0.01)
    short = ob.fsm.solve(ob.Member(section, 5 * half_wavelength), load)
    assert short.critical.factor == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize(
    "load", [ob.Load(N=1), ob.Load(M_y=1), ob.Load(N=1, M_y=300), ob.Load(M_y=300, V_z=1)]
)
@pytest.mark.parametrize("shape", [ob.i_section, ob.channel, ob.box, ob.tee])
def test_no_shorter_wave_is_under_the_local_load(shape, load):
    draw = np.random.default_rng(0)
    for _ in range(25):
        width = between(draw, 6, 50)
        web, flange = (
            ob.Material(23000, between(draw, 2e3, 2e4), between(draw, 1e3, 6e3), 0.3) for _ in "wf"
        )
        section = shape(
            200,
            width * (2 if shape in (ob.i_section, ob.tee) else 1),
            t_w=2,
            t_f=width * between(draw, 0.005, 0.08),
            web_material=web,
            flange_material=flange,
            junction_stiffness=between(draw, 10, 1e5),
        )
        local = ob.fsm.solve(section, load, curve=False).local
        waves = ob.fsm.signature(section, load, np.geomspace(width / 2, 60, 12).tolist())
        assert local.factor <= 1.001 * waves.factor.min(), section
