import threading
from concurrent.futures import Future
from queue import SimpleQueue
from types import SimpleNamespace

from pages.components import housekeeping
from pages.components.housekeeping import KEPT_SECONDS, departed
from pages.components.state.visitor import Visitor


def test_only_sessions_that_stay_disconnected_are_dropped():
    server = SimpleNamespace(is_active_session=lambda session: session == "idle but open")
    now = KEPT_SECONDS + 1
    last_seen = {"idle but open": 0, "left": 0, "just left": now - 5}
    assert departed(server, last_seen, now) == ["left"]
    assert last_seen == {"idle but open": now, "just left": now - 5}


def test_changed_internals_cost_one_log_line_and_nothing_else(monkeypatch, caplog):
    monkeypatch.setattr(housekeeping, "_given_up", threading.Event())
    monkeypatch.delattr("streamlit.runtime.scriptrunner.get_script_run_ctx")
    for _ in range(3):
        housekeeping.note_visit(Visitor())
    housekeeping._tidy_up_forever(object())
    assert [record.message.count("\n") for record in caplog.records] == [0]


def test_a_built_download_goes_with_the_rest_of_the_data():
    visitor, build = Visitor(), Future()
    build.set_result(b"gene,p\nIL6,0.01")
    visitor.builds.setdefault("CSV", SimpleQueue()).put(build)
    visitor.forget()
    assert visitor.builds == {}
