"""What a tariff says.

`schema` is the shape of a tariff file, `parsing` reads one, and `rating` prices usage under it.
Those three know nothing of Django or the clock. `models` and `library` keep published versions.
"""

from tariffs.old_imports import keep_old_imports

keep_old_imports()
