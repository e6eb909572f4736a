"""Lists the files that the first release imported, and whose calls would now go elsewhere."""

from collections.abc import Iterator

from billing.usage.models import CallPart, UsageFile
from tariffs.errors import Refusal

ADVICE = "Their calls stand as they are. To have a file read anew, withdraw it and import it again."
_DIFFERENCES = {
    "moved": "would go to another account",
    "unbilled": "would be suspended or written off",
    "changed": "would have another route, time, duration, direction, service or VoIP flag",
    "billed": "would be billed, and were not",
}


def list_misread_files() -> Iterator[str]:
    """A sentence for each such file, which also becomes its note. No call is changed.

    A file some of whose calls have been purged cannot be compared, and is left out.
    """
    from billing.usage.frames.earlier_readings import first_release_files

    purged = CallPart.objects.filter(spared_account_ids__isnull=False).values("batch__usage_file")
    files = first_release_files().exclude(pk__in=purged)
    for usage_file in list(files.order_by("id")):
        note = _how_it_differs(usage_file)
        UsageFile.objects.filter(pk=usage_file.pk, state=UsageFile.State.IMPORTED).update(note=note)
        if note:
            yield f"Call file {usage_file.pk} ({usage_file.name}): {note}"


def _how_it_differs(usage_file: UsageFile) -> str:
    from billing.usage.frames.rereading import differences

    try:
        counts = differences(usage_file)
    except (Refusal, OSError) as cause:
        return f"It could not be read by today's rules: {cause}"
    told = [f"{counts[kind]:,} {words}" for kind, words in _DIFFERENCES.items() if counts[kind]]
    return f"Of its records, by today's rules, {'; '.join(told)}." if told else ""
