"""mfd-safe --minimum and mfd-fit --bootstrap, and how the formats show them."""
from harness import GRAPH, ROOT, CliTest, graph_text, hard_graph, many_graphs, planted

# Two paths of weight 5 cross at m, and one of 9 passes by. The heavy one is certain.
CROSSING = "# crossing\n7\ns a 5\ns b 5\na m 5\nb m 5\nm x 5\nm y 5\nx t 5\ny t 5\ns m 9\nm t 9\n"
NODES = "nodes\n" + "".join(f"{name} * seq={bases} exon=c:{10 * at + 1}-{10 * at + 5}\n" for at, (name, bases) in enumerate(
    zip("sabmxyt", ["A", "CC", "GG", "T", "AC", "AG", "TT"])))


def spelled(lists):
    return sorted("".join(nodes) for nodes in lists)


class Minimum(CliTest):
    def test_what_every_minimum_has(self):
        result = self.result("mfd-safe --minimum | mfd-verify", CROSSING)
        self.assertEqual((result["status"], result["unique"]), ("optimal", False))
        self.assertEqual(spelled(result["minimum_safe_paths"]), ["mxt", "myt", "sam", "sbm", "smt"])
        self.assertEqual(spelled(path["nodes"] for key in ("paths", "second_paths") for path in result[key]),
                         ["samxt", "samyt", "sbmxt", "sbmyt", "smt", "smt"])
        result = self.result("mfd-safe --minimum", CROSSING + "subpaths\na m y\n")
        self.assertEqual((result["unique"], spelled(result["minimum_safe_paths"])), (True, ["samyt", "sbmxt", "smt"]))
        self.assertNotIn("second_paths", result)

    def test_nodes_and_extra_ends(self):
        result = self.result("mfd-safe --minimum", "a b\nb c\nnodes\na 2\nb 7\nc 7\nz 1\nstarts\nb\n")
        self.assertEqual((result["unique"], spelled(result["minimum_safe_paths"])), (True, ["abc", "z"]))

    def test_the_formats(self):
        self.write("s", self.text("mfd-safe --minimum", CROSSING + NODES))
        fasta = self.text("mfd-view s -f fasta").splitlines()
        self.assertEqual(sorted(fasta[1::2]), ["ACCT", "AGGT", "ATTT", "TACTT", "TAGTT"])
        self.assertRegex(fasta[fasta.index("ATTT") - 1], r"minimum_safe\d weight=9 share=0.473684 unique=no")
        self.assertEqual(self.text("mfd-view s -f gtf").count('unique "no"'), 5)
        kinds = [(row.split("\t")[3], row.split("\t")[9]) for row in self.text("mfd-view s -f table").splitlines()[1:]]
        self.assertEqual(kinds, [("path", "no")] * 3 + [("second", "no")] * 3 + [("minimum_safe", "no")] * 5)
        self.assertIn("unique\t0\nnot_unique\t1\nincomplete\t0\nminimum_safe_paths\t5\n", self.text("mfd-view s --summary"))
        self.assertRegex(self.text("mfd-view s -f dot | dot -Tsvg"), "(?s)is not unique.*s &#45;&gt; m &#45;&gt; t")

    def test_a_second_minimum_is_found_anew_for_other_paths(self):
        second = self.result("mfd-safe --minimum", CROSSING)["second_paths"]
        self.write("p", "# crossing\n" + "".join(f"{path['weight']} {' '.join(path['nodes'])}\n" for path in second))
        result = self.result("mfd-safe --minimum | mfd-verify --paths p | mfd-safe --minimum", CROSSING)
        self.assertEqual(result["paths"], second)
        self.assertNotEqual(result["second_paths"], second)

    def test_selection(self):
        stream = self.text("mfd-safe --minimum", CROSSING + "# one\n2\na b 1\n") + GRAPH
        for word, name in (("yes", "one"), ("no", "crossing"), ("unknown", "g")):
            self.assertEqual(self.result(f"mfd-view --unique {word}", stream)["name"], name)

    def test_threads_and_other_stages_change_nothing(self):
        graphs = many_graphs(60) + graph_text(planted(3, 12, 9, 12), "tangle") + "# parallel\n3\na b 1\na b 2\nb c 1 \nb c 2\n"
        stream = self.text("mfd-safe --minimum --strict -t1", graphs)
        self.assertEqual(self.text("mfd-safe --minimum -t4 | mfd-safe --minimum | mfd-ilp | mfd-verify", graphs), stream)
        self.assertEqual(self.err, "")
        self.assertNotIn("@minimum", self.text("mfd-ilp --weights 1,2,4", self.text("mfd-safe --minimum", CROSSING)))
        self.assertNotIn("@minimum", self.text("mfd-verify", stream.replace("@sure ", "@sure 0 ")))

    def test_the_time_limit(self):
        stream = self.text("mfd-safe --minimum --time-limit 0.05 --strict", hard_graph(), status=3)
        self.assertIn("time ran out", self.err)
        result = self.result("mfd-view", stream)
        self.assertTrue(result["incomplete"] and result["minimum_safe_so_far"])
        self.assertFalse({"unique", "minimum_safe_paths"} & set(result))

    def test_a_stored_record_is_resumed(self):
        stored = self.text(f"mfd-view {ROOT}/tests/samples/version-2.mfd --name begun")
        self.assertIn("@maybe", stored)
        resumed, fresh = (self.result(f"{first} mfd-safe --minimum", stored) for first in ("", "grep -v ^@ |"))
        for key in ("unique", "minimum_safe_paths"):
            self.assertEqual(resumed[key], fresh[key])

    def test_refusals(self):
        for command, graph, cause in [("mfd-view --cycles", "s a 1\na a 2\na t 1\n", "cycles"),
                                      ("mfd-ilp --weights 1,4", CROSSING, "given weights"),
                                      ("mfd-fit", "a b 5\nb c 6\n", "no exact flow")]:
            self.assertNotIn("unique", self.result(f"{command} | mfd-safe --minimum", graph, 1))
            self.assertIn(cause, self.err)


