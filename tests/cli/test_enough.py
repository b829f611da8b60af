"""mfd-ilp -k."""
from harness import GRAPH, CliTest, graph_text, hard_graph, planted


class EnoughPaths(CliTest):
    def test_it_decides_and_leaves_the_record_true(self):
        graphs = [planted(seed, 10, 9) for seed in range(25)]
        variants = [graphs, [[(u, v, flow - flow // 20, flow) for u, v, flow in edges] for edges in graphs[:8]],
                    [[*edges, (edges[0][1], edges[0][1], edges[0][2])] for edges in graphs[:8]]]
        text = "".join(graph_text(edges) for variant in variants for edges in variant)
        minima = [result["lower_bound"] for result in self.results("mfd-ilp --cycles --strict", text)]
        left_open = 0
        for k in (0, 6, 7, 8, 9, 12):
            stream = self.text(f"mfd-ilp --cycles -k {k}", text)
            for result, minimum in zip(self.results("mfd-verify", stream), minima):
                self.assertTrue(result["lower_bound"] <= minimum <= len(result["paths"]))
                self.assertTrue(len(result["paths"]) <= k or result["lower_bound"] > k)
                left_open += result["status"] == "feasible"
            self.assertEqual(self.outcomes("mfd-ilp", stream), [f"optimal:{minimum}" for minimum in minima])
        self.assertGreater(left_open, 0)

    def test_it_stops_on_a_graph_that_no_time_closes(self):
        for k, warning in ((100, "^$"), (2, "needs more paths than 2")):
            self.assertEqual(self.result(f"mfd-ilp -k {k} --time-limit 1e6", hard_graph())["status"], "feasible")
            self.assertRegex(self.err, warning)
        bound = self.result("mfd-ilp --time-limit 0.05", hard_graph())["lower_bound"]
        self.run_shell(f"mfd-ilp -k {bound + 8} --time-limit 0.01", hard_graph(200))
        self.assertIn("time ran out before it was known", self.err)

    def test_it_needs_the_search(self):
        for options in ("-k 3 --engine cbc", "-k 3 --weights 1,2", "-k x"):
            self.run_shell(f"mfd-ilp {options}", GRAPH, 2)
