"""How people reach Meetpoint: settings, sign-in, tenancy, pages and the REST API."""

from portal.celery import app as celery_app
from tariffs.old_imports import keep_old_imports

keep_old_imports()

__all__ = ["celery_app"]
