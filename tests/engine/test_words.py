import pytest

from relxl.engine.words import p_value


@pytest.mark.parametrize(
    ("p", "text"), [(0.04321, "p = 0.043"), (0.001, "p = 0.001"), (0.00099, "p < 0.001")]
)
def test_a_p_value_has_three_places(p, text):
    assert p_value(p) == text
