"""The long series of the manual, which people will cite, against the counter and their own table."""

import re
import shutil
import subprocess

import pytest

from permcount.backend import is_compiled
from permcount.counting import Counter
from permrun.budget import Budget

from helpers import ROOT, basis, terms_in

each_series = pytest.mark.parametrize(
    "path", sorted((ROOT / "docs/series").glob("*.txt")), ids=lambda path: path.stem
)


def runs_in(path):
    found = re.findall(r"^# enum count (\d+) -n (\d+)", path.read_text(), re.MULTILINE)
    return [(pattern, int(n)) for pattern, n in found]


@each_series
def test_a_series_starts_as_its_class_and_the_patterns_of_its_runs_do(path):
    n = 13 if is_compiled() else 8
    for pattern in {path.stem, *(pattern for pattern, _ in runs_in(path))}:
        assert list(Counter(basis(pattern), Budget()).count(n)) == terms_in(path)[: n + 1]


@each_series
def test_the_table_says_which_terms_have_one_run_only(path):
    page = (ROOT / "docs/series.md").read_text().splitlines()
    (row,) = (line for line in page if line.startswith(f"| [{path.stem}]"))
    checked, new = row.split("|")[4:6]
    runs = runs_in(path)
    assert all(f"{pattern} to {n}" in row for pattern, n in runs)
    longest, second, *_ = sorted([int(checked), *(n for _, n in runs)], reverse=True)
    assert longest == len(terms_in(path)) - 1
    assert ("one run only" in new) == (second < longest)


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a compiler")
@pytest.mark.parametrize(("pattern", "name"), [("25314", "25314"), ("14325", "52341")])
def test_the_separate_programs_give_the_series(pattern, name, tmp_path):
    source, program = ROOT / f"benchmarks/av{pattern}.cpp", tmp_path / "count"
    subprocess.run(["c++", "-O1", "-std=c++17", "-o", program, source], check=True)
    for n in (15, 16):  # what a walk forgets depends on where it ends
        lines = subprocess.check_output([program, str(n)], text=True).splitlines()
        series = terms_in(ROOT / f"docs/series/{name}.txt")[: n + 1]
        assert lines == [f"{length} {term}" for length, term in enumerate(series)]
