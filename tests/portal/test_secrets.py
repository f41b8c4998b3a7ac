from portal.settings.secrets import stored_secret


def test_each_installation_makes_a_secret_of_its_own_and_keeps_it_private(tmp_path):
    here, there = tmp_path / "here" / "secret.key", tmp_path / "there" / "secret.key"
    assert stored_secret(here) == stored_secret(here) != stored_secret(there)
    assert len(stored_secret(here)) >= 50
    assert here.stat().st_mode & 0o077 == 0
