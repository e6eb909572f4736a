from collections import defaultdict
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html_join

from billing.bill_run import review
from billing.bill_run.models import DraftBill, open_drafts
from billing.bill_run.tasks import accounts_due, approve_clean_draft, draft_account
from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.background import enqueue
from billing.common.changes import state_no_change
from billing.common.forms import SeenForm
from billing.invoices.line_kinds import LineKind
from tariffs.money import dollars


class HoldForm(forms.Form):
    reason = forms.CharField(max_length=500)


class StateFilter(admin.SimpleListFilter):
    title = parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("waiting", "Waiting"), ("held", "On hold"), ("closed", "Closed")]

    def queryset(self, request: HttpRequest, found: QuerySet[DraftBill]) -> QuerySet[DraftBill]:
        return {
            "waiting": found.filter(cycle=None, held_because=""),
            "held": found.exclude(held_because=""),
            "closed": found.exclude(cycle=None),
        }.get(self.value() or "", found)


@admin.register(DraftBill)
class DraftBillAdmin(ReadOnlyAdmin[DraftBill]):
    list_display = ("account", "carrier", "bill_date", "charges", "warnings", "state")
    list_filter = (StateFilter, "is_clean", "account__issuer")
    search_fields = ("account__ban", "account__carrier__name")
    ordering = ("-bill_date", "account__ban")
    change_form_template = "admin/review/draft.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[DraftBill]:
        return super().get_queryset(request).select_related("account__carrier").defer("lines")

    @admin.display(ordering="account__carrier__name")
    def carrier(self, kept: DraftBill) -> str:
        return kept.account.carrier.name

    @admin.display(ordering="current_charges")
    def charges(self, kept: DraftBill) -> str:
        return dollars(kept.current_charges)

    @admin.display(description="Flags")
    def warnings(self, kept: DraftBill) -> str:
        amounts: dict[str, Decimal] = defaultdict(Decimal)
        for flag in kept.flags:
            amounts[flag["title"]] += Decimal(flag["amount"] or 0)
        named = (f"{title}: {dollars(sum_)}" if sum_ else title for title, sum_ in amounts.items())
        return format_html_join("", "<div>{}</div>", zip(named)) or "None"

    def state(self, kept: DraftBill) -> str:
        return "On hold" if kept.held_because else "Waiting" if kept.is_open else "Closed"

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        kept = context["original"]
        kinds: dict[str, Decimal] = defaultdict(Decimal)
        for line in kept.lines:
            kinds[LineKind(line["kind"]).label] += Decimal(line["amount"])
        context |= {
            "title": str(kept),
            "subtitle": None,
            "kinds": dict(kinds),
            "page": Paginator(kept.lines, 200).get_page(request.GET.get("page")),
            "invoice": kept.cycle and kept.cycle.invoices.first(),
        }
        return super().render_change_form(request, context, *args, **kwargs)

    @admin_step(
        "Draft the bills that are due",
        on_list=True,
        permission="add",
        about="Does now what the scheduler does by itself, and works waiting drafts out again.",
    )
    def draft_due(self, request: HttpRequest, _: None, values: Any) -> str:
        due = accounts_due()
        for account in due:
            enqueue(draft_account, account.pk)
        return f"Accounts with a bill due: {len(due)}. Their drafts appear here as they are made."

    @admin_step(
        "Approve the clean drafts",
        on_list=True,
        about="Issues every waiting draft that has no flag. Each is checked again first.",
    )
    def approve_clean(self, request: HttpRequest, _: None, values: Any) -> str:
        ids = open_drafts().filter(is_clean=True, held_because="").values_list("pk", flat=True)
        assert request.user.pk is not None
        for draft_id in ids:
            enqueue(approve_clean_draft, draft_id, request.user.pk)
        return f"Clean drafts approved: {len(ids)}."

    # Its button is beside the flags, and carries the digest of the draft that was shown.
    @admin_step("Approve", form=SeenForm, when=lambda kept: False)
    def approve(self, request: HttpRequest, kept: DraftBill, values: Any) -> str | HttpResponse:
        today = kept.account.issuer.today()
        cycle = review.approve(kept, seen=values["seen"], today=today, by_id=request.user.pk)
        if cycle is None:
            state_no_change(request)
            messages.warning(request, "The bill has changed, so it was not issued. Look again.")
            return redirect("admin:review_draftbill_change", kept.pk)
        enqueue(draft_account, kept.account_id)
        invoice = cycle.invoices.first()
        return f"Issued {invoice}." if invoice else f"{cycle.get_outcome_display()}."

    @admin_step("Redraft", when=lambda kept: kept.is_open, about="Takes in all that is new.")
    def redraft(self, request: HttpRequest, kept: DraftBill, values: Any) -> str:
        now = review.redraft(kept).current_charges
        return f"Charges are {dollars(now)}. They were {dollars(kept.current_charges)}."

    @admin_step(
        "Hold",
        form=HoldForm,
        when=lambda kept: kept.is_open and not kept.held_because,
        about="Neither the scheduler nor run_billing will issue this bill, or any after it.",
    )
    def hold(self, request: HttpRequest, kept: DraftBill, values: Any) -> str:
        review.hold(kept, **values)
        return f"On hold: {values['reason']}"

    @admin_step("Release", when=lambda kept: bool(kept.held_because))
    def release(self, request: HttpRequest, kept: DraftBill, values: Any) -> str:
        review.release(kept)
        return "The draft is no longer on hold."
