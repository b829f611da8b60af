"""mfd-ilp --certify and mfd-check; and stages that go on from a record's own work."""
import gzip
import re

from harness import EDGES, GRAPH, ROOT, CliTest, graph_text, hard_graph, many_graphs, planted

CERTIFY = "mfd-ilp --certify"


class Check(CliTest):
    def setUp(self):
        super().setUp()
        self.stream = self.text(CERTIFY, GRAPH)

    def verdicts(self, stream, options="", status=0):
        return [row.split("\t")[2] for row in self.text(f"mfd-check {options}", stream, status).splitlines()]

    def test_a_row_for_each_record(self):
        self.assertEqual(self.text("mfd-check -q --strict", self.stream), "0\tg\tcertified\n")
        self.assertEqual(self.err, "")
        named = graph_text(EDGES, "graph number = 1 name = =a\tb ")
        self.assertEqual(self.text(f"{CERTIFY} --shard 2/2 | mfd-check", GRAPH + named), "1\t'=a b\tcertified\n")
        self.assertEqual(self.err, "mfd-check: 1 certified\n")

    def test_the_examples_and_odd_graphs_are_certified(self):
        examples = "".join((ROOT / "examples" / name).read_text()
                           for name in ("genes.graph", "intervals.graph", "subpaths.graph"))
        odd = [[(u, v, flow / 4) for u, v, flow in EDGES], [(f'"#{u} ""x"""', f'"#{v} ""x"""', flow) for u, v, flow in EDGES],
               [("a", "b", 3), ("a", "b", 4), ("b", "c", 5), ("b", "c", 2), ("a", "c", 0)], [("a", "b", 0)],
               [(u, v, flow * 10 ** 14) for u, v, flow in EDGES], [("a", "b", 2, "inf"), ("b", "c", 0, 1), ("b", "d", 0, 1)],
               [(node, node + 1, 1) for node in range(200_000)], [("s", f"t{end}", 1) for end in range(100)],
               [*EDGES, (3, 7, 7), (7, 3, 7)]]
        graphs = examples + many_graphs(100) + "".join(map(graph_text, odd))
        self.assertEqual(set(self.verdicts(self.text(f"{CERTIFY} --cycles", graphs), "--strict")), {"certified"})

    def test_files_gzip_and_windows_line_ends(self):
        self.write("a.gz", gzip.compress(self.stream.encode()))
        self.assertEqual(self.verdicts(self.stream.replace("\n", "\r\n \r\n"), "a.gz - a.gz"), ["certified"] * 3)
        self.write("cut.gz", gzip.compress(self.stream.encode())[:-4])
        for name in ("absent", "cut.gz"):
            self.run_shell(f"mfd-check {name}", status=1)
            self.assertIn(name, self.err)
        self.run_shell("mfd-check --stric-t", status=2)
        self.run_shell("mfd-check > /dev/full", self.stream, status=1)

    def test_what_it_cannot_judge_is_uncertified(self):
        on_nodes = "# n\ns t *\nnodes\ns 3\nt 3\n"
        for command, graph in (("cat", GRAPH), ("mfd-ytov", GRAPH), ("mfd-greedy", GRAPH), ("mfd-ilp", GRAPH), ("mfd-fit", GRAPH),
                               (f"{CERTIFY} --weights 1,2,4", GRAPH), (CERTIFY, on_nodes), (CERTIFY, "a b 1 1\nb c 2 2\n"),
                               (f"{CERTIFY} --cycles", (ROOT / "examples/repeat.cyclic").read_text()),
                               (f"{CERTIFY} --time-limit 0", hard_graph()), (f"{CERTIFY} || true", "a b 1\nb c 2\n")):
            stream = self.text(command, graph)
            self.assertEqual(self.verdicts(stream), ["uncertified"], command)
            self.assertIn("1 uncertified: ", self.err)
            self.verdicts(stream, "--strict", 3)

    def test_edits_are_wrong(self):
        one_more = self.stream.replace("@path 7 ", "@path 3 0 1 3 5 6\n@path 4 ").replace("=3", "=4")
        for edited in (one_more, re.sub(r"(part \d+) 3", r"\1 4", one_more), self.stream.replace("@path 7", "@path 6"),
                       self.stream.replace("\n4 6 4", "\n4 6 5"), self.stream.replace("lower_bound=3", "lower_bound=4"),
                       self.stream.replace("@path 1 0 2", "@path 1 2"), self.stream.replace("@path 1 0 2", "@path 1 0"),
                       self.stream.replace("@path 1 0 2 3 5 6", "@path 0.5 0 2 3 5 6\n@path 0.5 0 2 3 5 6"),
                       self.stream.replace("@path 7", "subpaths\n1 3 4\n@path 7"), self.stream.rpartition("@end")[0]):
            self.assertEqual(self.verdicts(edited + self.stream, "--strict", 1), ["wrong", "certified"], edited)
            self.assertIn('graph 0 "g": ', self.err)

    def test_lines_that_the_stages_read_otherwise_are_not_certified(self):
        chain = self.text(CERTIFY, "# g\ns a 70\na t 70\n")
        for edited in (chain.replace("a 70\n", "a 7\n@+0\n"), self.stream.replace("# g\n", "# g\n#S 1 3 4\n"),
                       chain.replace("s a 70", "s\ta\t1 500"), chain.replace("@path", "@weights\t1 2\n@path")):
            self.assertIn(self.verdicts(edited, status=None), (["uncertified"], ["wrong"]), edited)

    def test_a_record_says_that_it_is_uncertified(self):
        stream = self.text(f"mfd-ilp | {CERTIFY} --time-limit 0", GRAPH)
        self.assertIn("optimal, but uncertified: time ran out", self.err)
        self.assertRegex(stream, "@status optimal .*\n@uncertified time ran out")
        self.assertIs(self.result("mfd-view", stream)["certificate"], False)
        self.assertIn("certificate\tgraphs\nyes\t1\nno\t1\n", self.text("mfd-view --summary", stream + self.stream))
        self.assertEqual(self.text(CERTIFY, stream), self.stream)

    def test_a_certificate_lasts_as_long_as_its_minimum(self):
        self.assertEqual(self.text(CERTIFY, self.stream), self.stream)
        self.assertEqual(self.verdicts(self.text("mfd-ytov | mfd-safe | mfd-antichain | mfd-verify", self.stream)), ["certified"])
        self.assertEqual(self.text("grep -v ^@certificate", self.stream), self.text("mfd-ilp", GRAPH))
        for command in ("mfd-fit", "mfd-ilp --weights 1,2", "sed 's/^0 1 7/0 9 7/; s/^1 3 7/9 3 7/' | mfd-ilp"):
            self.assertNotIn("@certificate", self.text(command, self.stream), command)

    def test_the_manual_shows_what_is_written(self):
        lines = self.text(f"{CERTIFY} {ROOT}/examples/crossing.graph").splitlines()[2:-1]
        self.assertIn("".join(f"    {line}\n" for line in lines), (ROOT / "man/mfd-certificate.5.md").read_text())

    def test_it_includes_nothing_of_the_solver(self):
        for path in (ROOT / "src/check").iterdir():
            self.assertEqual(re.findall(r'#include ("(?!check/)|<mfd)', path.read_text()), [], path)


