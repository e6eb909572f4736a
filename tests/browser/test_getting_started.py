"""Follows docs/getting-started.md: it clicks what is in bold, and types what is in the tables."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from billing.invoices.models import Invoice
from tests.staff import Staff

pytestmark = pytest.mark.browser

GUIDE = Path(__file__).parents[2] / "docs" / "getting-started.md"


def fill(page, label, value):
    field = page.locator("#content").get_by_label(re.compile(f"^{label}:?$")).first
    if field.evaluate("field => field.tagName") != "SELECT":
        field.fill(value)
    elif "admin-autocomplete" in (field.get_attribute("class") or ""):
        field.locator("xpath=following-sibling::span[1]").click()
        page.get_by_role("option", name=value).click()
    else:
        field.select_option(label=value)


def follow(page, step):
    page.get_by_role("link", name="Meetpoint billing office").click()
    saved = re.search(r"Save this as `(.+?)`.*?```\w+\n(.*?)```", step, re.DOTALL)
    for fills, name in re.findall(r"(Fill in these, and )?\*\*(.+?)\*\*", " ".join(step.split())):
        content = page.locator("#content")
        if fills:
            for label, value in re.findall(r"^\| (.+) \| (.+) \|$", step, re.MULTILINE)[1:]:
                fill(page, label, value)
        if content.locator("input[type=file]").count():
            file = {"name": saved[1], "mimeType": "text/plain", "buffer": saved[2].encode()}
            content.locator("input[type=file]").set_input_files(file)
        button, link = (content.get_by_role(r, name=name, exact=True) for r in ("button", "link"))
        button.or_(link).first.click()
        page.wait_for_load_state()
        expect(page.locator(".errornote")).to_have_count(0)


def test_from_an_empty_install_to_an_invoice(page, sign_in):
    guide = GUIDE.read_text()
    sign_in(Staff().user)
    for step in re.findall(r"^## (?!1\.)\d+\..*?(?=^## )", guide, re.DOTALL | re.MULTILINE):
        follow(page, step)

    number, amount = re.search(r"Invoice `(.+?)` charges `\$(.+?)`", guide).groups()
    page.get_by_role("link", name=f"Invoice {number}").click()
    expect(page.locator(".field-current_charges")).to_contain_text(amount)
    pdf = page.request.get(page.get_by_role("link", name="PDF").get_attribute("href"))
    assert pdf.body().startswith(b"%PDF")
    assert Invoice.objects.get().letterhead["tariff"].startswith("Example Valley Access Tariff")
