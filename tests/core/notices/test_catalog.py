from fdrcore import Notice
from fdrcore.notices.catalog import NOTICES
from fdrcore.notices.templates import Guarantee


def test_each_kind_of_notice_is_declared_in_full():
    for kind in NOTICES.values():
        assert len(kind.title) < 80
        assert bool(kind.assumptions) == (kind.guarantee is Guarantee.DOUBTED)
        assert kind.guarantee is not Guarantee.VOID or (
            kind.is_warning and kind.methods and (kind.fixes or kind.remedy)
        )
    assert not Notice("mine", "Made by a user.").voids_guarantee
