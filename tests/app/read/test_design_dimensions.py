"""The reader and the output each know what a design key measures, and must agree."""

from orthobuckle.app.read.case_file.fields import unwrapped
from orthobuckle.app.read.case_file.schema_design import DesignTable, ServiceTable
from orthobuckle.model.base.units import NUMBER
from orthobuckle.model.design import DIMENSIONS


def test_each_key_is_shown_in_the_unit_that_it_is_read_in():
    read = {
        key: unwrapped(table.fields[key])[1] for table in (DesignTable, ServiceTable) for key in table.fields
    }
    assert {
        key: dimension for key, dimension in read.items() if dimension not in (None, NUMBER)
    } == DIMENSIONS
