from billing.invoices.models import UnpricedItem
from tests.portal.routes import Route

_SHARED = ("subject", "description", "jurisdiction", "end_office", "quantity", "unit", "working")


def routes(world):
    line = world.invoice.lines.first()
    notice = world.account.notices.first()
    position = {"position": line.position}
    # A copy of a line stands in for usage with no rate, of which the world has none.
    unpriced = UnpricedItem.objects.create(
        account=world.account,
        cycle=world.invoice.cycle,
        invoice=world.invoice,
        reason="No rate is on file",
        **{name: getattr(line, name) for name in _SHARED},
    )
    return {
        "invoice-change": Route(),
        "invoice-office": Route(args={"clli": line.end_office}),
        "invoice-line": Route(args=position),
        "invoice-line-calls": Route(args=position),
        "invoice-unpriced-calls": Route(args={"pk": unpriced.pk}),
        "api:invoice-usage": Route(),
        "api:invoice-change": Route(),
        "api:line-steps": Route(args={"pk": line.pk}),
        "api:line-history": Route(args={"pk": line.pk}),
        "api:line-calls": Route(args={"pk": line.pk}),
        "api:unpriced-list": Route(),
        "api:unpriced-detail": Route(args={"pk": unpriced.pk}),
        "api:unpriced-calls": Route(args={"pk": unpriced.pk}),
        "home": Route(),
        "api:overview-owed": Route(),
        "api:overview-wanted": Route(),
        "api:overview-charges": Route(query={"ban": world.account.ban}),
        "api:overview-minutes": Route(),
        "api:account-this-month": Route(),
        "invoices": Route(),
        "invoice": Route(),
        "invoice-pdf": Route(),
        "invoice-lines-csv": Route(),
        "notices": Route(),
        "notice": Route(args={"pk": notice.pk}),
        "api:invoice-list": Route(),
        "api:invoice-detail": Route(),
        "api:invoice-pdf": Route(),
        "api:invoice-csv": Route(),
        "api:line-list": Route(query={"invoice": world.invoice.number}),
        "api:line-detail": Route(args={"pk": line.pk}),
        "api:notice-list": Route(),
        "api:notice-detail": Route(args={"pk": notice.pk}),
        "api:account-list": Route(),
        "api:account-detail": Route(),
    }
