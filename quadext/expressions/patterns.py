"""Regular expressions that compile on first use. All at once they would double the start-up."""

import re
from typing import cast


class _Pending:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> object:
        member = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, member)  # From now on it is found with no call of ours.
        return member


def regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """For a module's constants. Use its methods: the functions of `re` do not take it."""
    return cast("re.Pattern[str]", _Pending(pattern, flags))
