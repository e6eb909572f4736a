"""What happened and what is owed. Each subject is a Django app with one function per use case."""

from tariffs.old_imports import keep_old_imports

keep_old_imports()
