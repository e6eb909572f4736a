from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from simple_history.admin import SimpleHistoryAdmin

from billing.common.admin import StepsAdmin, admin_step
from billing.common.changes import state_change
from billing.common.forms import posted, refusals_shown_on
from billing.common.validation import Change
from billing.tables.rows import apply_rows
from billing.usage import samples
from billing.usage.admin.forms import SampleForm, TableForm
from billing.usage.admin.switch_form import SwitchForm
from billing.usage.models import AreaCode, ImportProfile, OfficeNumber, ProfileRule
from billing.usage.models.trunks import LocalTrunk
from billing.usage.setup_files import NPA_REPORT
from billing.usage.switch_setup import preview_profile, save_profile

_ROWS_SHOWN = 8


class RuleInline(admin.TabularInline[ProfileRule, ImportProfile]):
    model = ProfileRule
    extra = 1
    formfield_overrides = {models.CharField: {"widget": forms.TextInput({"size": 22})}}  # noqa: RUF012


@admin.register(ImportProfile)
class ImportProfileAdmin(StepsAdmin[ImportProfile], SimpleHistoryAdmin):
    list_display = ("name", "format", "end_office", "time_zone", "description")
    list_select_related = ("end_office",)
    inlines = (RuleInline,)
    save_as = True

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.pick_columns)
        own = path("samples/<int:pk>/", view, name="usage_importprofile_sample")
        return [own, *super().get_urls()]

    @admin_step(
        "Set up a switch",
        form=SampleForm,
        on_list=True,
        permission="add",
        about="Upload a file from the switch, say what its columns hold, and see how its calls "
        "would be read. Nothing is imported. EMI, Asterisk, FreeSWITCH, Ribbon, Acme Packet and "
        "Sansay files need none of this, because each already has a profile.",
    )
    def set_up(self, request: HttpRequest, _: None, values: dict[str, Any]) -> HttpResponse:
        stored = samples.keep_sample(values["file"], name=values["file"].name)
        state_change(request, f"Uploaded the sample {stored.name}", ImportProfile)
        return redirect("admin:usage_importprofile_sample", stored.pk)

    def pick_columns(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        stored = get_object_or_404(samples.kept_samples(), pk=pk)
        sample = samples.read_sample(stored)
        form, preview = SwitchForm(*posted(request), sample=sample, file_name=stored.name), None
        if form.is_valid():
            with refusals_shown_on(form):
                if "save" in request.POST and request.POST.get("seen") == form.digest():
                    return self._saved(request, save_profile(stored, form.choices()))
                preview = preview_profile(stored, form.choices())
        context = {
            **self.admin_site.each_context(request),
            "title": "Set up a switch",
            "subtitle": stored.name,
            "opts": self.opts,
            "form": form,
            "headings": sample.headings(has_header=form.has_header_row),
            "rows": sample.records(has_header=form.has_header_row)[:_ROWS_SHOWN],
            "preview": preview,
            "changed_since_preview": "save" in request.POST,
        }
        return render(request, "admin/usage/switch.html", context)

    def _saved(self, request: HttpRequest, profile: ImportProfile) -> HttpResponse:
        self.log_addition(request, profile, "Set up from a sample.")
        self.message_user(
            request,
            f"Profile {profile} is saved, and nothing was imported. Choose it when you upload a "
            f"call file, or put files in the inbox folder {profile}.",
        )
        return redirect("admin:usage_importprofile_changelist")


@admin.register(OfficeNumber)
class OfficeNumberAdmin(SimpleHistoryAdmin):
    list_display = ("number", "end_office")
    list_select_related = ("end_office",)
    search_fields = ("number", "end_office__clli")


@admin.register(LocalTrunk)
class LocalTrunkAdmin(SimpleHistoryAdmin):
    list_display = ("name", "end_office", "note")
    list_select_related = ("end_office",)
    search_fields = ("name", "note")


@admin.register(AreaCode)
class AreaCodeAdmin(StepsAdmin[AreaCode]):
    list_display = ("code", "place")
    search_fields = ("code", "place")

    @admin_step(
        "Load NANPA's report",
        form=TableForm,
        on_list=True,
        permission="add",
        about="Adds the area codes of NANPA's NPA report that are not yet placed.",
    )
    def load_report(self, request: HttpRequest, _: None, values: dict[str, Any]) -> str:
        file = values["file"]
        changes = apply_rows(file, name=file.name, layout=NPA_REPORT.layout, apply=NPA_REPORT.apply)
        return f"Area codes added: {changes.count(Change.ADDED)}."
