"""The order of the source's layers, which the README gives."""
import re
import unittest

from harness import ROOT

SOLVERS = "reduce safety bound heuristic search ilp solve certify fit/transcripts fit/model fit/search fit/proof fit".split()
TEXT = "io table stream import export splice thread".split()
LAYERS = ["base", "graph", "model", *SOLVERS, *TEXT, "filter", "stage"]
SOURCE = ROOT / "src/mfd"


def layer_of(path):
    return next(layer for layer in LAYERS if path.startswith(f"{layer}/"))


def may_include(layer, other):
    return LAYERS.index(other) <= LAYERS.index(layer) and not (layer in TEXT and other in SOLVERS)


class Layers(unittest.TestCase):
    def test_a_layer_includes_only_those_before_it_and_text_no_solver(self):
        includes = [(str(path.relative_to(SOURCE)), header) for path in SOURCE.glob("*/**/*.[ch]pp")
                    for header in re.findall(r'#include "(?:mfd/)?(.*)"', path.read_text())]
        self.assertEqual({layer_of(path) for path, _ in includes}, set(LAYERS))
        self.assertEqual({layer_of(path) for path, header in includes if header.startswith("check/")}, {"certify"})
        includes = [pair for pair in includes if not pair[1].startswith("check/")]
        self.assertEqual([pair for pair in includes if not may_include(*map(layer_of, pair))], [])

    def test_the_readme_lists_them_in_that_order(self):
        rows = re.findall(r"^\| (`[a-z]+/`.*?) \|", (ROOT / "README.md").read_text(), re.MULTILINE)
        self.assertEqual(re.findall(r"`(\w+)/`", " ".join(rows)), [layer for layer in LAYERS if "/" not in layer])

    def test_the_tests_mirror_them(self):
        folders = {path.parent.name for path in ROOT.glob("tests/*/*_test.cpp")}
        self.assertEqual(folders - set(LAYERS), {"api", "check"})
