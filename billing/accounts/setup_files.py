from billing.accounts.lookups import find_account, find_issuer, find_office
from billing.accounts.models import (
    FEDERAL_THRESHOLDS,
    Account,
    Carrier,
    ContractRate,
    Issuer,
    Office,
    Route,
    TariffMove,
    ZoneChange,
)
from billing.common.setup_files import SetupFile
from billing.common.validation import Change, add_or_update, save_valid
from billing.tables import cells
from billing.tables.layouts import Layout, Row
from billing.tables.times import DateOrder
from tariffs.ceilings.limits import Area, CarrierType
from tariffs.errors import Refusal
from tariffs.library import find_tariff
from tariffs.models import Tariff
from tariffs.schema.conditions import zone_name
from tariffs.terms import Jurisdiction, Routing, TariffKind


def _load_issuer(row: Row) -> Change:
    values = row.given("name", "time_zone", "ocn", "remit_to", "email", "phone", blank="")
    values |= row.given("date_order", blank="")
    values |= row.given("first_invoice_number", blank=1)
    values |= row.given("area", blank=Area.PRICE_CAP)
    values |= row.given("issues_clean_drafts", "shares_revenue", blank=False)
    for name in ("carrier_type", *FEDERAL_THRESHOLDS):
        values |= row.given(name, blank=getattr(Issuer(), name))
    code = row["code"].lower()
    if row.get("invoice_prefix") or not Issuer.objects.filter(code=code).exists():
        values["invoice_prefix"] = row.get("invoice_prefix") or _prefix_from(code)
    return add_or_update(Issuer, {"code": code}, values)


def _load_office(row: Row) -> Change:
    values, starts_on = row.given("state", "lata", "v", "h", "time_zone"), row.get("rate_zone_from")
    zone = row.given("rate_zone", blank="")
    if starts_on is None:
        _refuse_zone_without_its_date(row)
        return add_or_update(Office, {"clli": row["clli"]}, values | zone)
    if not zone:
        raise Refusal(
            "this dates a change of zone, and the file has no rate_zone", "rate_zone_from"
        )
    change = add_or_update(Office, {"clli": row["clli"]}, values)
    key = {"office": find_office(row["clli"]), "starts_on": starts_on}
    if add_or_update(ZoneChange, key, zone) is Change.UNCHANGED:
        return change
    return Change.ADDED if change is Change.ADDED else Change.UPDATED


def _refuse_zone_without_its_date(row: Row) -> None:
    """A date that is only left out must not stretch a new zone back over billed periods."""
    if "rate_zone" not in row:
        return
    zone = row["rate_zone"] or ""
    changes = ZoneChange.objects.filter(office__clli=row["clli"], rate_zone=zone)
    if first := changes.exclude(office__rate_zone=zone).first():
        cause = (
            f"the office has this zone only from {first.starts_on}; give that date as "
            "rate_zone_from, or delete the zone change in admin if it was a mistake"
        )
        raise Refusal(cause, "rate_zone")


def _load_account(row: Row) -> Change:
    with_tariff = Account.objects.filter(ban=row["ban"], tariff__isnull=False)
    if row["tariff"] is None and not row.get("terms_from") and with_tariff.exists():
        cause = "the account has a tariff; to make it interstate only, also give terms_from"
        raise Refusal(cause, "tariff")
    try:
        renamed = add_or_update(Carrier, {"acna": row["acna"]}, {"name": row["carrier"]})
    except Refusal as refusal:
        raise Refusal(str(refusal), "acna" if refusal.field == "acna" else "carrier") from None
    values = {
        "carrier": Carrier.objects.get(acna=row["acna"]),
        **row.given("email", "tariff", "interstate_tariff", "bill_day", "opened_on", "closed_on"),
        **row.given("address", "phone", "notice_email", "terms_from", blank=""),
        **_voip_exclusion(row),
    }
    if row.get("issuer") or not Account.objects.filter(ban=row["ban"]).exists():
        values["issuer"] = row.get("issuer") or _default_issuer(
            row["tariff"] or row.get("interstate_tariff")
        )
    change = add_or_update(Account, {"ban": row["ban"]}, values)
    return renamed if change is Change.UNCHANGED else change


def _voip_exclusion(row: Row) -> dict[str, object]:
    """A date turns the exclusion on. A column that the file lacks keeps what is on record."""
    dates = row.given("voip_excluded_from", "voip_excluded_through")
    if any(dates.values()):
        if row.get("voip_excluded") is False:
            raise Refusal("this says no, but the exclusion has a date", "voip_excluded")
        return {"voip_excluded": True, **dates}
    if row.get("voip_excluded"):
        return {"voip_excluded": True, **dates}
    # A start date that is only cleared must not stretch the exclusion back to the opening day.
    dated = Account.objects.filter(ban=row["ban"], voip_excluded_from__isnull=False)
    if "voip_excluded" in row or ("voip_excluded_from" in row and dated.exists()):
        return {"voip_excluded": False, "voip_excluded_from": None, "voip_excluded_through": None}
    return dates


def _load_route(row: Row) -> Change:
    key = {
        "account": row["ban"],
        "end_office": row["end_office"],
        "cic": row.get("cic") or "",
        "trunk_group": row.get("trunk_group") or "",
        "state": row.get("state") or row["end_office"].state,
        "starts_on": row.get("starts_on"),
    }
    values = {
        **row.given("routing", "far_office", "billing_percent", "ends_on"),
        **row.given("terminations", blank=1),
        **row.given("third_party", blank=False),
        **row.given("place_by", blank=Route.PlaceBy.NUMBER),
        **row.given("ordered_elements", blank=""),
    }
    return add_or_update(Route, key, values)


