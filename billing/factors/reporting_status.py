"""Where an account stands on a day: what is asked of it, what is due, and what is in force."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import prefetch_related_objects
from django.utils.formats import date_format

from billing.accounts.models import Account, ContractRate, Route, TariffMove
from billing.accounts.plans import tariff_plan
from billing.factors.in_force import factors_by_account, factors_in_force
from billing.factors.quarterly_reports import Duty
from billing.factors.questions import Question, company_names, main_questions, narrower_questions
from billing.invoices.schedule import bill_date_after
from tariffs.calendar import (
    DAY,
    add_months,
    due_on,
    locked_until,
    quarter_start,
    reporting_rule,
    usable_from,
)
from tariffs.periods import Period
from tariffs.rating import inputs
from tariffs.rating.factors import Traffic, reported_or_ordered
from tariffs.schema.reporting import FactorKind, ReportingRule
from tariffs.schema.tariff import Tariff
from tariffs.terms import FactorName, FactorSource

_MEASURED = {
    "measured_on_route": "measured on the route",
    "measured_at_office": "measured at the end office",
    "measured_terminating": "measured on the route's terminating calls",
}


@dataclass(frozen=True, kw_only=True)
class InForce:
    question: Question
    # None where nothing on file covers the question.
    factor: inputs.Factor | None
    source: str
    locked_until: date | None


@dataclass(frozen=True, kw_only=True)
class Scheduled:
    question: Question
    factor: inputs.Factor
    first_bill_on: date


@dataclass(frozen=True, kw_only=True)
class Standing:
    account: Account
    today: date
    plan: inputs.TariffPlan
    routes: list[Traffic]
    on_file: list[inputs.Factor]

    @property
    def tariff(self) -> Tariff:
        return self.plan.on(self.today).terms

    @property
    def rule(self) -> ReportingRule:
        return self.tariff.reporting_on(self.today)

    @property
    def citation(self) -> str:
        return self.tariff.citation(self.rule.cite)

    @property
    def places_each_call(self) -> bool:
        return self.tariff.piu_rule_on(self.today).placing == "each_call"

    @property
    def is_closed(self) -> bool:
        return (self.account.closed_on or date.max) < self.today

    @property
    def next_bill_on(self) -> date:
        return bill_date_after(self.today, bill_day=self.account.bill_day)

    @cached_property
    def questions(self) -> list[Question]:
        """The tariff's own, and any narrower one on file, which only a like one can supersede."""
        main = self._main_questions(self.today)
        names = {question.name for question in main}
        filed = {Question.answered_by(factor) for factor in self.on_file if factor.name in names}
        return sorted({*main, *(q for q in filed if q.scope)}, key=lambda q: q.order)

    @property
    def open_questions(self) -> list[Question]:
        """Those that a report made today can answer."""
        return [q for q in self.questions if not self.is_closed and not self.locked_until(q)]

    @cached_property
    def further_questions(self) -> list[Question]:
        narrower = narrower_questions(self.tariff, self.routes, on=self.today)
        return [question for question in narrower if question not in self.questions]

    @cached_property
    def duties(self) -> list[Duty]:
        return self.duties_in(quarter_start(self.today))

    @property
    def next_duties(self) -> list[Duty]:
        return self.duties_in(add_months(quarter_start(self.today), 3))

    def duties_in(self, quarter: date) -> list[Duty]:
        """An account reports from the first quarter that it was open before."""
        day = min(max(quarter, self.today), add_months(quarter, 3) - DAY)
        tariff, rule = self.plan.on(day).terms, reporting_rule(self.plan, day)
        served = self.account.opened_on < quarter and self.account.is_open_on(day)
        if not served or day not in tariff.in_force:
            return []
        kinds = {q.kind for q in self._main_questions(day) if not self.locked_until(q, on=day)}
        months = {FactorKind.PIU: rule.piu_covers_months, FactorKind.PVU: 3}
        return [
            Duty(
                kind=kind,
                due_on=deadline,
                covers=Period(add_months(quarter, -months[kind]), quarter),
                received_on=self._first_report(kind, quarter),
                today=self.today,
            )
            for kind in months
            if kind in kinds and (deadline := due_on(kind, rule, quarter))
        ]

    def locked_until(self, question: Question, *, on: date | None = None) -> date | None:
        return locked_until(question.name, on or self.today, self.rule, self.on_file)

    def first_bill_on(self, factor: inputs.Factor) -> date:
        rule = reporting_rule(self.plan, factor.received_on)
        eve = max(usable_from(factor, rule, self.on_file) - DAY, self.account.opened_on)
        return bill_date_after(eve, bill_day=self.account.bill_day)

    def factors_for(self, bill_date: date) -> tuple[inputs.Factor, ...]:
        return factors_in_force(self.on_file, self.plan, bill_date=bill_date, known_on=self.today)

    @cached_property
    def in_force(self) -> list[InForce]:
        """For the next bill."""
        return self.in_force_for(self.next_bill_on)

    def in_force_for(self, bill_date: date) -> list[InForce]:
        factors = self.factors_for(bill_date)
        questions = list(self.questions)
        if any(question.kind is FactorKind.PVU for question in questions):
            own = {factor.name for factor in factors} & company_names(
                self.plan.on(self.today).primary
            )
            questions += [Question(name=name) for name in sorted(own)]
        rows = []
        for question in questions:
            factor = covering(question, factors)
            source = _source(factor) if factor else self._fallback(question.name)
            locked = self.locked_until(question)
            rows.append(
                InForce(question=question, factor=factor, source=source, locked_until=locked)
            )
        return rows

    @cached_property
    def waiting(self) -> list[Scheduled]:
        """On file, and first used after the next bill. Of two for one bill, the later is kept."""
        rows = {}
        for factor in sorted(self.on_file, key=lambda f: (f.received_on, f.id)):
            question, day = Question.answered_by(factor), self.first_bill_on(factor)
            if factor.received_on <= self.today and day > self.next_bill_on:
                rows[question, day] = Scheduled(question=question, factor=factor, first_bill_on=day)
        return list(rows.values())

    def latest_answers(self) -> dict[Question, int]:
        """What the carrier last said, whether or not a bill has used it yet."""
        lasting = [factor for factor in self.on_file if factor.applies_through is None]
        return {q: found.percent for q in self.questions if (found := covering(q, lasting))}

    def _main_questions(self, day: date) -> list[Question]:
        coverage, excluded = self.plan.on(day), self.account.excludes_voip_on(day)
        return main_questions(
            coverage.terms, self.routes, on=day, voip_excluded=excluded, primary=coverage.primary
        )

    def _first_report(self, kind: FactorKind, quarter: date) -> date | None:
        days = [
            factor.received_on
            for factor in self.on_file
            if factor.source is FactorSource.REPORT
            and FactorKind.of(factor.name) is kind
            and quarter_start(factor.received_on) == quarter
        ]
        return min((day for day in days if day <= self.today), default=None)

    def _fallback(self, name: FactorName) -> str:
        if name is FactorName.PIU_FACILITIES:
            return "None on file: the tariff's rule for facilities applies"
        if name.is_pvu:
            return "None on file: the issuer's PVU applies, or else 0%"
        if not name.is_piu:
            return "None on file: 0%"
        rule = self.tariff.piu_rule_on(self.today)
        sources = {
            FactorName.PIU_ORIGINATING: rule.originating,
            FactorName.PIU_TERMINATING: rule.terminating,
        }.get(name, rule.toll_free)
        last = f"the tariff's default of {rule.otherwise}%"
        if rule.otherwise == "dearest":
            last = "the jurisdiction that charges more"
        steps = [*(_MEASURED[source] for source in sources if source in _MEASURED), last]
        return f"None on file: {', or else '.join(steps)}"