class GivenWork(CliTest):
    def model(self, stages):
        """The ILP for three paths."""
        self.assertEqual(self.outcomes(f"rm -rf lp; {stages} | mfd-ilp --no-greedy --write-lp lp", GRAPH), ["optimal:3"])
        return (self.dir / "lp/0-g-k3.lp").read_text()

    def own_stage(self, *paths):
        return "mfd-antichain | sed '/^@independent/d; /^@status/i " + "\\n".join(f"@independent {path}" for path in paths) + "'"

    def test_the_ilp_fixes_the_records_own_paths(self):
        usual, longest = self.model("mfd-antichain"), self.model("mfd-antichain --longest")
        self.assertEqual((usual, self.err), (self.model("cat"), ""))
        self.assertNotEqual(longest, usual)
        paths = self.result("mfd-antichain --longest", GRAPH)["independent_paths"]
        self.assertEqual(self.model(self.own_stage(*map(" ".join, paths))), longest)
        self.assertIn("edited", self.err)
        own = self.model(self.own_stage("0 1"))
        self.assertNotIn(own, (longest, usual))
        self.assertEqual(self.model(self.own_stage("0 1") + " | mfd-view"), own)

    def test_paths_that_do_not_hold_are_named_and_not_used(self):
        for paths, cause in ((["1 3 4"], "1 -> 3 -> 4 is not shown to be safe"), (["0 1", "3 4"], "both 0 -> 1 and 3 -> 4"),
                             (["0 1"] * 4, "both"), (["0 3"], "is no edge"), (["0 x"], "is no node")):
            self.assertEqual(self.model(self.own_stage(*paths)), self.model("cat"), paths)
            result = self.result(self.own_stage(*paths) + " | mfd-view", GRAPH)
            self.assertEqual((result["lower_bound"], "independent_paths" in result), (0, False))
            self.assertIn(cause, self.err)

    def test_the_ilp_keeps_to_the_records_reduction(self):
        self.assertEqual(self.model("mfd-ytov"), self.model("cat"))
        self.assertGreater(len(self.model("mfd-ytov | sed 's/^@tree .*/@tree 0/'")), len(self.model("cat")))
        self.assertIn("@ytov nodes=6 edges=7\n", self.text("mfd-ytov | sed 's/^@tree .*/@tree 0/' | mfd-view", GRAPH))
        self.assertEqual(self.outcomes("mfd-ytov | sed 's/^@tree .*/@tree 0 1 2 3 4 5 6 7/' | mfd-ilp", GRAPH), ["optimal:3"])
        self.assertEqual(self.outcomes("mfd-ytov | sed 's/^@tree .*/@tree 99/' | mfd-ilp", GRAPH), ["optimal:3"])
        self.assertIn("its reduction is dropped", self.err)

    def test_the_pipe_gives_what_each_stage_gives_alone(self):
        graphs = many_graphs(200) + graph_text(planted(1) + planted(2))  # the last has parallel edges
        for last in ("mfd-antichain", "mfd-antichain --longest"):
            in_pipe = self.results(f"mfd-ytov | mfd-safe | {last}", graphs)
            for piped, alone in zip(in_pipe, self.results(last, graphs), strict=True):
                self.assertEqual({**alone, "safe_paths": piped["safe_paths"]}, piped)
        self.assertEqual(self.text("mfd-ytov | mfd-safe | mfd-antichain | mfd-ilp -f paths", graphs),
                         self.text("mfd-ilp -f paths", graphs))
