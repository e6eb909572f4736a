from typing import Any

from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, URLResolver, path
from django.utils.decorators import method_decorator


class BillingOffice(admin.AdminSite):
    """The site is made before models can be imported, so its methods import what they need."""

    site_header = site_title = "Meetpoint billing office"
    site_url = None
    enable_nav_sidebar = False  # The home page lists everything, and the tables need the room.
    index_title = "Today's work"
    index_template = "admin/home.html"

    def register(self, model_or_iterable: Any, admin_class: Any = None, **options: Any) -> None:
        from portal.staff.audit_trail import StatesChanges

        base = admin_class or admin.ModelAdmin
        stating = type(base.__name__, (StatesChanges, base), {"__module__": base.__module__})
        super().register(model_or_iterable, stating, **options)

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        from billing.operations.heartbeats import stopped_processes

        return super().each_context(request) | {"stopped_processes": stopped_processes}

    def index(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> TemplateResponse:
        from portal.staff.reports import report_links
        from portal.staff.work_list import first_steps, work_list

        context = {
            "work": work_list(request),
            "first_steps": first_steps(request),
            "reports": report_links(request),
        }
        return super().index(request, context)

    @method_decorator(login_not_required)
    def login(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        """Admin's own sign-in page would bypass throttling and the authenticator app."""
        from allauth.account.decorators import secure_admin_login

        response: HttpResponse = secure_admin_login(super().login)(request, extra_context)
        return response

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        """Admin's own page would bypass throttling and the audit trail."""
        return redirect("account_change_password")

    def get_urls(self) -> list[URLPattern | URLResolver]:
        from portal.staff.reports import report

        own = path("reports/<slug:name>/", self.admin_view(report), name="report")
        return [own, *super().get_urls()]
