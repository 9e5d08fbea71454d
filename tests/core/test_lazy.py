import pytest

from gfgraph.core.lazy import cached_attempt, forget_failures
from gfgraph.core.results import NotComputed


class Search:
    tries, succeeds = 0, False

    @cached_attempt
    def answer(self):
        self.tries += 1
        if not self.succeeds:
            raise NotComputed("too slow", "budget", "half of it")
        return 42


def test_a_failure_is_remembered_until_it_is_forgotten():
    search = Search()
    for _ in range(2):
        with pytest.raises(NotComputed, match="too slow") as raised:
            _ = search.answer
        assert (raised.value.remedy, raised.value.known) == ("budget", "half of it")
        search.succeeds = True
    assert search.tries == 1
    forget_failures(search)
    assert (search.answer, search.answer, search.tries) == (42, 42, 2)
