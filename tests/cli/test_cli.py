import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dhtlib as dht
from dhtlib.advice import recommendation
from dhtlib.cli import code_names
from dhtlib.files.codes import found as file_limits


def record(run, line):
    status, out, _ = run(line + " --json")
    assert status == 0
    return json.loads(out, parse_constant=pytest.fail)


def test_the_report_shows_its_defaults_and_both_yardsticks(run):
    status, out, err = run("evaluate bch:31,11")
    assert (status, err) == (0, "")
    assert out.startswith("[31,11] code, p0 = 0.05, epsilon = 0.06")
    assert "522009, 320199" in out and "paper's optimum  11 raw bits" in out
    assert out.splitlines()[-2].split() == ["alpha", "0.0416282", "0.0289349", "0.0152353"]


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("golay", (23, 12)),
        ("extended-golay", (24, 12)),
        ("Hamming:3", (7, 4)),
        ("reed_muller:1,4", (16, 5)),
        ("cyclic:15,0o2467", (15, 5)),
        ("repetition:5", (5, 1)),
    ],
)
def test_names(run, name, size):
    found = record(run, f"evaluate {name}")
    assert (found["n"], found["k"]) == size


def test_json(run):
    found = record(run, "optimize 16 5")
    assert found["spectrum"] == [1, 16, 120, 560, 1351]
    assert (found["covering_radius"], found["threshold"]) == (4, 6)
    assert (found["alpha"], found["beta"]) == pytest.approx((0.01153000916, 0.2272491455))
    assert record(run, "evaluate hamming:3 --p0 0")["log2_alpha"] is None
    assert record(run, "optimize 14000 13000")["log2_beta"] < -5000
    assert record(run, "evaluate reed-muller:1,3 --rule likelihood")["beta"] == pytest.approx(
        0.210847
    )


def test_p1(run):
    assert record(run, "evaluate golay")["p1"] == 0.5
    found = record(run, "optimize 16 5 --p1 0.3")
    assert (found["p1"], found["spectrum"]) == (0.3, [1, 0, 0, 0, 685, 1362])
    assert record(run, "evaluate reed-muller:1,4 --p1 0.3")["beta"] == pytest.approx(0.542910)
    best = dht.best_code(8, 20, 0.05, 0.06, p1=0.3)
    found = record(run, "recommend 8 --max-length 20 --p1 0.3")
    assert found["beta"] == dht.evaluate(best, 0.05, 0.06, "randomized", p1=0.3).beta
    floors = [
        "No sensor" in run(f"recommend 8 --max-length 20 --p1 {p1}")[1] for p1 in (0.3, 0.5, 0.7)
    ]
    assert floors == [True, True, False]
    status, out, err = run("evaluate golay --p1 0.05")
    assert (status, out, err.count("\n")) == (2, "", 1) and "above p0 = 0.05" in err


def test_bins_and_two_sensors(run, tmp_path):
    line = "evaluate cyclic:7,0o13 --p1 0.3 --rule randomized --bins"
    found = record(run, f"{line} repetition:4")
    assert [found[key] for key in ("n", "k", "bits", "spectrum")] == [7, 4, 3, [1, 7]]
    assert found["beta"] == pytest.approx(0.561790, rel=1e-6)
    (tmp_path / "bins.txt").write_text("1 1 1 1\n")
    assert record(run, f"{line} bins.txt --matrix generator") == found
    assert "this scheme  3 raw bits" in run(f"{line} repetition:4")[1]
    assert record(run, "evaluate golay --two-sensors")["beta"] == pytest.approx(0.185547, rel=1e-5)
    assert record(run, "evaluate golay")["bits"] == 12
    status, out, err = run(f"{line} golay")
    assert (status, out) == (2, "") and "give bins of length k = 4" in err


def test_recommend_saves_once(run, tmp_path):
    found = record(run, "recommend 11 --max-length 21 --output best.txt")
    saved = dht.read_code(tmp_path / "best.txt")
    assert saved == dht.parse_code("\n".join(found["generator"]), "generator")
    assert found["beta"] == dht.evaluate(saved, 0.05, 0.06, "randomized").beta <= 0.0126394
    status, out, err = run("recommend 4 --output best.txt")
    assert (status, out) == (2, "") and "--overwrite" in err
    assert dht.read_code(tmp_path / "best.txt") == saved


@pytest.mark.slow
def test_a_sampled_design_says_so_and_can_be_saved(run, tmp_path):
    found = record(run, "recommend 48 --samples 2000 --seed 7 --output long.txt")
    assert (found["samples"], found["spectrum"], found["confidence"]) == (2000, None, 0.99)
    assert found["alpha_interval"][0] < found["alpha"] < found["alpha_interval"][1] <= 0.06
    del found["generator"]
    assert record(run, "evaluate long.txt --rule randomized --samples 2000 --seed 7") == found
    assert record(run, "recommend 12 --samples 2000")["samples"] is None  # Golay wins, exactly


def test_exact_advice_does_not_pass_raw_bits_off_as_the_optimum(run):
    status, out, err = run("recommend 64")
    assert status == 0 and "--samples" in err and "best exact design that we know" in out
    assert "optimum" not in run("recommend 40 --max-length 40")[1]


