from datetime import timedelta

from django.utils import timezone

from certification.jobs.models import Mail
from certification.organizations.models import Organization
from tests.factories.api import Api, upload
from tests.factories.organizations import PDF, person


def test_me(world):
    api = Api(world.engineer, ["organizations"])
    me = api.get("me/")
    assert (me["memberships"][0]["organization"]["name"], me["scopes"]) == (world.maker.name, ["organizations"])
    assert api.post("me/", {"name": "Test Renamed", "metric": True})["user"]["name"] == "Test Renamed"


def test_the_body_admits_a_company_and_never_sees_the_link_of_its_invitation(world):
    body = Api(world.administrator)
    added = body.post("organizations/", {"kind": "assembler", "name": "New Example Shop"}, expect=201)
    at = f"organizations/{added['id']}/"
    first = {"email": "first@example.org", "name": "Test First", "is_administrator": True}
    invitation = body.post(at + "invitations/", first, expect=201)
    link = Mail.objects.get(recipient="first@example.org").body.split("/join/")[1].split("/")[0]
    assert link not in str([invitation, body.results(at + "invitations/"), body.results(at + "history/")])
    assert body.post(f"invitations/{invitation['id']}/revoke/")["closed_at"]
    assert body.post(at, {"name": "Newer Example Shop", "address": ""}) == body.get(at)
    assert [one["id"] for one in body.results("organizations/", q="newer")] == [added["id"]]


def test_applications_are_approved_or_declined(world):
    one, other = (Organization.objects.create(kind="assembler", name=name) for name in ("Example A", "Example B"))
    body = Api(world.administrator)
    assert body.post(f"organizations/{one.pk}/approve/")["status"] == "approved"
    assert body.post(f"organizations/{other.pk}/decline/", {"reason": "No plant."})["status"] == "declined"


def test_an_administrator_sets_roles_and_removes_people(world):
    colleague, maker = person("colleague", world.maker), Api(world.engineer)
    (membership,) = maker.results(f"organizations/{world.maker.pk}/memberships/", q="colleague")
    at, roles = f"memberships/{membership['id']}/", {"is_administrator": False, "is_signer": True}
    Api(colleague).post(at + "roles/", roles, expect=403)
    assert maker.post(at + "roles/", roles)["is_signer"]
    assert maker.post(at + "end/")["ended_at"]


def test_the_body_grants_and_withdraws(world):
    body, today = Api(world.administrator), timezone.localdate()
    since, lab = {"valid_from": str(today)}, f"organizations/{world.laboratory.pk}/"
    limits = [{"fluid": "air", "max_pressure_psig": 500, "max_flow": 9000}]
    grants = {
        f"organizations/{world.maker.pk}/authorizations/": {"designator": "UV", "number": "X-1", "plant": "Plant 2"},
        lab + "acceptances/": {"limits": limits},
        lab + "observer-acceptances/": {"user_id": world.technician.pk, "valid_until": str(today + timedelta(9))},
    }
    body.post(lab + "acceptances/", since | {"limits": limits * 2}, expect=422)
    for address, grant in grants.items():
        made = body.post(address, since | grant, expect=201)
        assert made["status"] == "current" and made in body.results(address)
        withdrawal = {"withdrawn_from": str(today), "reason": "Made in error."}
        assert body.post(f"{address.split('/')[2]}/{made['id']}/withdraw/", withdrawal)["status"] == "withdrawn"


def test_a_manufacturer_sees_a_laboratorys_limits_and_not_its_records(world):
    maker = Api(world.engineer)
    (laboratory,) = maker.results("laboratories/")
    assert len(laboratory["acceptances"][0]["limits"]) == 4
    maker.get(f"laboratories/{laboratory['id']}/instruments/", expect=404)
    assert maker.results("calibrations/") == []


def test_a_laboratory_keeps_its_instruments(world):
    lab, at, today = Api(world.technician), f"laboratories/{world.laboratory.pk}/instruments/", timezone.localdate()
    scale = lab.post(at, {"name": "Scale", "serial": "S-1"}, expect=201)
    assert lab.results(at, serial="S-1") == [scale]
    dates = {"valid_from": str(today), "valid_until": str(today + timedelta(days=90))}
    calibrate = f"instruments/{scale['id']}/calibrate/"
    lab.post(calibrate, dates | {"certificate": upload("c.pdf", b"not a PDF")}, expect=422)
    made = lab.post(calibrate, dates | {"certificate": upload("c.pdf", PDF)}, expect=201)
    assert lab.results("calibrations/", instrument_id=scale["id"]) == [made]
    assert lab.get(f"calibrations/{made['id']}/certificate/") == PDF
    withdrawal = {"withdrawn_from": str(today), "reason": "It was dropped."}
    assert lab.post(f"calibrations/{made['id']}/withdraw/", withdrawal)["status"] == "withdrawn"
    assert lab.post(f"instruments/{scale['id']}/retire/")["retired_on"] == str(today)
