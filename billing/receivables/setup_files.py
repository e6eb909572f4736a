from billing.accounts.lookups import find_account, find_issuer
from billing.accounts.models import Issuer
from billing.common.setup_files import SetupFile
from billing.common.validation import Change, add_or_update, save_valid
from billing.receivables.models import Tax, tax_kinds
from billing.receivables.opening_balances import enter_opening_balance
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from tariffs.errors import Refusal
from tariffs.terms import Jurisdiction

OPENING_BALANCES = Layout(
    required={"ban": find_account, "bill_date": cells.day, "amount": cells.money},
    optional={"due_on": cells.day, "late_charges": cells.money, "reference": cells.text},
    key=("bill_date", "ban"),
)


def load_opening_balance(row: Row, by_id: int | None = None) -> Change:
    _, is_new = enter_opening_balance(
        row["ban"],
        **row.given("bill_date", "amount", "due_on", "late_charges"),
        **row.given("reference", blank=""),
        by_id=by_id,
    )
    return Change.ADDED if is_new else Change.UNCHANGED


def _load_tax(row: Row) -> Change:
    key = {"issuer": row.get("issuer") or _only_issuer(), "starts_on": row["starts_on"]}
    known = Tax.objects.filter(**key, name__iexact=row["name"])
    if len(known) > 1:
        raise Refusal("several taxes of this name start on this day; edit them in admin", "name")
    values = row.given("percent", "ends_on") | row.given("jurisdiction", "kinds", blank="")
    if known:
        return add_or_update(Tax, {**key, "name": known[0].name}, values)
    tax = Tax(**key, name=row["name"], **values)
    before = _tax_before(tax)
    # The file has no column for these, and a local tax must not spread to every account.
    if before:
        tax.authority, tax.is_gross_receipts = before.authority, before.is_gross_receipts
    save_valid(tax).only_accounts.set(before.only_accounts.all() if before else ())
    return Change.ADDED


def _tax_before(tax: Tax) -> Tax | None:
    """Gives the latest tax that a new one ends. All those that it ends have the same accounts."""
    earlier = Tax.objects.filter(
        issuer=tax.issuer, name__iexact=tax.name, starts_on__lt=tax.starts_on
    ).order_by("starts_on")
    if len({frozenset(each.only_accounts.all()) for each in earlier}) > 1:
        cause = "earlier taxes of this name are for different accounts; add this one in admin"
        raise Refusal(cause, "name")
    return earlier.last()


def _only_issuer() -> Issuer:
    issuers = list(Issuer.objects.all()[:2])
    if len(issuers) != 1:
        raise Refusal("name the billing company whose invoices carry this tax", "issuer")
    return issuers[0]


TAXES = SetupFile(
    name="taxes",
    layout=Layout(
        required={"name": cells.text, "percent": cells.percent, "starts_on": cells.day},
        optional={
            "ends_on": cells.day,
            "jurisdiction": cells.one_of(Jurisdiction),
            "kinds": tax_kinds,
            "issuer": find_issuer,
        },
        key=("name", "issuer", "starts_on"),
    ),
    apply=_load_tax,
)

SETUP_FILES = (
    TAXES,
    SetupFile(name="opening_balances", layout=OPENING_BALANCES, apply=load_opening_balance),
)
