import pytest

from calculations.editions import EDITIONS
from calculations.vocabulary import Section


@pytest.mark.parametrize("edition", EDITIONS.values())
def test_every_service_that_can_be_tested_has_its_limits(edition):
    for section in {section for section, _ in edition.methods}:
        assert edition.services[section]
        for service in edition.services[section]:
            for table in (edition.test_fluids, edition.opening, edition.flow_pressure_clauses, edition.chatter_clauses):
                assert section in table or (section, service) in table


def test_section_iii_has_no_test_rules():
    assert Section.III not in {section for section, _ in EDITIONS["1998-A99"].methods}
