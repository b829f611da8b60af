"""The make rules and the recipes in examples/."""
import gzip
import os
import shutil

from harness import GRAPH, PLAIN_PATH, ROOT, BUILD, CliTest, many_graphs

EXAMPLES = ROOT / "examples"


class Make(CliTest):
    def setUp(self):
        super().setUp()
        self.write("Makefile", f"MFD_BIN = {BUILD}/bin\ninclude {ROOT}/Makefile.wrap\n"
                   "mine:\n\t@echo mine\nall test clean install run bench:\n\t@echo my $@\n")

    def test_it_takes_no_goal_and_no_common_name(self):
        self.assertEqual(self.text("make && make all test clean install run bench"),
                         "mine\nmy all\nmy test\nmy clean\nmy install\nmy run\nmy bench\n")
        self.assertEqual(self.err, "")

    def test_the_rules_in_parallel(self):
        for number in range(6):
            self.write(f"p{number}.graph", GRAPH)
            self.write(f"z{number}.graph.gz", gzip.compress(GRAPH.encode()))
        self.run_shell("make -j {p,z}{0..5}.{paths,mfd.gz} MFD_STAGES='mfd-ytov | mfd-safe'")
        self.assertEqual(self.text("cat *.paths"), self.text("mfd-ilp -f paths", GRAPH) * 12)
        self.assertEqual(self.text("gzip -dc *.mfd.gz"), self.text("mfd-ytov | mfd-safe | mfd-ilp", GRAPH) * 12)

    def test_a_failure_in_any_stage_leaves_no_target(self):
        self.write("good.graph", GRAPH)
        self.write("bad.graph", GRAPH + "3 6 2\n")
        for arguments in ("bad.paths", "bad.mfd.gz", "good.paths MFD_STAGES='false | mfd-safe'",
                          "good.paths MFD_STAGES='mfd-ytov --typo'", "good.paths MFD_FLAGS='--strict --weights pow2'"):
            self.run_shell(f"make {arguments}", status=2)
            self.assertEqual(sorted(os.listdir(self.dir)), ["Makefile", "bad.graph", "good.graph"], arguments)

    def test_a_leading_dash_and_cdpath(self):
        self.write("-d.graph", GRAPH)
        self.run_shell(f"ln -s {BUILD}/bin tools; CDPATH=. PATH={PLAIN_PATH} make MFD_BIN=tools -- -d.paths")
        self.run_shell("make MFD_STAGES=mfd-ytov -- -d.mfd.gz")
        self.assertEqual(self.text("cat ./-d.paths"), self.text("mfd-view -f paths ./-d.mfd.gz"))

    def test_the_example_makefile(self):
        shutil.copytree(EXAMPLES, self.dir / "copy")
        self.run_shell(f"make -C copy -j MFD={ROOT} MFD_BIN={BUILD}/bin")
        self.assertEqual(self.outcomes("mfd-verify copy/genes.graph copy/genes.paths"), ["optimal:2", "optimal:4"])
        self.assertEqual(self.outcomes("mfd-verify copy/subpaths.mfd.gz"), ["optimal:3"])
        self.assertEqual(self.text("cat copy/counts.fit.tsv"), self.text("mfd-fit -f table copy/counts.graph"))


class Batches(CliTest):
    def setUp(self):
        super().setUp()
        self.write("graphs", many_graphs(200))
        self.single = self.text("mfd-ilp graphs")

    def test_a_job_a_file_resumes(self):
        self.write("a b", GRAPH)
        command = f"HOME=$PWD {EXAMPLES}/parallel-files.sh log graphs 'a b' late"
        self.run_shell(command, status=1)
        self.assertEqual(self.text("gzip -dc graphs.mfd.gz && rm graphs.mfd.gz"), self.single)
        self.write("late", GRAPH)
        self.run_shell(command)
        self.assertEqual(sorted(path.name for path in self.dir.glob("*.gz")), ["a b.mfd.gz", "late.mfd.gz"])

    def test_one_stream_in_blocks(self):
        self.assertEqual(self.text(f"HOME=$PWD {EXAMPLES}/parallel-pipe.sh 5k < graphs"), self.single)

    def test_a_job_array(self):
        script = f"{EXAMPLES}/job-array.sh"
        self.assertEqual(self.text(f"for i in 1 2 3; do {script} task graphs $i 3; done; {script} join graphs 3"), self.single)
        self.run_shell(f"{script} join graphs 4", status=1)

    def test_a_job_array_over_indices_with_gaps(self):
        script = f"{EXAMPLES}/job-array.sh"
        self.run_shell("{ mfd-view graphs --index 1,2,5,8,9,30-40; mfd-view graphs --index 0-4; } > ./-some")
        self.assertEqual(self.text(f"for i in 1 2 3; do {script} task -some $i 3; done; {script} join -some 3"),
                         self.text("mfd-ilp ./-some"))