class Bootstrap(CliTest):
    def supports(self, command, graph):
        return {"".join(path["nodes"]): path["support"] for path in self.result(command + " | mfd-verify", graph)["paths"]}

    def test_ties_fall_at_random(self):
        exact = CROSSING.replace(" 5", " 500").replace(" 9", " 2000")
        unmeasured = "s a 300\ns b 903\na m *\nb m *\nm x *\nm y *\nx n *\ny n *\nn t 1200\n"
        for model in ("likelihood", "absolute", "path-error"):
            found = self.supports(f"mfd-fit --model {model} --bootstrap 100", exact)
            self.assertGreater(found.pop("smt"), 0.9, model)
            self.assertTrue(len(found) == 2 and all(0.25 < support < 0.75 for support in found.values()), (model, found))
        for model in ("likelihood", "cover"):
            found = self.supports(f"mfd-fit --model {model} --bootstrap 100", unmeasured)
            self.assertTrue(all(0.25 < support < 0.75 for support in found.values()), (model, found))

    def test_what_is_forced_is_certain(self):
        for model in ("likelihood", "path-error"):
            command = f"mfd-fit --model {model} --bootstrap 50"
            self.assertEqual(self.supports(command, "s a 100\nr a 100\na b 100\na c 100\nsubpaths\ns a c\n")["sac"], 1)
            self.assertEqual(self.supports(command, "s a 1000\na b 1000\n" * 2), {"sab": 1})

    def test_it_is_seeded_and_leaves_the_fit_alone(self):
        graphs = (ROOT / "examples/counts.graph").read_text() + CROSSING + "# loop\n3\ns a 50\na a 98\na t 51\n"
        stream = self.text("mfd-fit --cycles --bootstrap 30 -t1", graphs)
        self.assertEqual(self.text("mfd-fit --cycles --bootstrap 30 -t3 | mfd-fit --bootstrap 30 | mfd-fit", graphs), stream)
        self.assertNotEqual(self.text("mfd-fit --cycles --bootstrap 30 --seed 2", graphs), stream)
        self.assertEqual(self.text("mfd-view -f paths", stream), self.text("mfd-fit --cycles -f paths", graphs))
        self.assertGreater(self.results("mfd-view", stream)[2]["paths"][0]["support"], 0.7)

    def test_the_formats_and_selection(self):
        deep = CROSSING.replace(" 5", " 500").replace(" 9", " 3000")
        self.write("s", self.text("mfd-fit --bootstrap 20", deep + NODES + GRAPH))
        view = "mfd-view s --support 0.95"
        self.assertEqual(self.text(view + " -f fasta"), ">crossing.g0.path1 weight=3000 share=0.75 support=1 length=4\nATTT\n")
        self.assertEqual(self.text(view + " -f gtf").count('support "1"'), 1)
        self.assertEqual(self.text(view + " -f table | cut -f 9"), "support\n1\n")
        self.assertEqual(self.outcomes(view + " | mfd-verify"), ["fitted:3"])
        self.assertIn("0.9-1\t1\nbelow\t2\n", self.text(view + " --summary"))
        self.assertIn("support", self.text(view + " -f dot | dot -Tsvg"))

    def test_the_time_limit(self):
        result = self.result("mfd-fit --bootstrap 1000000 --time-limit 0.2", GRAPH)
        self.assertIn(f"from {result.get('refits', 0)} of 1000000 refits", self.err)
