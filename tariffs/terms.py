"""The trade's fixed vocabulary, shared by tariff files, input files and invoices."""

from enum import StrEnum

_STATE_CODES = """
AK AL AR AS AZ CA CO CT DC DE FL GA GU HI IA ID IL IN KS KY LA MA MD ME MI MN MO MP MS MT NC
ND NE NH NJ NM NV NY OH OK OR PA PR RI SC SD TN TX UT VA VI VT WA WI WV WY
"""
STATES = frozenset(_STATE_CODES.split())


class Term(StrEnum):
    @property
    def label(self) -> str:
        return _LABELS.get(self.value) or self.value.replace("_", " ").capitalize()

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]


class Direction(Term):
    ORIGINATING = "O"
    TERMINATING = "T"


class Jurisdiction(Term):
    INTRASTATE = "intrastate"
    INTERSTATE = "interstate"
    VOIP = "voip"


class TariffKind(Term):
    """One of an account's two tariffs."""

    INTRASTATE = "intrastate"
    INTERSTATE = "interstate"


class Placement(Term):
    """What a call's own two numbers say about its jurisdiction."""

    INTRASTATE = "intrastate"
    INTERSTATE = "interstate"
    UNKNOWN = "unknown"


class Routing(Term):
    DIRECT = "direct"
    TANDEM = "tandem"
    MEET_POINT = "meet_point"
    INTERMEDIATE = "intermediate"


class Service(Term):
    FGD = "fgd"
    FGB = "fgb"
    TOLL_FREE = "toll_free"
    TOLL_FREE_COMPLEX = "toll_free_complex"
    TOLL_FREE_TRANSIT = "toll_free_transit"
    TRANSIT = "transit"
    DIALLED_500 = "500"
    DIALLED_700 = "700"
    DIALLED_900 = "900"
    OPERATOR_TRANSFER = "operator_transfer"
    DIRECTORY_ASSISTANCE = "directory_assistance"
    LIDB = "lidb"
    CELLULAR_1 = "cellular_1"
    CELLULAR_2A = "cellular_2a"
    CELLULAR_2B = "cellular_2b"


TOLL_FREE_SERVICES = frozenset(
    {Service.TOLL_FREE, Service.TOLL_FREE_COMPLEX, Service.TOLL_FREE_TRANSIT}
)


class FactorName(Term):
    PIU_ORIGINATING = "piu_originating"
    PIU_TERMINATING = "piu_terminating"
    PIU_TOLL_FREE = "piu_toll_free"
    PIU_FACILITIES = "piu_facilities"
    PVU = "pvu"
    PVU_ORIGINATING = "pvu_originating"
    PVU_TERMINATING = "pvu_terminating"
    PVU_COMPANY = "pvu_company"
    PVU_DEFAULT = "pvu_default"
    CCL_TOLL_FREE = "ccl_toll_free"

    @property
    def is_piu(self) -> bool:
        return self.value.startswith("piu")

    @property
    def is_pvu(self) -> bool:
        return self.value.startswith("pvu")


class FactorSource(Term):
    ORDER = "order"
    REPORT = "report"
    COMPANY = "company"
    AUDIT = "audit"

    @property
    def before_date(self) -> str:
        """As in "report of 2011-04-12"."""
        return "set by the company on" if self is FactorSource.COMPANY else f"{self.value} of"


_LABELS = {
    "O": "Originating",
    "T": "Terminating",
    "voip": "VoIP",
    "fgd": "Feature Group D",
    "fgb": "Feature Group B",
    "toll_free": "Toll-free",
    "toll_free_complex": "Toll-free, complex",
    "toll_free_transit": "Toll-free transit",
    "500": "500 service",
    "700": "700 service",
    "900": "900 service",
    "lidb": "LIDB",
    "cellular_1": "Cellular type 1",
    "cellular_2a": "Cellular type 2A",
    "cellular_2b": "Cellular type 2B",
    "piu_originating": "Originating PIU",
    "piu_terminating": "Terminating PIU",
    "piu_toll_free": "Toll-free PIU",
    "piu_facilities": "Facilities PIU",
    "pvu": "PVU",
    "pvu_originating": "Originating PVU",
    "pvu_terminating": "Terminating PVU",
    "pvu_company": "Company PVU",
    "pvu_default": "Default PVU",
    "ccl_toll_free": "Toll-free common line share",
}