def covering(question: Question, factors: Iterable[inputs.Factor]) -> inputs.Factor | None:
    by_id = {factor.id: factor for factor in factors}
    found = reported_or_ordered(by_id.values(), question.name, question)
    return by_id[found.factor_ids[0]] if found else None


def standing_of(account: Account, *, on: date) -> Standing:
    return standings([account], on=on)[0]


def standings(accounts: Iterable[Account], *, on: date | None = None) -> list[Standing]:
    """As of each issuer's own today, unless a day is given."""
    accounts = list(accounts)
    prefetch_related_objects(accounts, "issuer")
    on_file = factors_by_account(accounts)
    routes: dict[int, list[Route]] = defaultdict(list)
    for route in Route.objects.filter(account__in=accounts).select_related("end_office"):
        routes[route.account_id].append(route)
    plans = _plans(accounts)
    found = []
    for account in accounts:
        today = on or account.issuer.today()
        current = [r for r in routes[account.pk] if today <= (r.ends_on or date.max)]
        found.append(
            Standing(
                account=account,
                today=today,
                plan=plans[account.pk],
                routes=[_place(route) for route in current],
                on_file=on_file[account.pk],
            )
        )
    return found


def _plans(accounts: list[Account]) -> dict[int, inputs.TariffPlan]:
    """Accounts with the same tariffs, moves and contracts share a plan, to spare queries."""
    terms: dict[int, list[object]] = {
        a.pk: [a.tariff_id, a.interstate_tariff_id, a.terms_from] for a in accounts
    }
    for move in TariffMove.objects.filter(account__in=accounts):
        terms[move.account_id].append(
            (move.starts_on, move.tariff_id, move.interstate_tariff_id, move.terms_from)
        )
    for contract in ContractRate.objects.filter(account__in=accounts):
        terms[contract.account_id].append(contract)
    alike = {tuple(terms[account.pk]): account for account in accounts}
    plans = {key: tariff_plan(account) for key, account in alike.items()}
    return {account_id: plans[tuple(key)] for account_id, key in terms.items()}


def _place(route: Route) -> Traffic:
    office = route.end_office
    return Traffic(end_office=office.clli, trunk_group=route.trunk_group, lata=office.lata)


def _source(factor: inputs.Factor) -> str:
    return f"{factor.source.before_date.capitalize()} {date_format(factor.received_on)}"
