"""Which rules contradict each other."""

from renewal.assets.model import OptionTable
from renewal.messages import InputError, listed
from renewal.planning.terms import Terms


def contradiction(terms: Terms, options: OptionTable) -> InputError:
    """The error for terms that no plan can keep."""
    names = [rule.name for rule in terms.restrictions] + [limit.name for limit in terms.limits]
    return InputError.of("planning.contradiction", rules=listed(dict.fromkeys(names)))
