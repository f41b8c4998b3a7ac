"""What a design was called while a listing held."""

import copy

from certification.designs.models import Design
from certification.register.models import Listing


def as_listed(listing: Listing) -> Design:
    """The listing's design with the type number and kind of that time. Do not save it.

    A correction of either ends every open listing of the design, so an open listing has the present ones.
    """
    design = listing.revision.design
    if listing.ended_on is None:
        return design
    for former in design.former_identities.all():
        if listing.ended_on <= former.ended_on:
            design = copy.copy(design)
            design.type_number = former.type_number
            design.device_kind = former.device_kind
            break
    return design