def _load_move(row: Row) -> Change:
    key = {"account": row["ban"], "starts_on": row["starts_on"]}
    values = row.given("tariff", "interstate_tariff") | row.given("terms_from", blank="")
    return add_or_update(TariffMove, key, values)


def _load_contract_rate(row: Row) -> Change:
    key = {
        "account": row["ban"],
        "jurisdiction": row.get("jurisdiction") or Jurisdiction.INTRASTATE,
        "direction": row.get("direction") or "",
        **row.given("element", "starts_on"),
    }
    values = {**row.given("reference", "rate", "ends_on"), **row.given("per_mile", blank=False)}
    return add_or_update(ContractRate, key, values)


def _default_issuer(tariff: Tariff | None) -> Issuer:
    """The one that the tariff names, or else the only one there is."""
    if tariff is None:
        raise Refusal("Name a tariff, an interstate tariff, or both.", "tariff")
    named = tariff.current_version().document.issuer
    if named is None:
        if Issuer.objects.count() != 1:
            raise Refusal(f"name an issuer: the tariff {tariff.code} has none", "issuer")
        return Issuer.objects.get()
    return Issuer.objects.filter(code=named.code).first() or save_valid(
        Issuer(**named.model_dump(), invoice_prefix=_prefix_from(named.code))
    )


def _prefix_from(code: str) -> str:
    return code.upper().replace("_", "-")


def _tariff_of(jurisdiction: str, code: str) -> Tariff:
    tariff = find_tariff(code)
    if tariff.jurisdiction != jurisdiction:
        raise Refusal(
            f"{tariff.code} is an {tariff.jurisdiction} tariff, not an {jurisdiction} one"
        )
    return tariff


ISSUERS = SetupFile(
    name="issuers",
    layout=Layout(
        required={"code": cells.text, "name": cells.text, "time_zone": cells.text},
        optional={
            "ocn": cells.code,
            "remit_to": cells.text,
            "email": cells.text,
            "phone": cells.text,
            "invoice_prefix": cells.code,
            "first_invoice_number": cells.whole,
            "area": cells.one_of(Area),
            "date_order": cells.one_of(DateOrder),
            "issues_clean_drafts": cells.yes_no,
            "carrier_type": cells.one_of(CarrierType),
            "shares_revenue": cells.yes_no,
            **dict.fromkeys(FEDERAL_THRESHOLDS, cells.whole),
        },
        key=("code",),
    ),
    apply=_load_issuer,
)

OFFICES = SetupFile(
    name="offices",
    layout=Layout(
        required={
            "clli": cells.code,
            "state": cells.code,
            "lata": cells.code,
            "v": cells.whole,
            "h": cells.whole,
            "time_zone": cells.text,
        },
        optional={"rate_zone": zone_name, "rate_zone_from": cells.day},
        key=("clli",),
        dated=("rate_zone_from", "rate_zone"),
    ),
    apply=_load_office,
)

ACCOUNTS = SetupFile(
    name="accounts",
    layout=Layout(
        required={
            "ban": cells.code,
            "acna": cells.code,
            "carrier": cells.text,
            "email": cells.text,
            "tariff": lambda code: _tariff_of("intrastate", code),
            "bill_day": cells.whole,
            "opened_on": cells.day,
        },
        optional={
            "interstate_tariff": lambda code: _tariff_of("interstate", code),
            "terms_from": cells.one_of(TariffKind),
            "closed_on": cells.day,
            "issuer": find_issuer,
            "address": cells.text,
            "phone": cells.text,
            "notice_email": cells.text,
            "voip_excluded": cells.yes_no,
            "voip_excluded_from": cells.day,
            "voip_excluded_through": cells.day,
        },
        key=("ban",),
        may_be_blank=("tariff",),
    ),
    apply=_load_account,
)

ROUTES = SetupFile(
    name="routes",
    layout=Layout(
        required={"ban": find_account, "end_office": find_office, "routing": cells.one_of(Routing)},
        optional={
            "cic": cells.cic,
            "trunk_group": cells.trunk_group,
            "state": cells.code,
            "place_by": cells.one_of(Route.PlaceBy),
            "third_party": cells.yes_no,
            "far_office": find_office,
            "billing_percent": cells.percent,
            "terminations": cells.whole,
            "ordered_elements": str.lower,
            "starts_on": cells.day,
            "ends_on": cells.day,
        },
        key=("end_office", "ban", "cic", "trunk_group", "state", "starts_on"),
    ),
    apply=_load_route,
)

TARIFF_MOVES = SetupFile(
    name="tariff_moves",
    layout=Layout(
        required={"ban": find_account, "starts_on": cells.day},
        optional={
            "tariff": lambda code: _tariff_of("intrastate", code),
            "interstate_tariff": lambda code: _tariff_of("interstate", code),
            "terms_from": cells.one_of(TariffKind),
        },
        key=("ban", "starts_on"),
    ),
    apply=_load_move,
)

CONTRACT_RATES = SetupFile(
    name="contract_rates",
    layout=Layout(
        required={
            "ban": find_account,
            "reference": cells.text,
            "element": str.lower,
            "rate": cells.number,
            "starts_on": cells.day,
        },
        optional={
            "jurisdiction": cells.one_of(Jurisdiction),
            "direction": cells.code,
            "per_mile": cells.yes_no,
            "ends_on": cells.day,
        },
        key=("element", "ban", "jurisdiction", "direction", "starts_on"),
    ),
    apply=_load_contract_rate,
)

SETUP_FILES = (ISSUERS, OFFICES, ACCOUNTS, TARIFF_MOVES, ROUTES, CONTRACT_RATES)


# These say whose terms an account takes.
TERMS_FILES = (ACCOUNTS, TARIFF_MOVES)
