"""Has Django's own add, change and delete pages state their changes, as admin steps do."""

from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse

from billing.common.changes import has_stated, state_change


class StatesChanges(admin.ModelAdmin[Any]):
    """The site puts this in front of every admin class, so that a new one cannot leave it out."""

    def log_addition(self, request: HttpRequest, obj: Model, message: Any) -> Any:
        state_change(request, f"Added the {obj._meta.verbose_name} {obj}.", obj)
        return super().log_addition(request, obj, message)

    def log_change(self, request: HttpRequest, obj: Model, message: Any) -> Any:
        entry = super().log_change(request, obj, message)
        # The message is empty when a form is saved as it was.
        if message and not has_stated(request):
            state_change(request, f"{obj}: {entry.get_change_message()}", obj)
        return entry

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        for row in queryset:
            state_change(request, f"Deleted the {row._meta.verbose_name} {row}.", row)
        return super().log_deletions(request, queryset)

    def response_action(
        self, request: HttpRequest, *args: Any, **kwargs: Any
    ) -> HttpResponse | None:
        # Django logs a deletion before it deletes, so the two must stand or fall together.
        with transaction.atomic():
            return super().response_action(request, *args, **kwargs)
