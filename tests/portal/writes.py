"""Fails any test in which a request saves something and leaves nothing in the audit trail."""

import re
from contextlib import contextmanager

from django.db import connection
from django.test.client import ClientHandler

_WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_SAVEPOINT = re.compile(r'(SAVEPOINT|ROLLBACK TO SAVEPOINT) "(\w+)"')
_TRAIL = "access_activity"
# These change in the course of a request that changes nothing of its own. An authenticator is
# stated on commit, which a test's transaction never reaches.
_BOOKKEEPING = re.compile(r"django_\w+|account_emailaddress|api_keptreply|mfa_authenticator")


@contextmanager
def tables_written():
    """Yields a list of the tables in which rows changed, less what was rolled back."""
    tables, savepoints = [], {}

    def watch(execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        if 'SET "last_used_at"' in sql or "used_api" in (params or ()):
            return result  # The hourly note of a token's use is not about this request's change.
        if "django_admin_log" in sql and "[]" in (params or ()):
            tables.clear()  # Admin saved a form just as it was.
        elif write := _WRITE.match(sql):
            changed_rows = sql.startswith("INSERT") or context["cursor"].rowcount
            if changed_rows and not _BOOKKEEPING.fullmatch(write[1]):
                tables.append(write[1])
        elif point := _SAVEPOINT.match(sql):
            del tables[savepoints.setdefault(point[2], len(tables)) :]
        return result

    with connection.execute_wrapper(watch):
        yield tables


def require_stated_changes(monkeypatch):
    respond = ClientHandler.get_response

    def checked(handler, request):
        # Only in a test's transaction is each rollback a statement that can be seen.
        if request.method == "GET" or not connection.in_atomic_block:
            return respond(handler, request)
        with tables_written() as tables:
            response = respond(handler, request)
        assert not tables or _TRAIL in tables, f"{request.path} changed {tables} and did not say so"
        return response

    monkeypatch.setattr(ClientHandler, "get_response", checked)
