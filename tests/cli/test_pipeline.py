"""The stages in real pipes, and the options that they share."""
import gzip
import os
import pty
import re

from harness import EDGES, GRAPH, ROOT, TOOLS, CliTest, graph_text, hard_graph, many_graphs, planted, orders_of


class Stages(CliTest):
    def test_every_order_of_stages_gives_the_same_minima(self):
        graphs = many_graphs(30) + "".join((ROOT / f"examples/{name}.graph").read_text()
                                           for name in ("crossing", "genes", "intervals", "subpaths"))
        expected = self.outcomes("mfd-ilp --strict", graphs)
        for order in orders_of(["mfd-ytov", "mfd-greedy", "mfd-safe", "mfd-antichain", "mfd-ilp"]):
            self.assertEqual(self.outcomes(" | ".join(order) + " | mfd-verify", graphs), expected, order)
        self.assertEqual(self.outcomes("mfd-ilp --engine cbc", many_graphs(8)), expected[:8])

    def test_a_stage_twice_changes_nothing(self):
        for tool in TOOLS:
            self.assertEqual(self.text(f"{tool} | {tool}", many_graphs(5)), self.text(tool, many_graphs(5)), tool)
            self.assertEqual(self.err, "")

    def test_output_does_not_depend_on_threads(self):
        graphs = many_graphs(1500) + "".join(graph_text(planted(seed, 20, 15, 3000)) for seed in (0, 2, 4, 6))
        for options in ("", "-z"):
            outputs = {self.run_shell(f"mfd-ilp --strict -t {threads} {options}", graphs) for threads in (1, 2, 7)}
            self.assertEqual(len(outputs), 1)

    def test_formats(self):
        self.assertEqual(self.text("mfd-ilp -f paths", GRAPH),
                         "# g paths = 3\n7 0 1 3 5 6\n4 0 2 3 4 6\n1 0 2 3 5 6\n")
        self.assertEqual(self.text("mfd-ilp -f tsv", GRAPH).splitlines(),
                         ["index\tname\tnodes\tedges\tstatus\tpaths\tlower_bound\tproof",
                          "0\tg\t7\t8\toptimal\t3\t3\tbound"])
        result = self.result("mfd-safe | mfd-antichain --longest", GRAPH)
        self.assertEqual((result["status"], result["lower_bound"]), ("unsolved", 3))
        self.assertEqual(sorted("".join(path) for path in result["safe_paths"]), ["01356", "02356", "346"])
        self.assertEqual(len(result["independent_paths"]), 3)

    def test_gzip_out(self):
        plain = self.run_shell("mfd-ilp", GRAPH)
        self.assertEqual(gzip.decompress(self.run_shell("mfd-ilp -z", GRAPH)), plain)
        self.run_shell("mfd-ilp -o out.gz; mfd-ilp -o empty.gz", GRAPH)
        self.assertEqual(gzip.decompress((self.dir / "out.gz").read_bytes()), plain)
        self.assertEqual(self.text("gzip -dc empty.gz"), "")

    def test_index_runs_across_files_and_survives_shards(self):
        self.write("a", many_graphs(4))
        self.assertEqual([r["index"] for r in self.results("mfd-ytov a - a --shard 2/3 | mfd-ilp", GRAPH)], [1, 4, 7])

    def test_time_limit_strict_and_resuming(self):
        stream = self.text("mfd-ilp --time-limit 0 --strict", GRAPH + hard_graph(), status=3)
        before = self.results("mfd-view", stream)
        after = self.results("mfd-ilp --time-limit 1", stream)
        self.assertEqual(after[0], before[0])
        self.assertEqual(after[1]["status"], "feasible")
        self.assertGreater(after[1]["lower_bound"], before[1]["lower_bound"])
        self.assertLessEqual(len(after[1]["paths"]), len(before[1]["paths"]))
        resumed = self.text("mfd-ilp --time-limit 0.5", stream)
        self.assertEqual(self.text("mfd-greedy | mfd-ilp --time-limit 0", resumed), resumed)

    def test_usage(self):
        for tool in TOOLS:
            self.assertIn(f"Example:\n  {tool} ", self.text(f"{tool} --help").replace("mfd-greedy genes.graph.gz | ", ""))
            self.assertRegex(self.text(f"{tool} --version"), rf"^{tool} \d+\.\d+\.\d+\n$")
        for wrong in ("--time-limt 5", "-t 0", "-f dot", "--shard 3/2", "--time-limit -1", "--engine gurobi", "-o ''"):
            self.assertEqual(self.text(f"mfd-ilp {wrong}", GRAPH, status=2), "")
            self.assertEqual(self.err.count("\n"), 1)
        self.run_shell("MFD_THREADS=many mfd-ilp", status=2)
        self.assertIn("MFD_THREADS", self.err)

    def on_terminal(self, stream, *arguments):
        ours, theirs = pty.openpty()
        process = self.start(*arguments, **{stream: theirs})
        out, err = process.communicate(timeout=60)
        os.write(theirs, b"<end>")
        shown = b""
        while not shown.endswith(b"<end>"):
            shown += os.read(ours, 65536)
        os.close(ours)
        os.close(theirs)
        return process.returncode, shown[:-5].decode(), err

    def test_what_would_surprise_gets_a_word(self):
        self.write("in", GRAPH)
        status, shown, err = self.on_terminal("stdout", "mfd-ilp", "in", "-z")
        self.assertEqual((status, shown, b"terminal" in err), (2, "", True))
        for command, word in [("mfd-ilp in -o out.tsv && grep -q @mfd out.tsv", "-f tsv"),
                              ("mfd-ilp in -o o.json.gz", "-f jsonl"),
                              ("mfd-ytov in -f paths", "unsolved"), ("echo a b 0.4 | mfd-correct", "--decimals"),
                              ("printf 'a b 1 1\\nb c 2 2' | mfd-ilp -f paths", "infeasible: the intervals conflict")]:
            self.run_shell(command)
            self.assertIn(word, self.err)
        self.run_shell("mfd-ilp in -f stream -o out.tsv; echo a b 0 | mfd-correct | mfd-ilp -f paths")
        self.assertEqual(self.err, "")

    def test_a_file_may_have_any_name(self):
        for name in ("[a,b]", "[a]", "[]", "-d", "a=b"):
            self.write(name, GRAPH)
            self.assertEqual(self.text(f"mfd-ilp -o '{name}[]' -- '{name}'; cat -- '{name}[]'"), self.text("mfd-ilp", GRAPH))

    def test_a_terminal_gets_usage_progress_and_a_summary(self):
        status, _, err = self.on_terminal("stdin", "mfd-ilp")
        self.assertEqual((status, b"Usage:" in err), (2, True))
        self.write("in", GRAPH + hard_graph())
        _, shown, _ = self.on_terminal("stderr", "mfd-ilp", "in", "--time-limit", "1.5")
        self.assertRegex(shown, r'1 graphs, \d+/s, [\d.]+ s on graph 1 "hard"')
        self.assertRegex(shown, r"2 graphs, 1 optimal, 1 feasible, \d+ paths in [\d.]+ s\r\n$")
        self.assertEqual(self.on_terminal("stderr", "mfd-ilp", "in", "-q", "--time-limit", "0.5")[1], "")


