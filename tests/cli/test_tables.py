"""Tables as pandas, R, networkx, spreadsheets and people write them."""
from harness import EDGES, GRAPH, CliTest, graph_text


def table(row, top="", bottom="", edges=EDGES):
    return top + "".join(row.format(u=u, v=v, f=f, n=n, m=n + 1) + "\n" for n, (u, v, f) in enumerate(edges)) + bottom


CSV, PLAIN = "{u},{v},{f}", "{u} {v} {f}"
TITLES = "from,to,weight\n"
LETTERS = [(f"n{u}", f"n{v}", flow) for u, v, flow in EDGES]


class Tables(CliTest):
    def check(self, text, warning="", edges=EDGES):
        for command in ("mfd-ilp", "mfd-correct | mfd-ilp", "mfd-view | grep -v '^@' | mfd-ilp",
                        "mfd-import --subpaths /dev/null | mfd-ilp"):
            with self.subTest(text=text, command=command):
                self.assert_decomposes(edges, self.result(command, text))
                if warning != "as a comment" or "import" not in command:  # in a table, that is nothing odd
                    self.assertIn(warning, self.err) if warning else self.assertEqual(self.err, "")

    def test_ordinary_tables_are_read_without_a_word(self):
        for text in [table("{u} -> {v} {f}"), table("{v},{u},{f}", "target,origin,weight\n"),
                     table("{n}\t{u}\t{v}\t{f}", "\tfrom\tto\tweight\n"), table("{n},{u},{v},{f}", ",from,to,weight\n"),
                     table("{n},{u},{v},{f}", ",0,1,2\n"), table("{n}\t{u}\t{v}\t{f}", "\t0\t1\t2\n"),
                     table('"{m}" "{u}" "{v}" {f}', '"from" "to" "weight"\n'), table("{m} {u} {v} {f}", "V1 V2 V3\n"),
                     table('"{m}","{u}","{v}",{f}', '"","V1","V2","V3"\n'), table("{f},{u},{v}", "reads,left,right\n"),
                     table("{v},{u},{f}", "to,from,litres\n"), table("{u} {v} {{'weight': {f}}}"),
                     table("{u},{v},{{'x': np.float64({f}.0)}}"), table(PLAIN, "7 8\n"),
                     table(CSV, "Coverage of sample 4\n\n" + TITLES), table(CSV, "Nodes,,Values\n" + TITLES),
                     table(CSV, TITLES + ",,reads\n"),
                     table("{u}\t{v}\t{f}", "from\tto\tcoverage (x)\n\t\treads\n"), table(CSV, "```csv\n" + TITLES, "```\n"),
                     table("{u}\xa0,\xa0{v},{f}\xa0", "from\xa0,to,weight\n"), table("{u}\xa0{v}\xa0{f}"),
                     table(PLAIN, "# flow from source to sink\n")]:
            self.check(text)

    def test_chosen_columns_and_groups_change_nothing_else(self):
        forms = [("{g},{u},{v},{f}", "gene,from,to,reads\n", ""), ("{g}\t{u}\t{v}\t{f}", "#gene\tfrom\tto\treads\n", ""),
                 ("{g},{u},{v},{f}", "A report\n\ngene,from,to,reads\n,,,reads\n", "Total,,,48\n"),
                 ("{g};{f},0;{v};{u}", "sep=;\ngene;reads;to;from\n;;;\n", "# done\n"),
                 ("{n}\t{g}\t{u}\t{v}\t{f}", "\tgene\tfrom\tto\treads\n", ""),
                 ('"{m}" "{g}" "{u}" "{v}" {f}', '"gene" "from" "to" "reads"\n', "")]
        for row, top, bottom in forms:
            for options in ("", "--columns from,to,reads", "--group-by gene", "--group-by gene --columns from,to,reads"):
                with self.subTest(row=row, top=top, options=options):
                    text = table(row.replace("{g}", "G"), top, bottom)
                    self.assert_decomposes(EDGES, self.result(f"mfd-import {options} | mfd-ilp", text))
                    self.assertEqual('not read: "gene"' in self.err, "--group-by" not in options)
                    self.assertEqual("as a total" in self.err, "Total" in bottom)
        for text in (table(PLAIN, "7 8\n"), GRAPH, table("{u} {v} {{'weight': {f}}}"), table(CSV, TITLES, "Sum,48"),
                     table(CSV, "a,b,c\n"), table(PLAIN).replace("3 4", "# second half\n3 4")):
            self.assert_decomposes(EDGES, self.result("mfd-import --columns 1,2,3 | mfd-ilp", text))
        self.assertEqual(self.outcomes("mfd-import --columns 1,2,3 | mfd-ilp", GRAPH * 2), ["optimal:3"] * 2)

    def test_thousands(self):
        large = [(u, v, 1000 * flow) for u, v, flow in EDGES]
        for row in ("{u}\t{v}\t{f} 000", "{u};{v};{f}\xa0000,0", '{u},{v},"{f},000.0"', "{u};{v};{f}.000,0", "{u} {v} {f}'000"):
            self.check(table(row), edges=large)
        self.check("a\tb\t1 200\nb\tc\t700\nb\td\t500\n", edges=[("a", "b", 1200), ("b", "c", 700), ("b", "d", 500)])
        for top in ("", "# name = g\n2\n"):
            self.check(top + "0\t1\t1 200\n", edges=[(0, 1, 1200)])
        self.assertEqual(self.result("mfd-ilp", "a b\nnodes\na\t1 200\nb\t1 200\t3 000\n")["paths"][0]["weight"], 1200)
        self.assertEqual(self.outcomes("mfd-ilp", "a\tb\t5 8\nb\tc\t5 100\n"), ["optimal:1"])

    def test_what_is_left_out_or_guessed_is_named(self):
        self.check(table("{u}\t{v}\t{f}\t90", "#from\tto\tweight\tlength\n"), 'not read: "length"')
        self.check(table("{u} \t{v} \t{f} \t1.5 ", "From \tTo \tVolume \tCost \n"), 'from "Volume"; not read: "Cost"')
        self.check(table("{u} {v} {{'colour': 'red', 'weight': {f}}}"), 'not read: "colour"')
        self.check(table("g1,{u},{v},{f}", "gene," + TITLES), 'not read: "gene"')
        self.check(table("{f} {u} {v}", "# weight from to\n"), "in the order")
        self.check(table("{f} {v} {u}", "# g\n#weight to from\n7\n"), "in the order")
        self.check(table(CSV, TITLES + "id,id,reads\n"), "second row of titles")
        self.check(table("{u},{v},{f},1;2;3;4", "from,to,weight,tags\n"), '"tags"')
        self.check(table("\t{u}\t{v}\t{f}\t9", "label\tfrom\tto\tweight\tlength\n"), '"label", "length"')
        self.check(table("{n}\t{u}\t{v}\t{f}\t", "\tfrom\tto\tweight\tlength\n"), '"length"')
        self.check(table("{u} {v} {{'weight': {f}, 'a': 3, 'b': '+'}}", edges=LETTERS), '"a", "b"', LETTERS)
        self.run_shell("mfd-ilp", "# a\nweight,from,to\n5,1,2\n# b\n7,1,2\n")
        self.assertIn("repeat them", self.err)
        for total in ("Total,,48", "Sum,48", ",Grand total,48", "Total,Total,48"):
            self.check(table(CSV, TITLES, total), "as a total")
        self.check(table(CSV, "0,1,2\n", edges=LETTERS), "titles that pandas writes", LETTERS)
        self.check("0,1,2\n1,2,2\n", "is read as an edge", [(0, 1, 2), (1, 2, 2)])
        for top in ("", "# g\n"):
            self.check(table(PLAIN, top).replace("3 4", "# second half\n3 4").replace("4 6", "# more\n4 6"), "as a comment")
        self.check(table(CSV, "from,to,2023\n"), "is read as titles")
        self.check(table(CSV, TITLES + "(id),(id),reads\n") + TITLES, "second row of titles")
        self.check(table("{u},{v},{f},x", "from,to,n_reads,note\n"), 'from "n_reads"; not read: "note"')
        self.check(table("{f},{u},{v}", "# reads,left,right\n"), "in the order")
        self.run_shell("mfd-ilp", table("{u},{v},{f},99", "# from,to,liver,brain\n"))
        self.assertIn('"liver" and "brain" are read as the two ends of an interval', self.err)
        self.check("source,target,5\na,b,3\n", "is read as an edge", [("source", "target", 5), ("a", "b", 3)])

    def test_two_readings_are_both_named(self):
        for text, cause in [(table("g1,{u},{v},{f}", "gene," + TITLES) + table("g2,{u},{v},{f}"), ':10: .*"gene".*two.*one'),
                            ("id\tchr\tstart\tend\tweight\n0\tc\t1\t2\t9\n1\tc\t3\t4\t9\n", '"start".*coordinates.*edges'),
                            (table("{u},{v},{f},9", TITLES), "either the first is a row name, or"),
                            (TITLES + "0,1,5,9\n1,2,5,9\n", "either the first is a row name, or"),
                            (TITLES + "a,b,five\nb,c,5\n", ":2: .*either units.*or an edge"),
                            (TITLES + "a,b,\nc,d,5\n", "2 fields"),
                            (table(PLAIN, "0 1\n"), ":1: .*either an edge.*or counts"),
                            ("a;b;1.234\nb;c;2,5\n", "thousands or decimals"),
                            ("a\tb\t1.234\nb\tc\t2,5\n", "thousands or decimals"),
                            (TITLES + "x,y,-\ns,t,5\n", "not a number"), ("a b {'weight': 5}\na c {'length': 9}\n", "lacks"),
                            (TITLES, "no edges"), ("a b\nb c\n", "flow is missing"), ("a b {}\n", "name it weight"),
                            (table("f {u} {v} {f}", "c a run\ns 12\n"), "DIMACS")]:
            self.assertEqual(self.outcomes("mfd-ilp", text, status=1), ["invalid:0"], text)
            self.assertRegex(self.err, cause)
            self.assertNotIn("ngraph", self.err)

    def test_other_graph_formats_are_named(self):
        for text, kind in [("graph [\n  directed 1\n]\n", "GML"), ("*Vertices 7\n*Arcs\n0 1 7\n", "Pajek"),
                           ("p min 2 1\na 1 2 0 4 1\n", "DIMACS")]:
            self.assertEqual(self.outcomes("mfd-ilp", text, status=1), [])
            self.assertIn(kind, self.err)

    def test_where_graphs_begin_and_end(self):
        first = graph_text(EDGES, "name = g")
        for text in (first + table(PLAIN, "# name = h\n"), GRAPH + table(PLAIN, "# h\n", edges=LETTERS)):
            self.assertEqual(self.outcomes("mfd-ilp", text), ["optimal:3"] * 2)
            self.assertIn("no count line", self.err)
        for text in (table(PLAIN) + table(PLAIN, "# other\n"), table(PLAIN, "# a\n7 8\n") * 2, first + "# done\n" + first):
            self.assertEqual((self.outcomes("mfd-ilp", text), self.err), (["optimal:3"] * 2, ""))
        self.assertEqual(len(self.results("mfd-ilp", "0 1 5\n1 2 5\n# one\n0 2 3\n# two\n0 1 4\n1 2 4\n")), 3)
        self.assertEqual(len(self.results("mfd-ilp", "# name = a\n3\n0 1 5\n1 2 5\n# name = b\n0 2 3\n")), 2)
        self.assertEqual(self.outcomes("mfd-ilp", first + "# name = h\n", status=1), ["optimal:3", "invalid:0"])

    def test_an_interval_may_have_no_upper_limit(self):
        result = self.result("mfd-ytov | mfd-ilp", table("{u} {v} 1 inf", bottom="a b 0.5 Inf\n"))
        self.assertEqual((result["status"], [path["weight"] for path in result["paths"]]), ("optimal", [1, 1, 0.5]))


