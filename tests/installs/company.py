"""A small company whose last two bill days have passed, whatever today is.

Its calls all originate: a terminating charge is over today's federal ceiling, and waits for review.
So would calls of an unlikely length, or a PIU far from what the calls show.
"""

from datetime import date, timedelta

from tariffs.calendar import months_later
from tariffs.periods import Period

_RECENTLY = date.today() - timedelta(days=5)
LAST_BILL_DATE = _RECENTLY.replace(day=min(_RECENTLY.day, 28))
ACCOUNTS, MONTHS = 2, 2


def write_company(folder, *, accounts=ACCOUNTS, months=MONTHS):
    """Writes the set-up files and calls.csv, which `load` ignores."""
    opened_on = months_later(LAST_BILL_DATE, -months)
    cics = [str(5001 + n) for n in range(accounts)]
    days = list(Period(opened_on, LAST_BILL_DATE).each_day())
    files = {
        "issuers": [
            "code,name,time_zone,remit_to,invoice_prefix",
            "main,Example Telephone,America/New_York,P.O. Box 0,EX",
        ],
        "offices": [
            "clli,state,lata,v,h,time_zone",
            "EXMPOH00DS0,OH,324,5498,2895,America/New_York",
            "EXMPOH01DS0,OH,324,5527,2873,America/New_York",
        ],
        "accounts": [
            "ban,acna,carrier,email,issuer,tariff,interstate_tariff,bill_day,opened_on",
            *(
                f"{cic}D00000001,{acna(n)},Carrier {acna(n)},bills@{cic}.example,main,"
                f"telcove-oh,example-interstate,{LAST_BILL_DATE.day},{opened_on}"
                for n, cic in enumerate(cics)
            ),
        ],
        "routes": [
            "ban,end_office,cic,routing,far_office",
            *(f"{cic}D00000001,EXMPOH00DS0,{cic},tandem,EXMPOH01DS0" for cic in cics),
        ],
        "factors": [
            "ban,factor,percent,source,received_on",
            *(f"{cic}D00000001,piu_originating,40,order,{opened_on}" for cic in cics),
            *(f"{cic}D00000001,pvu_default,10,company,{opened_on}" for cic in cics),
        ],
        "calls": [
            "start,seconds,direction,calling,called,cic,end_office",
            *(
                f"{day} {hour}:00:00,{1500 + n},O,6145550100,{called},{cic},EXMPOH00DS0"
                for n, cic in enumerate(cics)
                for day in days
                for hour, called in ((10, "2165550101"), (12, "3125550101"))
            ),
        ],
    }
    folder.mkdir(parents=True)
    for name, lines in files.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return folder


def acna(number):
    return "".join(chr(ord("A") + number // 26**place % 26) for place in (2, 1, 0))


def without_numbers(invoices):
    """Workers may take one day's accounts in any order, so only the numbers can differ."""
    return {
        (invoice["ban"], invoice["bill_date"]): {
            field: invoice[field]
            for field in ("due_date", "current_charges", "amount_due", "lines", "unpriced")
        }
        for invoice in invoices
    }