class Stream(CliTest):
    def setUp(self):
        super().setUp()
        self.solved = self.text("mfd-ytov | mfd-safe | mfd-ilp", GRAPH)

    def test_stored_streams_open_whole(self):
        for version, status in [(1, 1), (2, 0), (3, 0)]:
            sample = (ROOT / f"tests/samples/version-{version}.mfd").read_text()
            self.assertEqual(self.text("mfd-view", sample, status=status), sample)
            self.assertEqual([r["status"] for r in self.results("mfd-view", sample, status=status)],
                             re.findall(r"^@(?:status (?=\w)|(?=invalid))(\w+)", sample, re.M))

    def test_no_option_swallows_an_argument(self):
        for command in ["mfd-ilp --output=", "mfd-ilp -o=", "mfd-ilp -o ''", "mfd-ilp -o --strict", "mfd-ilp -o --",
                        "mfd-ilp --write-lp=", "mfd-verify --paths=", "mfd-import --subpaths=", "mfd-import --open-at="]:
            for name in "ab":
                self.write(name, GRAPH)
            self.assertEqual(self.text(command + " a b", status=2), "")
            self.assertRegex(self.err, "is empty|lacks its")
            self.assertEqual({file.name: file.read_text() for file in self.dir.iterdir()}, {"a": GRAPH, "b": GRAPH})

    def test_the_graph_travels_as_it_was_written(self):
        self.assertEqual(self.text("grep -v '^@'", self.solved), GRAPH)

    def test_wrong_paths_are_named(self):
        for old, new, cause in [("@path 7 ", "@path 6 ", "sum to 6 on edge 0 -> 1, not 7"),
                                ("@path 7 0 1 3", "@path 7 0 3", "path 1 steps along 0 -> 3"),
                                ("@path 7 0 1", "@path 7 1", "path 1 starts at 1"),
                                ("@path 4 ", "@path -4 ", 'path 2 has weight "-4"'),
                                ("@path 1 0 2 3 5 6\n", "", "sum to 4 on edge 0 -> 2")]:
            self.assertEqual(self.outcomes("mfd-verify", self.solved.replace(old, new) + self.solved, status=1),
                             ["invalid:0", "optimal:3"])
            self.assertIn(cause, self.err)

    def test_an_edited_bound_proves_nothing(self):
        greedy = self.text("mfd-greedy", GRAPH).replace("lower_bound=0", "lower_bound=3")
        self.assertEqual(self.outcomes("mfd-verify", greedy), ["feasible:3"])
        self.assertIn("edited", self.err)

    def test_an_edited_graph_is_solved_anew(self):
        edited = self.solved.replace("\n3 4 4\n3 5 8\n4 6 4\n5 6 8", "\n3 4 5\n3 5 7\n4 6 5\n5 6 7")
        self.assertEqual(self.outcomes("mfd-ilp", edited), ["optimal:2"])
        self.assertIn("edited", self.err)

    def test_unknown_lines_pass_and_newer_versions_do_not(self):
        for stream in (self.solved.replace("@end", "@mine  1 x\n@end"), self.solved + "@mine  1 x\n"):
            self.assertIn("\n@mine  1 x\n", self.text("mfd-antichain | mfd-ilp --strict", stream))
            self.assertEqual(self.err, "")
        self.assertEqual(self.outcomes("mfd-ilp", self.solved.replace("@mfd 1", "@mfd 5"), status=1), ["invalid:0"])
        self.assertIn("version 5 is newer", self.err)

    def test_an_invalid_graph_is_passed_on_whole_and_can_be_mended(self):
        leaky = graph_text([*EDGES, (3, 6, 2)])
        stream = self.text("mfd-ytov | mfd-safe", GRAPH + leaky, status=1)
        self.assertIn('stdin:15: graph "g": flow is not conserved at node 3: 12 in, 14 out', self.err)
        self.assertEqual(self.text("grep -v '^@'", stream), GRAPH + leaky)
        self.assertEqual(self.outcomes("mfd-ilp", stream, status=1), ["optimal:3", "invalid:0"])
        self.assertEqual(self.outcomes("mfd-ilp", stream.replace("3 6 2\n", "")), ["optimal:3"] * 2)

    def test_parallel_edges_keep_their_paths(self):
        graph = graph_text([(0, 1, 7), (0, 1, 5), (1, 2, 4), (1, 2, 8)])
        self.assertEqual(self.outcomes("mfd-ilp | mfd-verify", graph), ["optimal:3"])