class Names(CliTest):
    def paths(self, command, text):
        return [(path["weight"], path["nodes"]) for path in self.result(command, text)["paths"]]

    def test_numbered_titles_above_intervals(self):
        for text, warning in (("0,1,2,3\nx,y,4,9\ny,z,9,12\n", "titles that pandas writes"),
                              (",0,1,2,3\n0,x,y,4,9\n1,y,z,9,12\n", "")):
            self.assertEqual(self.paths("mfd-ilp", text), [(9, ["x", "y", "z"])])
            self.assertIn(warning, self.err)
        self.assertEqual(self.paths("mfd-ilp", "0,1,2,3\n1,z,3,5\n"), [(3, ["0", "1", "z"])])

    def test_a_line_break_within_quotes_is_a_blank(self):
        for text in ('from,to,flow\n"5\' ""A""\nend",m,6\nm,t,6\n', '"5\' ""A""\r\nend"\tm\t6\r\nm\tt\t6\r\n',
                     'to;from;"flow\n(reads)";note\nt;m;6;"a;b\n\nc"\nm;"5\' ""A""\nend";6;x\n'):
            for command in ("mfd-ilp", "mfd-import --subpaths /dev/null | mfd-ilp", "mfd-view | mfd-ilp"):
                self.assertEqual(self.paths(command, text), [(6, ["5' \"A\" end", "m", "t"])])
                self.assertIn("line breaks within quotes are read as blanks", self.err)
        self.write("nodes", 'node,weight\n"x\ny",6\nz,6\n')
        self.assertEqual(self.paths("mfd-import --group-by gene --node-weights nodes | mfd-ilp", 'gene,from,to\ng,"x\ny",z\n'),
                         [(6, ["x y", "z"])])
        self.run_shell("mfd-ilp", 'from,to,flow\n"x\ny",z,6\nz,t,oops\n', 1)
        self.assertRegex(self.err, "4: .*oops")
        self.assertEqual(self.paths("mfd-ilp", '# g\n# a "quote\nx y 6 # of sorts"\n'), [(6, ["x", "y"])])

    def test_any_name_survives_in_any_section(self):
        for name in ["#x", "#", "# x", "#S", "#S a", "#NODES", "#EDGES", "# name = h", "@x", "@end", "@mfd 1", "@note", "@+",
                     "nodes", "Edges:", "starts", "ends", "subpaths", "reads", '"#x"', '"ends"', "...", "1.0", "3",
                     "sep=", "#a,b"]:
            quoted = '"' + name.replace('"', '""') + '"'
            for edges, sections, paths in [
                    ((5, 7), f"starts\n{quoted} s\n", [(5, ["s", name, "t"]), (2, [name, "t"])]),
                    ((7, 5), f"ends\n{quoted} t\n", [(5, ["s", name, "t"]), (2, ["s", name])]),
                    ((5, 7), f"starts\n{quoted} s\nsubpaths\nreads\n2 {quoted}\n", [(5, ["s", name, "t"]), (2, [name, "t"])]),
                    (("*", "*"), f"nodes\n{quoted} 4\nsubpaths\n{quoted} t\ns {quoted}\n", [(4, ["s", name, "t"])])]:
                with self.subTest(name=name, sections=sections):
                    text = f"# g\ns {quoted} {edges[0]}\n{quoted} t {edges[1]}\n{sections}"
                    self.assertEqual((self.paths("mfd-view | mfd-ilp | mfd-verify", text), self.err), (paths, ""))

    def test_a_start_that_looks_like_a_comment(self):
        for name, line in (("#x", '"#x"'), ("# x", '"# x"'), ("#x", '"#x",,'), ("@x", "@x")):
            text = f'# name = g\n3\ns "{name}" 5\n"{name}" t 7\nstarts\n{line}\n'
            self.assertEqual(self.outcomes("mfd-ilp", f'{text}{text}s\n"# name = h"\n2\nu v 1\n'),
                             ["optimal:2", "optimal:2", "optimal:1"])
            stored = self.text("mfd-ilp", text).replace(f'"{name}" "{name}"', f'"{name}"')  # as stored streams may have it
            self.assertEqual((self.outcomes("mfd-verify", stored), self.err), (["optimal:2"], ""))
        for flow in ("", " *", " NA", " 1 inf"):
            self.assertEqual(self.paths("mfd-ilp", f"3\ns @x{flow}\n@x t{flow}\n@remark t\nnodes\n@x 4\n"),
                             [(4, ["s", "@x", "t"])])
