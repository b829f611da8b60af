"""Input as people bring it."""
import bz2
import csv
import gzip
import io
import itertools
import lzma

from harness import EDGES, GRAPH, CliTest, graph_text, many_graphs


def rows(separator, spell=str, title=""):
    return title + "".join(separator.join([str(u), str(v), spell(flow)]) + "\n" for u, v, flow in EDGES)


LAYOUTS = [
    GRAPH,
    GRAPH.rstrip(),
    rows(" "),
    "\n\n# g\n\n4000000000\n\n" + rows(" \t ").replace("\n", " \n\n "),
    rows(",", title="source,target,flow\n"),
    rows(", ", "{:.2f}".format, title="# g\na, b, c\n"),
    rows(";", "{},0".format, title="sep=;\nFrom;To;Weight\n;;\n"),
    rows("\t", "{:e}".format, title="u\tv\tcoverage\n"),
    "".join(f'"{u}","{v}","{flow}"\n' for u, v, flow in EDGES),
    "weight,to,from\n" + "".join(f"{flow},{v},{u}\n" for u, v, flow in EDGES),
    "#made by a script\n#k=21\n8\n" + rows(" ").replace("3 4", "# the rest\n# of it\n3 4") + "1 5 -0.0\n# done\n",
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"]


def in_members(data):
    return b"".join(gzip.compress(data[at:at + 9]) for at in range(0, len(data), 9)) + gzip.compress(b"")


class Forms(CliTest):
    def test_layouts_encodings_line_ends_and_gzip_in_all_combinations(self):
        cases = list(itertools.product(LAYOUTS, ENCODINGS, ["\n", "\r\n", "\r"], [bytes, gzip.compress, in_members]))
        for number, (layout, encoding, line_end, pack) in enumerate(cases):
            self.write(f"{number:04}.in", pack(layout.replace("\n", line_end).encode(encoding)))
        for command in ("mfd-ilp *.in", "mfd-ytov *.in | mfd-safe | mfd-ilp"):
            results = self.results(command)
            self.assertEqual((len(results), self.err), (len(cases), ""))
            for result in results:
                self.assert_decomposes(EDGES, result)

    def test_a_record_has_one_hash_line_and_loses_no_other(self):
        stream = self.text("mfd-ilp", LAYOUTS[-1])
        self.assertEqual([line for line in stream.splitlines() if line.startswith("#")], ["#made by a script"])
        for comment in ("#k=21", "# the rest", "# of it", "# done"):
            self.assertIn(f"\n@note {comment}\n", stream)

    def test_without_count_lines_a_hash_line_starts_a_graph(self):
        self.assertEqual(self.outcomes("mfd-ilp", f"# a\n{rows(' ')}# b\n{rows(' ')}# c\n0\n"),
                         ["optimal:3", "optimal:3", "optimal:0"])

    def test_subpath_notations(self):
        crossed = [(1, 3, 4), (1, 3, 5), (2, 3, 4), (2, 3, 5)]
        for line in ("{} {} {}", "{}\t{}\t{} 1.0", "{},{},{}", "{}, {}, {}, 1.0", "{},{},{} 1.0"):
            graph = GRAPH + "Subpaths\n" + "".join(line.format(*nodes) + "\n" for nodes in crossed)
            self.assertEqual(self.outcomes("mfd-ytov | mfd-ilp", graph), ["optimal:4"], line)
        headers = "".join("#S {} {} {}\n".format(*nodes) for nodes in crossed)
        for graph in (headers + GRAPH, GRAPH.replace("\n", "\n" + headers, 1)):
            self.assertEqual(self.outcomes("mfd-ytov | mfd-ilp", graph), ["optimal:4"])

    def test_decimals_come_back_as_decimals(self):
        self.assertEqual(self.text("mfd-safe | mfd-ilp -f paths", "# d\na b 0.30000000000000004\nb c 0.1\nb d 2e-1\n"),
                         "# d paths = 2\n0.2 a b d\n0.1 a b c\n")

    def test_any_word_names_a_node(self):
        names = ["chr1:1,000", 'x"y', "@a", "=5", "é", "007", "7", "subpaths", "a;b", "-1", "a" * 500]
        graph = graph_text([(u, v, 3) for u, v in zip(names, names[1:])])
        self.assertEqual(self.result("mfd-safe | mfd-ilp | mfd-verify", graph)["paths"], [{"weight": 3, "nodes": names}])
        spaced = self.result("mfd-ilp | mfd-verify", '"exon 1","#2",4\n"#2",exon 3,4\n')
        self.assertEqual(spaced["paths"][0]["nodes"], ["exon 1", "#2", "exon 3"])

    def test_names_stay_text(self):
        graph = b'# =HYPERLINK("x")\t\x1b[2J \xe8\n3\n\x01\xff <b>&\\ 2\n<b>&\\ t 2\n'
        result = self.result("mfd-ilp", graph)
        self.assertEqual((result["name"], result["paths"][0]["nodes"][0]), ('=HYPERLINK("x")\t\x1b[2J è', "\x01ÿ"))
        (_, row) = csv.reader(io.StringIO(self.text("mfd-ilp -f tsv", graph)), delimiter="\t")
        self.assertEqual((len(row), row[1]), (8, '\'=HYPERLINK("x")\\t\\x1b[2J è'))
        self.assertIn(">&lt;b&gt;&amp;\\<", self.text("mfd-ilp | mfd-view -f dot | dot -Tsvg", graph))
        self.run_shell("mfd-ilp", graph + b"t \x01\xff 2\n", status=1)
        self.assertTrue(self.err.rstrip("\n").isprintable())

    def test_a_bad_graph_is_named_and_costs_no_other(self):
        for extra, cause in [("3 7 2\n7 3 2\n", "cycle 3 -> 7 -> 3"), ("3 6 2\n", "mfd-correct"),
                             ("0 6 -2\n", ":21: graph \"g\": flow \"-2\" is negative"), ("0 6 nan\n", '"nan"'),
                             ("0 6 1000000000000001\n", "limit"), ("0 6 1e400\n", "limit"), ("0 6\n", ":21:"),
                             ("0 6 1 2\n", "4 fields"), ("0 6 0.1234567\n", "six decimal"), ("0 6 1,234\n", "comma"),
                             ("0 6 1e14\n0 6 0.01\n", "limit"), ("0 6 \0\0\n", "zero bytes"), ("7\n", "1 field"),
                             ("@\0 3 0\n", "zero bytes"),
                             ("subpaths\n0 1 4\n", "1 -> 4, which is no edge"), ("subpaths\n0 x\n", '"x"'),
                             ("subpaths\n0 1 3 2.0\n", 'demand "2.0"'), ("subpaths\n3\n", "two nodes")]:
            for command in ("mfd-ilp", "mfd-ytov | mfd-ilp"):
                self.assertEqual(self.outcomes(command, GRAPH + GRAPH + extra + GRAPH, status=1),
                                 ["optimal:3", "invalid:0", "optimal:3"], extra)
                self.assertIn(cause, self.err)
        for graph, cause in [("0 1 5 3\n", "backwards"), ("a b five\nb c 5\n", "a b five"), ("# g\n", "no graph")]:
            self.assertEqual(self.outcomes("mfd-ilp", graph, status=1), ["invalid:0"])
            self.assertIn(cause, self.err)

    def test_other_formats_get_one_message(self):
        for content, kind in [(gzip.compress(b"BAM\1" + bytes(40)), "BAM"), (lzma.compress(GRAPH.encode()), "xz"),
                              (bz2.compress(GRAPH.encode()), "bzip2"), (b"\x28\xb5\x2f\xfd" + bytes(9), "zstd"),
                              (b'#!build 1\nchr1\thavana\texon\t11\t20\t.\t+\t.\tgene_id "a";\n' * 9, "GTF"),
                              (b"H\tVN:Z:1.0\nS\t1\tACGT\n", "GFA"), (b"S\t1\tACGT\nL\t1\t+\t2\t+\t0M\n", "GFA"),
                              (bytes(99), "binary")]:
            self.write("other", content)
            self.assertEqual(self.outcomes("mfd-ilp other -", GRAPH, status=1), ["optimal:3"], kind)
            self.assertRegex(self.err, f"^mfd-ilp: other: looks like .*{kind}.*; .*\n$")

    def test_repeated_messages_end_with_a_count(self):
        self.assertEqual(len(self.results("mfd-ilp", "# g\n0 1 1\n1 2 2\n" * 500 + many_graphs(1), status=1)), 501)
        self.assertEqual(self.err.count("\n"), 11)
        self.assertIn("500 errors in all", self.err)
