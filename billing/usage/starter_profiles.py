"""The import profiles that a new site starts with. Staff edit them to suit their switches."""

from billing.usage.formats import CallFormat, Field
from billing.usage.models import ImportProfile, ProfileRule

_CIC = (Field.CIC, "accountcode", "^([0-9]{4})$", "")
_RULES: dict[CallFormat, tuple[tuple[str, str, str, str], ...]] = {
    CallFormat.EMI: (),
    CallFormat.RIBBON: (),
    CallFormat.ACME: (),
    CallFormat.SANSAY: (),
    CallFormat.ASTERISK: (
        _CIC,
        (Field.DIRECTION, "dcontext", "^(from-(pstn|trunk|carrier)|inbound|incoming)", "T"),
        (Field.DIRECTION, "dcontext", "^(from-internal|outbound|outgoing)", "O"),
    ),
    CallFormat.FREESWITCH: (
        _CIC,
        (Field.DIRECTION, "context", "^public$", "T"),
        (Field.DIRECTION, "context", "^default$", "O"),
    ),
}


def is_shipped(rule: ProfileRule, call_format: CallFormat) -> bool:
    """Such a rule is only a guess, so it gives way to the trunks and to a company's own rules."""
    return (rule.field, rule.column, rule.pattern, rule.value) in _RULES.get(call_format, ())


def install_starter_profiles() -> None:
    if ImportProfile.objects.exists():
        return
    for call_format, rules in _RULES.items():
        profile = ImportProfile.objects.create(name=call_format.value, format=call_format)
        for position, (field, column, pattern, value) in enumerate(rules, start=1):
            profile.rules.create(
                position=position, field=field, column=column, pattern=pattern, value=value
            )
