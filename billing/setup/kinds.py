from billing.accounts import setup_files as accounts
from billing.common.setup_files import SetupFile
from billing.disputes import setup_files as disputes
from billing.facilities import setup_files as facilities
from billing.factors import setup_files as factors
from billing.payments import setup_files as payments
from billing.receivables import setup_files as receivables
from billing.usage import setup_files as usage

# In loading order: a file may name what an earlier one brings.
SETUP_FILES: tuple[SetupFile, ...] = (
    *accounts.SETUP_FILES,
    *usage.SETUP_FILES,
    *factors.SETUP_FILES,
    *facilities.SETUP_FILES,
    *receivables.SETUP_FILES,
    *payments.SETUP_FILES,
    *disputes.SETUP_FILES,
)
