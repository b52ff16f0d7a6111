import copy
import pickle

from relxl.engine.core.notices import LEFT_OUT, POOLED, Notice, Notices

FEW = Notice("few-failures", "Only 2 failures.")
LOTS = Notice(POOLED, "The lots are pooled.")
ROWS = Notice(LEFT_OUT, "Left out 3 claims.", "note")


def test_pooling_comes_first_and_what_was_left_out_comes_last():
    assert Notices([ROWS, FEW, LOTS]) == "The lots are pooled. Only 2 failures. Left out 3 claims."


def test_a_notice_is_said_once_and_an_empty_check_not_at_all():
    assert Notices([FEW, None, FEW]).each == (FEW,)
    assert Notices([None]) == ""


def test_a_notice_is_found_by_its_code():
    assert Notices([FEW]).has("few-failures")
    assert not Notices([FEW]).has(POOLED)


def test_a_copy_keeps_its_notices():
    said = Notices([FEW, ROWS])
    assert copy.deepcopy(said).each == pickle.loads(pickle.dumps(said)).each == (FEW, ROWS)
