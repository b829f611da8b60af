"""Subpaths, intervals, given weights and the paper's switches."""
import random

from harness import EDGES, GRAPH, CliTest, graph_text, planted

CROSSED = "subpaths\n1 3 4\n1 3 5\n2 3 4\n2 3 5\n"
INTERVALS = graph_text([(u, v, flow - 1, flow + 1) for u, v, flow in EDGES])


class Variants(CliTest):
    def test_each_problem_through_each_engine(self):
        graphs = GRAPH + CROSSED + INTERVALS + INTERVALS + CROSSED
        switches = [f"--engine cbc --no-{name}" for name in "ytov greedy antichain safe order tighten".split()]
        for options in ["", "--engine search", "--engine cbc", "--model original", *switches]:
            self.assertEqual(self.outcomes(f"mfd-ytov | mfd-safe | mfd-ilp {options} | mfd-verify", graphs),
                             ["optimal:4", "optimal:2", "optimal:4"], options)

    def test_the_paper_needs_its_ilp_where_the_width_falls_short(self):
        self.assertEqual(self.result("mfd-ilp --engine cbc", GRAPH)["proof"], "ilp")
        self.assertEqual(self.result("mfd-antichain | mfd-ilp --engine cbc", GRAPH)["proof"], "bound")
        self.assertEqual(self.result("mfd-antichain | mfd-ilp --engine cbc --fresh", GRAPH)["proof"], "ilp")

    def test_conflicts_name_their_edges(self):
        for tool in ("mfd-ytov", "mfd-greedy", "mfd-safe", "mfd-antichain", "mfd-ilp"):
            result = self.result(tool, "a b 2 3\nb c 5 6\n")
            self.assertEqual(result["status"], "infeasible")
            self.assertIn("at least 5 must flow on b -> c, but at most 3 fits on a -> b", result["reason"])
        self.assertIn("a -> v", self.result("mfd-ilp", "a v 1\nb v 1\nv c 1\nv d 1\nsubpaths\na v c\na v d\n")["reason"])

    def test_a_thousand_reads(self):
        edges, rng = planted(3, nodes=60, paths=8, heaviest=900), random.Random(1)
        routes = [path["nodes"] for path in self.result("mfd-ilp", graph_text(edges))["paths"]]
        reads = [rng.choice(routes)[start:start + rng.randint(3, 9)] for start in rng.choices(range(22), k=1000)]
        graph = graph_text(edges) + "subpaths\n" + "".join(" ".join(read) + "\n" for read in reads)
        self.assertEqual(self.outcomes("mfd-greedy | mfd-ilp | mfd-verify", graph), [f"optimal:{len(routes)}"])

    def test_given_weights_change_the_problem(self):
        stream = self.text("mfd-ilp | mfd-ilp --weights 1,2,4", GRAPH)
        self.assertIn("\n@weights 1 2 4\n", stream)
        result = self.result("mfd-greedy | mfd-antichain | mfd-ilp | mfd-verify", stream)
        self.assertEqual((result["status"], [path["weight"] for path in result["paths"]]), ("optimal", [4, 4, 2, 1, 1]))
        self.assertEqual(self.outcomes("mfd-ilp --weights 1,4,7", stream), ["optimal:3"])
        self.assertEqual(self.outcomes("mfd-ilp --weights 2,4", GRAPH), ["infeasible:0"])
        self.assertEqual(self.outcomes("mfd-ilp --weights 2,3", "s t 7\n"), ["optimal:3"])
        self.run_shell("mfd-verify", stream.replace("@weights 1 2 4", "@weights 1 2"), status=1)
        self.assertIn("weight 4, which is not an allowed weight", self.err)

    def test_guessed_weights_are_only_a_heuristic(self):
        self.assertEqual(self.outcomes("mfd-ilp --weights pow2", GRAPH), ["feasible:5"])
        self.assertEqual(self.outcomes("mfd-ilp --weights auto", GRAPH), ["optimal:3"])
        self.assertEqual(self.outcomes("mfd-ilp --weights pow4 | mfd-ilp", GRAPH), ["optimal:3"])

    def test_unsupported_combinations_are_refused_by_name(self):
        for weights in ("1,2", "auto"):
            self.assertEqual(self.outcomes(f"mfd-ilp --weights {weights}", GRAPH + CROSSED, status=1), ["unsolved:0"])
            self.assertIn("cannot be combined with subpath", self.err)
        for options in ("--weights auto --engine search", "--model original --engine search", "--no-safe",
                        "--weights pow3", "--weights 0,1", "--write-lp d --engine search"):
            self.run_shell(f"mfd-ilp {options}", GRAPH, status=2)
            self.assertIn(options.split()[0], self.err)

    def test_models_are_written_under_harmless_names(self):
        self.run_shell("mfd-ilp --model original --write-lp lp", graph_text(EDGES, "../x y"))
        self.assertEqual(sorted(path.name for path in (self.dir / "lp").iterdir()),
                         [f"0-___x_y-k{k}.lp" for k in (1, 2, 3)])
        self.assertIn("infeasible", self.text("cbc lp/*k2.lp solve"))
        self.assertIn("Optimal solution found", self.text("cbc lp/*k3.lp solve"))
