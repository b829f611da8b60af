"""mfd-correct, mfd-view, and mfd-verify on other tools' paths."""
import re

from harness import EDGES, GRAPH, CliTest, graph_text, hard_graph, many_graphs

NOISY = "# n\na b 10.26\nb c 4.4\nb d 7.5\nc e 4\nd e 7.5\n"


class Correct(CliTest):
    def test_the_change_and_the_measurements_stay_on_the_record(self):
        stream = self.text("mfd-correct | mfd-ytov | mfd-ilp", NOISY)
        self.assertIn("\na b 12\n", stream)
        self.assertIn("\n@measured 10.26 4.4 7.5 4 7.5\n@correction 2\n", stream)
        self.assertEqual(self.result("mfd-correct --decimals 1", stream), self.result("mfd-correct --decimals 1", NOISY))
        self.assertEqual(self.result("mfd-correct --decimals 1", NOISY)["correction"], 1.6)

    def test_it_takes_what_an_earlier_stage_rejected_and_any_number_of_places(self):
        self.assertEqual(self.outcomes("{ mfd-ytov || true; } | mfd-correct | mfd-ilp", NOISY), ["optimal:2"])
        self.assertEqual(self.result("mfd-correct --decimals 2 | mfd-ilp", "a b 0.33333333\n")["paths"][0]["weight"], 0.33)

    def test_a_node_corrected_to_nothing_is_no_source(self):
        result = self.result("mfd-correct | mfd-ilp", "s a 0\na b 0\nb t 9\ns t 2\n")
        self.assertEqual((result["correction"], result["paths"]), (9, [{"weight": 2, "nodes": ["s", "t"]}]))

    def test_intervals(self):
        self.assertIn("\na b 9 12\nb c 3 5\nb d 6 9\n", self.text("mfd-correct --intervals 10", NOISY))
        self.assertEqual(self.outcomes("mfd-correct --intervals 10 | mfd-ilp", NOISY), ["optimal:2"])
        self.assertEqual(self.outcomes("mfd-correct --intervals 0 | mfd-ilp", "a b 1\nb c 2\n"), ["infeasible:0"])


class View(CliTest):
    def setUp(self):
        super().setUp()
        self.run_shell("mfd-ilp --time-limit 0.2 -o run", many_graphs(12) + hard_graph() + "# one\n2\ns t 1\n")

    def test_selection(self):
        for options, indices in [("--name g1", [1]), ("--name 'g1*' --name one", [1, 10, 11, 13]), ("--paths 1", [13]),
                                 ("--index -1,4,12-", [0, 1, 4, 12, 13]), ("--status feasible,invalid", [12]),
                                 ("--nodes 50-", [12]), ("--edges 0-3 --status optimal", [13]), ("--name none", [])]:
            self.assertEqual([r["index"] for r in self.results(f"mfd-view run {options}")], indices, options)
        for wrong in ("--index 5-3", "--status done", "--reduced", "--summary -f tsv"):
            self.run_shell(f"mfd-view run {wrong}", status=2)

    def test_a_name_among_other_keys_or_on_a_later_line(self):
        graphs = "".join(f"{header}\n2\ns t 1\n" for header in
                         ("# name = a from = b", "# made today\n# name = a", "#name=a read count = 7",
                          "# name = a b", "# rename = a"))
        for before in ("", "mfd-ilp |"):
            self.assertEqual([r["index"] for r in self.results(f"{before} mfd-view --name a", graphs)], [0, 1, 2])

    def test_graphviz_takes_crowded_edges_and_long_names(self):
        fan = graph_text([("x" + "é" * 300, "v", 2100), *(("v", n, 1) for n in range(2100))])
        drawing = self.text("mfd-ilp | mfd-view -f dot", fan)
        self.assertIn("<x" + "é" * 99 + "...>", drawing)
        self.assertIn("2100 (2100 paths)", self.text("dot -Tsvg", drawing))

    def test_summary(self):
        summary, hard = self.text("mfd-view run --summary"), self.result("mfd-view run --name hard")
        lower, paths = hard["lower_bound"], len(hard["paths"])
        for line in ("graphs\t14", "optimal\t13", "feasible\t1", "1\t1", f"12\thard\t{lower}\t{paths}\t{paths - lower}"):
            self.assertIn(line, summary.splitlines())

    def test_each_path_has_a_colour_of_its_own(self):
        picture = self.text("mfd-view run --name hard -f dot | dot -Tsvg")
        colours = set(re.findall(r'<polygon fill="(#\w+)" stroke="(?:none|transparent)"', picture))
        self.assertEqual(len(colours), len(self.result("mfd-view run --name hard")["paths"]))
        self.assertEqual(colours, set(re.findall(r'<path fill="none" stroke="(#\w+)"', picture)))

    def test_catfish_input_is_plain_and_has_the_same_minimum(self):
        self.assertEqual(self.text("mfd-ilp | mfd-view -f catfish", GRAPH), GRAPH)
        graphs = graph_text([(0, 3, 3), (0, 2, 4), (3, 1, 3), (2, 1, 4), (1, 4, 7)]) + many_graphs(20)
        graphs += graph_text([("a", "v", 0.7), ("b", "v", 0.5), ("v", "c", 0.4), ("v", "c", 0.8), ("a", "z", 0)])
        for options in ("", "--reduced"):
            plain = self.text(f"mfd-view -f catfish {options}", graphs)
            self.assertEqual(self.outcomes("mfd-ilp", plain), self.outcomes("mfd-ilp", graphs))
            for block in plain.split("#")[1:]:
                _, count, *lines = block.splitlines()
                pairs = [tuple(map(int, line.split()))[:2] for line in lines]
                self.assertEqual(len(set(pairs)), len(pairs))
                self.assertTrue(all(u < v for u, v in pairs), block)
                self.assertEqual({u for u, _ in pairs}, set(range(int(count) - 1)))
                self.assertEqual({v for _, v in pairs}, set(range(1, int(count))))


class VerifyOthers(CliTest):
    def test_another_tools_paths_are_counted_against_the_bound(self):
        self.write("graphs", GRAPH + "# none\n0\n" + GRAPH + "# p\n3\n0 1 7\n0 1 5\n1 2 4\n1 2 8\n")
        self.write("theirs", "# g paths = 3\n7 0 1 3 5 6 \n4 0 2 3 4 6 \n1 0 2 3 5 6 \n# none paths = 0\n"
                   "# g\n4.00 0 1 3 4 6\n3 0 1 3 5 6\n2 0 2 3 5 6\n3 0 2 3 5 6\n# p\n4 0 1 2\n5 0 1 2\n3 0 1 2\n")
        expected = ["optimal:3", "optimal:0", "feasible:4", "optimal:3"]
        for command in ("mfd-verify graphs theirs", "gzip <theirs | mfd-verify graphs --paths - | mfd-verify"):
            self.assertEqual(self.outcomes(command), expected)
            self.assertEqual(self.err, "")
        self.assertEqual(self.outcomes("mfd-verify graphs --paths theirs --shard 1/2"), expected[::2])

    def test_wrong_missing_and_surplus_paths(self):
        self.write("graphs", graph_text(EDGES))
        right = self.text("mfd-ilp graphs -f paths")
        for paths, cause in [(right.replace("7 0 1", "7 0 2"), "sum to 0 on edge 0 -> 1"), ("", "ends before"),
                             (right.replace("4 0 2", "4 0 9"), 'x.truth:3: path 2 names "9"'), (right * 2, "more records")]:
            self.write("x.truth", paths)
            self.run_shell("mfd-verify graphs x.truth", status=1)
            self.assertIn(cause, self.err)
