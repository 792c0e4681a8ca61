import numpy as np
import pytest

import seaway

CLASSES = {(0.5, 5): 10, (0.5, 7): 5, (1.5, 5): 4, (1.5, 7): 12, (1.5, 9): 3, (2.5, 7): 2, (2.5, 9): 1}


def read(tmp_path, text, **options):
    (path := tmp_path / "scatter.csv").write_text(text)
    return seaway.read(path, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Hs\\Tz,4-6,6-8,8-10\n0-1,10,5,\n1-2,4,12,3\n2-3,,2,1\n",
        "Site A\nHs (m) / Tz (s);5;7;9;Sum\n0,5;10;5;0;15\n1,5;4;12;3;19\n2,5;-;2;1;3\nSum;14;19;4;37\n",
        "Site A\nHs down / Tz across,4-6,6-8,8-10\n0-1,10,5,\n1-2,4,12,3\n2-3,,2,1\n",
        "Hs against Tz\n      5   7   9\n2.5   0   2   1\n1.5   4  12   3\n0.5  10   5   0\n",
        "Tz\\Hs\t<1\t1-2\t>2\n5\t10\t4\t0\n7\t5\t12\t2\n9\t0\t3\t1\n",
        ",,Tz (s),,\n,,5,7,9\nHs (m),0.5,10,5,0\n,1.5,4,12,3\n,2.5,0,2,1\n",
        "Hs\\Tz,5,7,9,remark\n0.5,10,5,0,calm\n1.5,4,12,3,\n2.5,0,2,1,rare\n",
        "Hs\\Tz,name,5,7,9\n0.5,calm,10,5,0\n1.5,fair,4,12,3\n2.5,rough,0,2,1\n",
        "Hs\\Tz,Sum,5,7,9\n0.5,15,10,5,0\n1.5,19,4,12,3\n2.5,3,0,2,1\nSum,37,14,19,4\n",
        "Tz (s)\nHs from,Hs to,5,7,9\n0,1,10,5,0\n1,2,4,12,3\n2,,0,2,1\nSum,,14,19,4\n",
        "no,Hs\\Tz,5,7,9\n1,0.5,10,5,0\n2,1.5,4,12,3\n3,2.5,0,2,1\n",
        "hs,tz,count\n3.5,5,0\n" + "".join(f"{hs},{tz},{count}\n" for (hs, tz), count in CLASSES.items()),
    ],
)
def test_forms_of_one_table(tmp_path, text):
    record = read(tmp_path, text, state_hours=3)
    assert dict(zip(zip(record["hs"], record["tz"], strict=True), record.weights, strict=True)) == CLASSES
    assert record.time is None and record.observed_years == pytest.approx(37 * 3 / 8766)


@pytest.mark.parametrize(
    ("classes", "cause"),
    [
        ("4-6x,6-8,8-10,10-12", "'4-6x' is not a class"),
        ("4-6,06-Aug,8-10,10-12", "'06-Aug' is not a class"),
        ("4-6,,8-10,10-12", "'' is not a class"),
        ("4-6,6-8,8-10,Oct-12", "'Oct-12' is not a class"),
        ("04-Jun,06-Aug,08-Oct,10-Dec", "'04-Jun' is not a class .* has made a date of it"),
        ("2026-04-06,2026-06-08,2026-08-10,12-14", "'2026-04-06' is not a class .* has made a date of it"),
        ("4-6,8-10,6-8,10-12", "the classes of the scatter table are out of order"),
    ],
)
def test_a_broken_heading_does_not_make_a_plain_table(tmp_path, classes, cause):
    with pytest.raises(seaway.SeawayError, match=f"line 1: {cause}"):
        read(tmp_path, f"Hs\\Tz,{classes}\n0.5,10,5,0,0\n1.5,4,12,3,1\n2.5,0,2,1,1\n")


def test_an_unnamed_period_is_not_guessed(tmp_path):
    text = "Hs,5,7,9\n0.5,10,5,0\n1.5,4,12,3\n"
    assert "--column tz=period" in read(tmp_path, text).warnings[0]
    assert read(tmp_path, text, columns={"tp": "period"}).variables == ("hs", "tp")


def test_shares_become_sea_states(tmp_path):
    record = read(tmp_path, "Hs/Tp,5,7\n0.5,50.5,9.5\n1.5,10,30\n", state_hours=3, observed_years=10)
    np.testing.assert_allclose(record.weights, np.array([0.505, 0.095, 0.1, 0.3]) * 29_220)


