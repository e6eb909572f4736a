"""Reads what a usage rating was given, and tells whether any of it has changed."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import replace

from billing.accounts.plans import CoverageReference, essentials_of, plan_from
from billing.invoices.models import UsageRating
from billing.invoices.shapes import RATING_INPUTS
from tariffs.rating.inputs import PeriodUsage, TariffPlan

# Raise it with any change to what `fingerprint_of` gives for the same inputs.
FINGERPRINT_VERSION = 2


def stored_inputs(rating: UsageRating) -> tuple[PeriodUsage, TariffPlan]:
    """What `rate_usage` was given, to work the rating out again or to try other values on it."""
    return stored_usage(rating), plan_from(rating.tariffs)


def stored_usage(rating: UsageRating) -> PeriodUsage:
    return RATING_INPUTS.read(rating.inputs, rating.inputs_version)


def fingerprint_of(
    usage: PeriodUsage, coverages: Iterable[CoverageReference], batch_ids: Iterable[int]
) -> str:
    """The batches stand for the totals, since a batch never changes."""
    coverages, routes = list(coverages), usage.routes
    if all(coverage["tariff_version"] for coverage in coverages):
        # The intrastate tariff fixes each route's state, which earlier ratings did not keep.
        routes = tuple(replace(route, state="") for route in routes)
    sources = [
        RATING_INPUTS.essentials(replace(usage, routes=routes, totals=())),
        [essentials_of(coverage) for coverage in coverages],
        sorted(batch_ids),
    ]
    return hashlib.sha256(json.dumps(sources, sort_keys=True).encode()).hexdigest()


def current_fingerprint(rating: UsageRating) -> str:
    """One that an earlier release took is taken again, from the inputs that were kept with it."""
    if rating.fingerprint_version == FINGERPRINT_VERSION:
        return rating.fingerprint
    rating.refresh_from_db(fields=["inputs", "inputs_version", "tariffs", "batch_ids"])
    return fingerprint_of(stored_usage(rating), rating.tariffs, rating.batch_ids)
