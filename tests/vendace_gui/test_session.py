from vendace_gui.session import Session


def test_a_slider_drag_undoes_in_one_step(district):
    session = Session(district)
    session.change_options("model", sigma=0.6)
    for b in (0.6, 0.7, 0.8):
        session.change_options("harvest", b=b)
    session.undo()
    assert (session.options("harvest").b, session.options("model").sigma) == (0.5, 0.6)
    session.redo()
    assert session.options("harvest").b == 0.8


def test_options_are_work_but_looking_at_another_lake_is_not(district):
    session = Session(district)
    session.select(lake=None)
    assert not session.has_unsaved_work
    session.change_options("harvest", b=1)
    assert session.has_unsaved_work
    session.undo()
    assert not session.has_unsaved_work
