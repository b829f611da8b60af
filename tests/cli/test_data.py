"""The real graphs and the sample files in ../shared, where that is present."""
import csv
import gzip
import unittest

from harness import SHARED, CliTest

DATA = SHARED / "data"


@unittest.skipUnless(DATA.is_dir(), "skipped: ../shared is absent")
class RealData(CliTest):
    def check(self, name, command, optimal):
        graphs = DATA / f"{name}.graph.gz"
        self.run_shell(f"<{graphs} {command} -f jsonl | python3 {SHARED}/check {graphs} --optimal {optimal} >&2")

    def test_known_optima(self):
        for name, count in [("salmon", 40870), ("mouse", 14079), ("pacbio", 15875), ("refsim-20", 100),
                            ("subpaths", 1020), ("subpaths-binding", 800), ("human-inexact", 200)]:
            self.check(name, "mfd-ilp --time-limit 30", count)
        self.check("salmon", "mfd-ytov | mfd-safe | mfd-greedy | mfd-antichain --longest | mfd-ilp", 40870)
        self.check("salmon-inexact", "mfd-ilp", 40870)
        self.check("cyclic", "mfd-ilp --cycles --time-limit 0.2", 2000)
        self.check("dense", "mfd-ilp --time-limit 0.01", 0)
        self.check("human", "mfd-greedy --method best", 0)

    def test_certificates(self):
        for name, limit, least in [("salmon", 30, 40870), ("mouse", 30, 14079), ("human", 30, 11725), ("pacbio", 30, 15875),
                                   ("refsim-20", 30, 100), ("subpaths", 30, 1020), ("subpaths-binding", 30, 800),
                                   ("human-inexact", 30, 200), ("cyclic", 0.2, 2000), ("dense", 0.01, 100)]:
            rows = self.text(f"mfd-ilp --certify --cycles --time-limit {limit} {DATA}/{name}.graph.gz | mfd-check")
            self.assertGreaterEqual(rows.count("\tcertified\n"), least, name)

    def test_the_engines_agree(self):
        for name in ("salmon", "mouse", "subpaths-binding", "human-inexact"):
            self.run_shell(f"mfd-ilp --time-limit 0.2 {DATA}/{name}.graph.gz | mfd-view --status optimal --paths 4-7 -o all")
            searched = [r for r in self.results("mfd-view all") if r["proof"] == "search"]
            sample = sorted(sorted(searched, key=lambda r: len(str(r["paths"])))[:5], key=lambda r: r["index"])
            indices = ",".join(str(r["index"]) for r in sample)
            by_cbc = self.results(f"mfd-view all --index {indices} | mfd-ilp --fresh --engine cbc --time-limit 5")
            self.assertIn("ilp", [r.get("proof") for r in by_cbc])
            for own, other in zip(sample, by_cbc):
                self.assertTrue(other["lower_bound"] <= own["lower_bound"] <= len(other["paths"]), own)

    def test_corrections(self):
        expected = [int(line.split()[1]) for line in (DATA / "pacbio-noisy.correction").read_text().splitlines()[1:]]
        self.assertEqual([r["correction"] for r in self.results(f"mfd-correct {DATA}/pacbio-noisy.graph.gz")], expected)

    def test_weights_on_nodes(self):
        self.assertEqual(self.outcomes(f"mfd-correct {DATA}/multitrans.72.ngraph | mfd-ilp"), ["optimal:6"])

    def test_forms(self):
        with open(SHARED / "forms/expected.tsv", newline="") as table:
            rows = list(csv.reader(table, delimiter="\t"))[1:]
        for name, status, outcomes, message in rows:
            for command in ("mfd-ilp {}", "mfd-ytov {} | mfd-safe | mfd-antichain | mfd-ilp"):
                found = self.outcomes(command.format(SHARED / "forms" / name), status=int(status))
                self.assertIn(outcomes, (" ".join(found), "*"), name)
                self.assertIn(message, self.err)

    def test_tables(self):
        with open(SHARED / "tables/expected.tsv", newline="") as table:
            rows = list(csv.reader(table, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
        for name, outcomes, message in rows:
            found = " ".join(self.outcomes(f"mfd-ilp < {SHARED}/tables/{name}", status=None))
            with self.subTest(name):
                if not found.startswith(outcomes.rstrip("*")):
                    self.assertTrue(message and message.lower() in self.err.lower(), self.err)
                    self.assertNotIn("optimal", found)

    def test_tables_are_read_alike_when_imported(self):
        solved = 0
        for table in sorted((SHARED / "tables").glob("*.txt")):
            plain, imported = ([(r["status"], r["paths"]) for r in self.results(f"{command} {table} | mfd-ilp", status=None)]
                               for command in ("mfd-view", "mfd-import --subpaths /dev/null"))
            self.assertEqual(imported, plain, table.name)
            solved += any(paths for _, paths in plain)
        self.assertGreaterEqual(solved, 12)

    def test_cases(self):
        self.run_shell(f"python3 {SHARED}/try-cases {SHARED}/cases >&2")

    def test_new_cases(self):
        self.run_shell(f"python3 {SHARED}/try-cases {SHARED}/new-cases >&2")

    def test_a_time_limit_leaves_an_answer(self):
        genome = gzip.decompress((DATA / "genome.graph.gz").read_bytes())
        for engine in ("auto", "cbc"):
            self.assertEqual(self.result(f"mfd-ilp --engine {engine} --time-limit 0.3", genome)["status"], "feasible")
