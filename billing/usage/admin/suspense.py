from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern, path

from billing.common.admin import ReadOnlyAdmin, admin_step
from billing.common.changes import state_change
from billing.common.forms import refusals_shown_on
from billing.tables.writing import streamed_csv_response
from billing.usage import suspense
from billing.usage.admin.forms import LocalTrunkForm, NoteForm, ReleaseForm
from billing.usage.formats import COLUMNS
from billing.usage.local_trunks import mark_trunk_local
from billing.usage.models import SuspenseGroup
from billing.usage.models.trunks import LocalTrunk
from billing.usage.reasons import Reason
from billing.usage.unknown_trunks import NEED_A_ROUTE, unknowns_in_suspense

Values = dict[str, Any]
_RECORDS_SHOWN = 50
_ONLY_FOR = {
    "date_order": (Reason.AMBIGUOUS_DATE, Reason.BAD_TIME),
    "accept_long_calls": (Reason.IMPLAUSIBLE_LENGTH,),
    "accept_purged_days": (Reason.PURGED_DAY,),
}


def _is_open(group: SuspenseGroup) -> bool:
    return group.state == SuspenseGroup.State.OPEN


@admin.register(SuspenseGroup)
class SuspenseAdmin(ReadOnlyAdmin[SuspenseGroup]):
    change_form_template = "admin/usage/suspense.html"
    change_list_template = "admin/usage/suspense_list.html"
    list_display = (
        "reason",
        "subject",
        "records",
        "usage_file",
        "first_line",
        "first_day",
        "state",
    )
    list_filter = ("state", "reason")
    list_select_related = ("usage_file",)
    search_fields = ("subject", "usage_file__name")
    ordering = ("state", "reason", "-usage_file_id", "first_line")
    fields = ("reason",)

    def render_change_form(
        self, request: HttpRequest, context: Values, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        from billing.usage.frames.listing import first_suspended

        group: SuspenseGroup = context["original"]
        context |= {
            "title": "Suspended records",
            "needs_route": group.reason in NEED_A_ROUTE,
            "columns": [column.replace("_", " ") for column in ("line", *COLUMNS)],
            "rows": first_suspended(group, _RECORDS_SHOWN) if group.file else [],
        }
        return super().render_change_form(request, context, *args, **kwargs)

    def step_form(
        self, name: str, request: HttpRequest, record: SuspenseGroup | None
    ) -> forms.BaseForm:
        form = super().step_form(name, request, record)
        for field, reasons in _ONLY_FOR.items():
            if record and record.reason not in reasons:
                form.fields.pop(field, None)
        return form

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.unknown_trunks)
        return [path("unknown/", view, name="usage_suspensegroup_unknown"), *super().get_urls()]

    def unknown_trunks(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if request.method == "POST":
            self._mark_local(request)
            return redirect("admin:usage_suspensegroup_unknown")
        context: Values = {"title": "Unknown trunks and CICs", "opts": self.opts}
        context |= {**self.admin_site.each_context(request), "unknowns": unknowns_in_suspense()}
        return render(request, "admin/usage/unknown.html", context)

    def _mark_local(self, request: HttpRequest) -> None:
        if not request.user.has_perm("usage.add_localtrunk"):
            raise PermissionDenied
        form = LocalTrunkForm(request.POST)
        if form.is_valid():
            with refusals_shown_on(form):
                mark_trunk_local(**form.cleaned_data)
                done = f"{form.cleaned_data['name']} is marked as local."
                state_change(request, done, LocalTrunk)
                self.message_user(request, done)
        for errors in form.errors.values():
            self.message_user(request, " ".join(map(str, errors)), messages.ERROR)

    @admin_step(
        "Reprocess",
        on_list=True,
        about="Every suspended record is tried again with today's offices, routes and profiles. "
        "Those that are still faulty stay in suspense.",
    )
    def release_all(self, request: HttpRequest, _: None, values: Values) -> str:
        return suspense.reprocess_all(by=str(request.user)).report

    @admin_step(
        "Release",
        form=ReleaseForm,
        when=_is_open,
        about="The records are tried again with today's offices, routes and profiles.",
    )
    def release(self, request: HttpRequest, group: SuspenseGroup, values: Values) -> str:
        upload = values.pop("corrections")
        corrections = (upload.name, upload) if upload else None
        return suspense.release(
            [group], by=str(request.user), corrections=corrections, **values
        ).report

    @admin_step("Write off", form=NoteForm, when=_is_open, about="They will not be billed.")
    def write_off(self, request: HttpRequest, group: SuspenseGroup, values: Values) -> str:
        return (
            f"Records written off: {suspense.write_off([group], by=str(request.user), **values):,}."
        )

    @admin_step("Put back in suspense", when=suspense.can_reopen)
    def reopen(self, request: HttpRequest, group: SuspenseGroup, _: Values) -> str:
        suspense.reopen(group)
        return "The records are in suspense again."

    @admin_step(
        "Download",
        permission="view",
        when=lambda group: group.file_id,
        about="A CSV file of the records, which you can correct and give to Release.",
    )
    def download(self, request: HttpRequest, group: SuspenseGroup, _: Values) -> HttpResponseBase:
        return streamed_csv_response(f"suspense-{group.pk}.csv", suspense.records_as_csv(group))
