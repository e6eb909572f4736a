"""Random histories of one account, each checked against a model that shares no code with it."""
