"""With nothing set, Meetpoint runs on SQLite with tasks in process. See docs/operations.md."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from portal.runtime.data_dir import kept_secret_key, prepare_data_dir
from portal.runtime.file_store import file_store
from portal.runtime.logs import logging_settings
from portal.runtime.production import production_settings

django_stubs_ext.monkeypatch()
env = environ.Env()

PRODUCTION = env.bool("MEETPOINT_PRODUCTION", False)
if PRODUCTION:
    vars().update(production_settings(env))

BASE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = prepare_data_dir(env.str("MEETPOINT_DATA_DIR", ""), base_dir=BASE_DIR)
SECRET_KEY = env.str("MEETPOINT_SECRET_KEY", "") or kept_secret_key(DATA_DIR)
DEBUG = env.bool("MEETPOINT_DEBUG", False)
SITE_URL = env.str("MEETPOINT_SITE_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "127.0.0.1", "localhost", "[::1]"]
ALLOWED_HOSTS += env.list("MEETPOINT_ALLOWED_HOSTS", default=[])

INSTALLED_APPS = [
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "portal",
    "portal.access",
    "portal.api",
    "billing",
    "billing.accounts",
    "billing.bill_run",
    "billing.collections",
    "billing.comparisons",
    "billing.disputes",
    "billing.facilities",
    "billing.factors",
    "billing.files",
    "billing.invoices",
    "billing.ledger",
    "billing.notices",
    "billing.operations",
    "billing.orders",
    "billing.payments",
    "billing.receivables",
    "billing.tariff_office",
    "billing.usage",
    "tariffs",
    "portal.staff.apps.OfficeAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "portal.runtime.logs.RequestLogMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "portal.access.sessions.SessionExpiryMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "portal.access.mfa.MfaRequiredMiddleware",
    "portal.access.tokens.TokenMiddleware",
    "portal.access.middleware.TenancyMiddleware",
    "portal.access.activity.ActivityMiddleware",
]

ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"
FORM_RENDERER = "portal.pages.forms.PortalFormRenderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["billing.templatetags.figures"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

# Database and files
_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3"}
_database["NAME"] = DATA_DIR / "meetpoint.sqlite3"
if env.str("DATABASE_URL", ""):
    _database = {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True, **env.db("DATABASE_URL")}
if "sqlite" in _database["ENGINE"]:
    # SQLite has no row locks. Taking the write lock as a transaction begins stands in for them.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL",
    }
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
STORAGES = {
    "default": file_store(env.str("MEETPOINT_FILES", "") or str(DATA_DIR / "files")),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
CALL_RETENTION_MONTHS = env.int("MEETPOINT_CALL_RETENTION_MONTHS", 24)
USAGE_INBOX = Path(env.str("MEETPOINT_INBOX", "") or DATA_DIR / "inbox")
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # Served from the packages themselves: no collectstatic step.

# Sign-in
AUTH_USER_MODEL = "access.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
ACCOUNT_ADAPTER = "portal.access.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email", "username"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "username*", "password1*", "password2*"]
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_SUBJECT_PREFIX = "Meetpoint: "
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = True
MFA_ALLOW_UNVERIFIED_EMAIL = True  # An address comes from staff or an invitation, never its user.
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_ISSUER = "Meetpoint"
MFA_TOTP_TOLERANCE = 1
PASSWORD_RESET_TIMEOUT = 2 * 3600
SESSION_COOKIE_AGE = 60 * env.int("MEETPOINT_IDLE_MINUTES", 60)
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # The authenticator app's QR code, and issuers' logos.
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"

# API
API_RATE = env.str("MEETPOINT_API_RATE", "600/minute")
REST_FRAMEWORK = {
    "DEFAULT_SCHEMA_CLASS": "portal.api.schema.Schema",
    "EXCEPTION_HANDLER": "portal.api.errors.error_response",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Meetpoint API",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "DEFAULT_GENERATOR_CLASS": "portal.api.schema.Generator",
    "POSTPROCESSING_HOOKS": ["portal.api.schema.add_conventions"],
}

# Tasks
REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_RESULT_BACKEND = REDIS_URL or None
CELERY_TASK_ALWAYS_EAGER = not REDIS_URL
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_TASK_DEFAULT_QUEUE = "rating"
CELERY_TASK_QUEUES = {name: {"routing_key": name} for name in ("rating", "pdf", "mail")}
CELERY_TASK_ROUTES = ("billing.common.background.route_task",)
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 600_000  # In KiB. A process that is left larger is replaced.
# Redis hands a task out again after this long, whether its worker is dead or only slow.
CELERY_BROKER_TRANSPORT_OPTIONS = {"visibility_timeout": 1800}
RESEND_AFTER_SECONDS = 30  # How long a command waits for any word from the workers.

if REDIS_URL:
    # Sign-in and API limits are counted here, so every web process must share it.
    CACHES = {
        "default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}
    }

# Mail
DEFAULT_FROM_EMAIL = env.str("MEETPOINT_MAIL_FROM", "Meetpoint <billing@localhost>")
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 30
if env.str("EMAIL_URL", ""):
    vars().update(env.email("EMAIL_URL"))

USE_I18N = False
TIME_ZONE = env.str("MEETPOINT_TIME_ZONE", "UTC")
FORMAT_MODULE_PATH = "portal.formats"

LOGGING = logging_settings(
    as_json=env.str("MEETPOINT_LOG_FORMAT", "json" if PRODUCTION else "text") == "json",
    level=env.str("MEETPOINT_LOG_LEVEL", "INFO" if PRODUCTION else "WARNING").upper(),
)
