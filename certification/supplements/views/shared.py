from django.shortcuts import get_object_or_404

from certification.common.pages import Request
from certification.designs.models import Revision
from certification.designs.queries import visible_revisions
from certification.organizations.roles import belongs_to, require


def own_revision(request: Request, pk: int) -> Revision:
    revision = get_object_or_404(visible_revisions(request.user), pk=pk)
    require(belongs_to(request.user, revision.design.manufacturer), "the design's manufacturer")
    return revision
