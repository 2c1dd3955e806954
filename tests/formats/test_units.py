import pytest

from footfall.formats import _units


@pytest.mark.parametrize(
    ("text", "unit", "factor"),
    [
        ("KPa", "kPa", 1),
        ("MPa", "kPa", 1000),
        ("bar", "kPa", 100),
        ("mbar", "kPa", 0.1),
        ("kg/cm²", "kPa", 98.0665),
        ("Kg/cm2", "kPa", 98.0665),
        ("g/cm^2", "kPa", 0.0980665),
        ("N/cmÂ²", "kPa", 10),
        ("N/cm\ufffd", "kPa", 10),
        ("N/mm2", "kPa", 1000),
        ("kN/m2", "kPa", 1),
        ("PSI", "kPa", 6.89476),
        ("lb/sq in", "kPa", 6.89476),
        ("mm Hg", "kPa", 0.133322),
        ("inH2O", "kPa", 0.249089),
        ("atm", "kPa", 101.325),
        ("lbf", "N", 4.44822),
        ("Kgs", "N", 9.80665),
        ("Raw", "counts", 1),
    ],
)
def test_units_convert(text, unit, factor):
    notes = []
    assert _units.stated(text, notes) == (unit, pytest.approx(factor, rel=1e-5))
    assert notes == []


@pytest.mark.parametrize(("text", "said"), [("furlongs", "“furlongs” is not known"), ("", "states no unit")])
def test_counts_are_never_a_silent_fallback(text, said):
    notes = []
    assert _units.stated(text, notes) == ("counts", 1)
    assert said in notes[0]


@pytest.mark.parametrize(
    ("name", "unit", "factor"),
    [
        ("heel [kg/cm²]", "kPa", 98.0665),
        ("left pressure 1[N/cm²]", "kPa", 10),
        ("left_pressure_1_N_cm2", "kPa", 10),
        ("heel_kPa", "kPa", 1),
        ("kPa", "kPa", 1),
        ("toe (bar)", "kPa", 100),
        ("toe_N", "N", 1),
        ("acc_x [g]", "counts", 1),
        ("air [hPa]", "counts", 1),
        ("heel_lb", "counts", 1),
        ("p1", "counts", 1),
    ],
)
def test_units_in_column_names(name, unit, factor):
    assert _units.in_name(name) == (unit, pytest.approx(factor))
