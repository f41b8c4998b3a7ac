from certification.jobs.registry import job
from certification.register.actions import certificates, listings, renaming


@job(listings.ISSUE)
def issue_certificate(listing_id: int) -> None:
    certificates.issue_certificate(listing_id)


@job("register.refresh_search", daily=True, priority=5)
def refresh_search() -> None:
    listings.refresh_search()


@job("register.reissue_outdated", daily=True, priority=5)
def reissue_outdated() -> None:
    renaming.reissue_outdated()
