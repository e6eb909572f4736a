"""One account under the example tariffs for 2026, with its invoices worked out by hand."""

import pytest

from tariffs.parsing import shipped_texts
from tests.office import BAN, call, totals

PAIR = ("example-state-2026", "example-interstate-2026")
OWN, OTHERS, TANDEM = "EXMPOH01DS0", "EXMPOH02DS0", "EXMPOH09DS0"
LOCAL, IN_STATE, OUT_OF_STATE = "6145550100", "2165550100", "2125550100"


def calls(direction, far, count, office=OWN):
    """Each call lasts 100 minutes."""
    calling, called = (LOCAL, far) if direction == "O" else (far, LOCAL)
    ends = {"direction": direction, "calling": calling, "called": called, "end_office": office}
    return [call(f"2026-03-10 12:{n // 60:02}:{n % 60:02}", 6000, **ends) for n in range(count)]


@pytest.fixture
def first_invoice(office):
    # Both end offices are 10 miles from the tandem: (30² + 10²) / 10 = 100.
    place = {"state": "OH", "lata": "324", "time_zone": "America/New_York", "rate_zone": "rural"}
    route = {"ban": BAN, "cic": "5001", "routing": "tandem", "far_office": TANDEM}
    factors = {"piu_terminating": 60, "piu_toll_free": 75, "piu_facilities": 50}
    reported = {"ban": BAN, "source": "order", "received_on": "2026-03-01"}
    office.load(
        issuers=[{"code": "own", "name": "Own Telephone", "time_zone": "America/New_York"}],
        offices=[
            {"clli": OWN, "v": 5030, "h": 2010, **place},
            {"clli": OTHERS, "v": 5010, "h": 2030, **place},
            {"clli": TANDEM, "v": 5000, "h": 2000, **place},
        ],
        accounts=(
            "ban,acna,carrier,email,tariff,interstate_tariff,terms_from,bill_day,opened_on\n"
            f"{BAN},EXA,Example,bills@exa.example,{','.join(PAIR)},interstate,1,2026-03-01\n"
        ),
        routes=[route | {"end_office": OWN}, route | {"end_office": OTHERS, "third_party": "yes"}],
        factors=[
            *({"factor": name, "percent": n, **reported} for name, n in factors.items()),
            {**reported, "factor": "pvu_default", "percent": 20, "source": "company"},
        ],
        services=(
            "ban,circuit,element,quantity,started_on,term_months,jurisdiction\n"
            f"{BAN},PORT,trunk_port_ds1,1,2026-03-01,,\n"
            f"{BAN},ETH,ethernet_100m,1,2026-03-01,36,interstate\n"
        ),
        taxes="name,percent,starts_on,jurisdiction,kinds\nUSF,30,2026-01-01,interstate,recurring\n",
    )
    office.import_calls(
        *calls("O", IN_STATE, 100),
        *calls("O", "8005550100", 200),
        *calls("T", OUT_OF_STATE, 50),
        *calls("T", OUT_OF_STATE, 70, OTHERS),
        *calls("T", "", 30, OTHERS),
    )
    return office.bill("2026-04-01")[0]


def test_the_first_invoice(first_invoice):
    assert first_invoice["unpriced"] == []
    assert totals(first_invoice) == {
        # 10,000 minutes within the state. At a PVU of 20, 8,000 are intrastate and 2,000 VoIP.
        "usage/local_switching/intrastate": "152.00",  # 8,000 x 0.019, in the rural zone
        "usage/local_switching/voip": "4.80",  # 2,000 x 0.0024
        "usage/information_surcharge/intrastate": "1.60",  # 8,000 x 0.0002
        "usage/shared_trunk_port/intrastate": "7.20",  # 8,000 x 0.0009
        "usage/shared_trunk_port/voip": "1.80",  # 2,000 x 0.0009
        # Terminating minutes are free at the company's own office. The third party's has 7,000
        # interstate and 3,000 unknown. The floor lets 10% of 10,000 take the PIU of 60, so
        # 7,600 are interstate and 2,400 intrastate.
        "usage/tandem_switching/intrastate": "17.28",  # 8,000 x 0.0018 + 2,400 x 0.0012
        "usage/tandem_switching/interstate": "9.12",  # 7,600 x 0.0012
        "usage/tandem_switching/voip": "2.40",  # 2,000 x 0.0012
        "usage/transport_termination/intrastate": "2.08",  # (8,000 + 2,400) x 0.0002
        "usage/transport_termination/interstate": "1.52",  # 7,600 x 0.0002
        "usage/transport_termination/voip": "0.40",  # 2,000 x 0.0002
        "usage/transport_facility/intrastate": "3.12",  # (8,000 + 2,400) x 10 miles x 0.00003
        "usage/transport_facility/interstate": "2.28",  # 7,600 x 10 miles x 0.00003
        "usage/transport_facility/voip": "0.60",  # 2,000 x 10 miles x 0.00003
        # 200 toll-free calls and 20,000 minutes: 75% interstate, 20% intrastate and 5% VoIP.
        "usage/joint_tandem_transport/interstate": "15.00",  # 15,000 x 0.001
        "usage/joint_tandem_transport/intrastate": "4.00",
        "usage/joint_tandem_transport/voip": "1.00",
        "usage/toll_free_query/interstate": "0.03",  # 150 x 0.0002
        "usage/toll_free_query/intrastate": "0.01",  # 40 x 0.0002; VoIP's 10 round to nothing
        # March, and April in advance: 2 x (50% x 120 + 50% x 100 + 480).
        "recurring": "1180.00",
        # 30% of the interstate monthly charges, 2 x (50 + 480).
        "tax": "318.00",
    }
    # Usage is 226.24 in all. The next bill date, Friday, May 1, comes before the 31st day.
    assert first_invoice["current_charges"] == "1724.24"
    assert first_invoice["due_date"] == "2026-05-01"


def test_a_late_payment_bears_the_daily_factor(office, first_invoice):
    paid = {"ban": BAN, "received_on": "2026-05-11", "amount": "1724.24", "reference": "ACH-1"}
    office.load(payments=[paid])
    _, second, third = office.bill("2026-06-01")
    # The second invoice is due on Monday, June 1, and so is not late yet.
    assert second["due_date"] == "2026-06-01"
    # 1,724.24 x (1.0004^10 - 1) = 1,724.24 x 0.0040072 = 6.909
    assert totals(third)["late_charge"] == "6.91"


@pytest.mark.parametrize("code", PAIR)
def test_each_loads_with_no_warning(office, code):
    text = shipped_texts()[code].replace(f"code: {code}", "code: own")
    printed = office.run("load_tariff", office.write("own.yaml", text))
    assert [line.split(": ")[-1] for line in printed.splitlines()] == ["published"]
