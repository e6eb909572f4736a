import re
import time
from datetime import timedelta

import pytest
import time_machine
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, hotp_value
from django.core import mail
from django.utils import timezone

from portal.access.models import Activity, MfaRequirement, User
from tests.office import PASSWORD


@pytest.fixture
def user(office):
    office.open_account()
    return office.add_user()


def sign_in(client, login, password=PASSWORD):
    return client.post("/auth/login/", {"login": login, "password": password})


def is_signed_in(client):
    return client.get("/invoices/").status_code == 200


def code_for(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def test_repeated_wrong_passwords_lock_sign_in_for_a_while(client, user):
    for _ in range(5):
        sign_in(client, user.email, "wrong")
    assert b"Too many failed" in sign_in(client, user.email).content
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        sign_in(client, user.email.upper())
        assert is_signed_in(client)


def test_admin_has_no_sign_in_of_its_own(client, office):
    User.objects.create_superuser("staff", "staff@telco.example", PASSWORD)
    response = client.post("/admin/login/", {"username": "staff", "password": PASSWORD})
    assert response.url.startswith("/auth/login/")
    sign_in(client, "staff")
    assert client.get("/admin/").status_code == 200


def test_a_session_ends_when_idle_and_after_twelve_hours_at_the_latest(client, user):
    with time_machine.travel(timezone.now()) as clock:
        sign_in(client, user.email)
        clock.shift(timedelta(minutes=61))
        assert not is_signed_in(client)

        sign_in(client, user.email)
        still_in = []
        for _ in range(15):
            clock.shift(timedelta(minutes=50))
            still_in.append(is_signed_in(client))
    assert still_in == [True] * 14 + [False]


def test_a_forgotten_password_is_reset_by_mail(client, user):
    client.post("/auth/password/reset/", {"email": user.email})
    link = re.search(r"/auth/password/reset/key/\S+", mail.outbox[0].body)[0]
    new = "another long password"
    client.post(client.get(link).url, {"password1": new, "password2": new})
    sign_in(client, user.email, new)
    assert is_signed_in(client)


@pytest.mark.parametrize("path", ["/auth/signup/", "/auth/email/"])
def test_nobody_signs_up_or_takes_another_address(client_for, user, path):
    assert client_for(user).get(path).status_code == 404


def test_required_mfa_must_be_set_up_and_then_used(
    client, user, django_capture_on_commit_callbacks
):
    MfaRequirement.objects.create(covers="one_carrier", carrier=user.memberships.get().carrier)
    with time_machine.travel(timezone.now()) as clock:
        sign_in(client, user.email)
        set_up = client.get("/invoices/").url
        client.post(client.get(set_up).url, {"password": PASSWORD})
        secret = client.get(set_up).context["form"].secret
        with django_capture_on_commit_callbacks(execute=True):
            client.post(set_up, {"code": code_for(secret)})
        assert Activity.objects.filter(kind="changed", what__contains="authenticator").exists()
        assert is_signed_in(client)

        client.post("/auth/logout/")
        clock.shift(timedelta(minutes=5))
        challenge = sign_in(client, user.email).url
        assert not is_signed_in(client)
        client.post(challenge, {"code": code_for(secret)})
        assert is_signed_in(client)


def test_wrong_codes_are_recorded_and_then_even_the_right_one_waits(client, user):
    secret = "A" * 32
    TOTP.activate(user, secret)
    challenge = sign_in(client, user.email).url
    for _ in range(5):
        client.post(challenge, {"code": "wrong"})
    assert b"Too many failed" in client.post(challenge, {"code": code_for(secret)}).content
    assert not is_signed_in(client)
    assert list(Activity.objects.values_list("kind", flat=True)) == ["sign_in_failed"] * 5


def test_mfa_for_staff_leaves_carriers_alone(client_for, user):
    MfaRequirement.objects.create(covers="staff")
    staff = User.objects.create_superuser("staff", "staff@telco.example", PASSWORD)
    assert "mfa" in client_for(staff).get("/admin/").url
    assert is_signed_in(client_for(user))


def test_pages_carry_a_strict_policy_and_are_not_cached(client_for, user):
    headers = client_for(user).get("/invoices/").headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert "no-store" in headers["Cache-Control"]