@pytest.mark.parametrize("row", ["1.5,4", "1.5,4,many,3", "about 1.5,4,12,3", ",4,12,3"])
def test_a_bad_row_is_named(tmp_path, row):
    with pytest.raises(seaway.SeawayError, match="line 3"):
        read(tmp_path, f"Hs/Tz,5,7,9\n0.5,10,5,0\n{row}\n2.5,0,2,1\n")


def test_thousands_in_counts_are_not_guessed(tmp_path):
    text = "Hs\\Tz;4-6;6-8\n0-1;1,200;5\n1-2;4;{}\n"
    with pytest.raises(seaway.SeawayError, match="'1,200' may have decimals or thousands.*`decimal`"):
        read(tmp_path, text.format(3))
    assert read(tmp_path, text.format(3), decimal=".").weights.tolist() == [1200, 5, 4, 3]
    assert read(tmp_path, text.format("0,5")).weights.tolist() == [1.2, 5, 4, 0.5]


def test_a_list_is_no_matrix_where_its_first_cell_is_missing(tmp_path):
    record = read(tmp_path, "hs,tz,count\nNaN,4.5,1200\n1.5,5.5,300\n2.5,6.5,4\n")
    assert (record["tz"].tolist(), record.weights.tolist()) == ([4.5, 5.5, 6.5], [1200, 300, 4])


def test_a_short_series_with_exponents_is_no_matrix(tmp_path):
    rows = [f"{hour}  {hs:.3E}  7.000E+00" for hour, hs in enumerate([2.0, 1.5, 3.0], 2)]
    (path := tmp_path / "sea.txt").write_text("\n".join(["hour  hs  tz", "1  2.500E+00  NaN", *rows, ""]))
    record = seaway.read(path)
    assert record.weights is None and record["hs"].tolist() == [2.5, 2.0, 1.5, 3.0]


@pytest.mark.parametrize(
    ("corner", "height", "period", "below"),
    [
        ("", '"({},{}]"', '"[{},{})"', "ColTotals,9,9,9,9\n"),
        ("Hs/Tp", "{}-{} | 25.0%", "{}-{} | 1.25%", ""),
        ("Hs/Tp", "{}-{} (25%)", "{}-{} (12.5%)", ""),
        ("x", "{}-{} (m)", "{} s - {} s", "Sum,9,9,9,9\n"),
        ("", "{}<Hs<={}", "{} ≤ T < {}", ""),
        ("0", "{}.5", "{}.5", ""),
    ],
)
def test_decorated_labels(tmp_path, corner, height, period, below):
    counts = np.arange(1, 17).reshape(4, 4)
    lines = [[corner, *(period.format(t, t + 1) for t in range(5, 9))]]
    lines += [[height.format(h, h + 1), *map(str, counts[h])] for h in range(4)]
    (path := tmp_path / "scatter.csv").write_text(
        "".join(",".join(line) + "\n" for line in lines) + below, "utf-8"
    )
    record = seaway.read(path)
    heights, periods = record.columns.values()
    assert record.variables[0] == "hs"
    np.testing.assert_array_equal(
        [heights, periods, record.weights],
        [np.repeat([0.5, 1.5, 2.5, 3.5], 4), np.tile([5.5, 6.5, 7.5, 8.5], 4), counts.ravel()],
    )


STATED = [
    ["month", "hs (m) down / wind_speed (m/s) across", '"[0, 10)"', '"[10, 20)"', "all"],
    ["May", '"[0, 1)"', "5", "1", "6"],
    ["May", '"[1, 2)"', "2", "3", "5"],
    ["May", "all", "7", "4", "11"],
]


@pytest.mark.parametrize(
    "reworded",
    [
        lambda rows: [["Site A"], [], *rows],
        lambda rows: [[cell.upper() for cell in rows[0]], *rows[1:]],
        lambda rows: [row[::-1] for row in rows],
    ],
    ids=["titles", "capitals", "columns reversed"],
)
def test_a_table_that_seaway_wrote_reads_the_same_after_it_was_tidied(tmp_path, reworded):
    record = read(tmp_path, "".join(",".join(row) + "\n" for row in reworded(STATED)))
    found = dict(zip(zip(record["hs"], record["wind_speed"], strict=True), record.weights, strict=True))
    assert found == {(0.5, 5): 5, (0.5, 15): 1, (1.5, 5): 2, (1.5, 15): 3}