def test_notes_go_to_standard_error(run):
    status, out, err = run("recommend 5 --max-length 99 --json")
    assert status == 0 and json.loads(out)["k"] == 5 and "beyond the atlas" in err


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("", "required"),
        ("optimize 4 7", "not 7"),
        ("optimize x 1", "'x'"),
        ("optimize 7 4 --p0 nan", "not nan"),
        ("evaluate nothing.txt", "not a file"),
        ("evaluate .", "denied" if sys.platform == "win32" else "directory"),
        ("evaluate bch:31", "bch:N,K"),
        ("evaluate bch:127,64", "dhtlib optimize 127 64"),
        ("evaluate bch:63,18", "with --force"),
        ("evaluate bch:63,18", "--samples"),
        ("evaluate golay --samples 9", "too few"),
        ("recommend 40 --samples 0", "not 0"),
        ("evaluate golay --rule best", "'best'"),
        ("recommend 0", "not 0"),
        ("recommend 4 --output no/where.txt", "where.txt"),
    ],
)
def test_mistakes_give_one_line(run, line, why):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1) and why in err


@pytest.mark.slow
def test_help_and_version(run):
    assert run("--version")[:2] == (0, f"dhtlib {dht.__version__}\n")
    examples = run("--help")[1].split("examples:\n")[1].splitlines()
    dht.write_code(dht.codes.golay(), "mine.csv")
    assert [run(line.replace("dhtlib", ""))[0] for line in examples] == [0] * 5


def test_standard_input():
    command = [sys.executable, "-m", "dhtlib", "evaluate", "-", "--matrix", "generator", "--json"]
    out = subprocess.run(command, input=b"1 1 1\n", capture_output=True, check=True).stdout
    assert json.loads(out)["spectrum"] == [1, 3]


def test_the_standards_convention():
    loaded = code_names.load("trellis-msb:8,0o171,0o133", None, False)
    assert loaded.code == dht.codes.trellis(8, [0o171, 0o133], msb_first=True)
    assert "highest bit" in loaded.remark


def test_transposed(run):
    np.savetxt("columns.txt", dht.codes.hamming(3).generator.T)
    assert "--transposed" in run("evaluate columns.txt --matrix generator")[2]
    assert record(run, "evaluate columns.txt --matrix generator --transposed")["spectrum"] == [1, 7]


@pytest.mark.parametrize(
    "line", ["5000 --output f", "9 --output f.npy", "9 --output no/f", "9 --output . --overwrite"]
)
def test_the_output_is_checked_before_the_work(run, monkeypatch, line):
    monkeypatch.setattr(recommendation, "choose", pytest.fail)
    status, out, err = run(f"recommend {line}")
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_a_winner_too_long_for_its_file_is_still_reported(run, monkeypatch):
    monkeypatch.setattr(file_limits, "MAX_ENTRIES", 200)
    status, out, err = run("recommend 12 --output f")
    assert status == 2 and out.startswith("[23,12] code") and "past the limit" in err


def test_a_terminal_gets_a_large_matrix_only_on_request(run, monkeypatch):
    piped = run("recommend 64")[1]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = run("recommend 64")[1]
    assert len(shown.splitlines()) < 12 and "--show-matrix" in shown
    assert run("recommend 64 --show-matrix")[1] == piped
    assert "G =\n" in run("recommend 12")[1]


def test_json_names_the_quantizer_and_its_doubt(run):
    dht.write_code(dht.codes.random(204, 102, seed=0), "long.txt")
    found = record(run, "evaluate long.txt --samples 200")
    assert found["quantizer"] == "information sets" and "with_quantizer" in found["caution"]
    found = record(run, "evaluate golay")
    assert (found["quantizer"], found["caution"]) == (None, None)


def test_a_polynomial_that_could_be_octal_or_decimal(run):
    status, out, err = run("evaluate trellis:10,23,35")
    assert (status, out) == (2, "") and "0o23,0o35 for octal" in err and "0o27,0o43 if" in err
    assert "polynomials: 0o27, 0o43" in run("evaluate trellis:10,0o27,0o43")[1]
    assert run("evaluate trellis:10,5,7")[0] == run("evaluate trellis:10,19,29")[0] == 0


def test_the_report_has_the_g_that_an_alist_gives(run):
    rows = record(run, "recommend 12 --output code.alist")["generator"]
    assert [list(map(int, row)) for row in rows] == dht.read_code("code.alist").generator.tolist()


def test_a_tall_matrix_can_be_confirmed(run):
    Path("h.txt").write_text("110\n011\n101\n110\n")
    line = "evaluate h.txt --matrix parity-check"
    assert "--no-transposed" in run(line)[2]
    assert record(run, f"{line} --no-transposed")["spectrum"] == [1, 3]


@pytest.mark.slow
def test_recommend_gives_a_scheme_for_near_alternatives(run):
    test = dht.recommend(4, 0.05, 0.06, p1=0.3)
    line = "recommend 4 --p1 0.3"
    for options in ("--output d.json", "--json"):
        status, out, err = run(f"{line} {options}")
        assert (status, err) == (0, "") and test.scheme.bins
        with pytest.raises(ValueError, match="scheme with bins.*--output design.json"):
            dht.parse_code(out)
    assert dht.read_design("d.json") == test and json.loads(out)["beta"] == test.beta
    assert json.loads(out).keys() == record(run, "recommend 4").keys()


@pytest.mark.parametrize("limit", ["--max-length 12", "--max-memory 14", "--output g.txt"])
def test_options_that_keep_recommend_to_plain_codes(run, limit):
    status, out, _ = run(f"recommend 4 --p1 0.3 {limit}")
    assert status == 0 and "only plain codes compete" in out and limit.split()[0] in out
    assert dht.parse_code(out).k == 4


def test_recommend_saves_a_design_at_any_p1(run):
    beta = record(run, "recommend 12 --output d.json")["beta"]
    assert dht.read_design("d.json").beta == beta
