"""What happens when the input, the output or CBC breaks."""
import gzip
import os
import select
import signal
import zlib
from pathlib import Path

from harness import BUILD, EDGES, GRAPH, ROOT, CliTest, graph_text, hard_graph, many_graphs, planted, wait_until


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def children_of(pid):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if stat.read_text().rpartition(")")[2].split()[1] == str(pid):
                found.append(int(stat.parent.name))
        except OSError:
            continue
    return found


class BrokenInput(CliTest):
    def test_a_cut_gzip_keeps_the_whole_graphs(self):
        graphs = many_graphs(200)
        whole, packed = self.results("mfd-ilp", graphs), gzip.compress(graphs.encode())
        for length in (12, 500, 2001, len(packed) - 3):
            results = self.results("mfd-ytov | mfd-ilp", packed[:length], status=1)
            headers = zlib.decompressobj(31).decompress(packed[:length]).count(b"#")
            self.assertEqual(results[:-1], whole[:max(headers - 1, 0)])
            self.assertEqual(results[-1]["status"], "invalid")
            self.assertIn("gzip", self.err)

    def test_a_corrupt_gzip_is_an_error(self):
        packed = gzip.compress(many_graphs(3).encode())
        for broken, whole in [(packed[:-8] + b"\1\2\3\4" + packed[-4:], 2), (packed + b"\x1f" + packed[2:], 2),
                              (packed + b"junk", 3)]:
            self.assertEqual([r["status"] for r in self.results("mfd-correct | mfd-ilp", broken, status=1)],
                             ["optimal"] * whole + ["invalid"])
            self.assertIn("gzip", self.err)

    def test_a_record_cut_anywhere_is_never_solved(self):
        record = self.text("mfd-greedy", GRAPH)
        for length in range(1, len(record) - 1):
            self.write(f"{length:03}.cut", record + record[:length])
        self.assertEqual(self.outcomes("mfd-correct *.cut | mfd-ilp", status=1),
                         ["optimal:3", "invalid:0"] * (len(record) - 2))

    def test_a_missing_file_costs_no_other_and_leaves_no_output(self):
        self.assertEqual(self.outcomes("mfd-ilp absent . -", GRAPH, status=1), ["optimal:3"])
        self.assertRegex(self.err, "absent: .*No such file.*\n.*directory")
        self.run_shell("mfd-ilp absent -o out", status=1)
        self.assertEqual(os.listdir(self.dir), [])


class BrokenOutput(CliTest):
    def test_a_full_disk_or_an_unwritable_output(self):
        for command, cause in [("mfd-ilp > /dev/full", "No space"), ("mfd-ilp -o /dev/full -z", "No space"),
                               ("mfd-ilp -o absent/out", "No such file"), ("mfd-ilp -o .", "directory"),
                               ("ulimit -f 1; mfd-ilp -o out", "too large")]:
            self.run_shell(command, many_graphs(50), status=1)
            self.assertIn(cause, self.err)
        self.assertEqual(os.listdir(self.dir), [])

    def test_a_closed_pipe_ends_even_a_long_search_silently(self):
        self.write("in", GRAPH + hard_graph())
        for ignore in ("", "trap '' PIPE;"):
            self.assertEqual(self.text(f"{ignore} mfd-ilp --time-limit 9999 in | head -1", status=141), "# g\n")
            self.assertEqual(self.err, "")

    def test_a_signal_leaves_the_old_file_and_no_child(self):
        self.write("in", many_graphs(1) + hard_graph())
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            self.write("out", "old")
            process = self.start("mfd-ilp", "in", "--engine", "cbc", "-o", "out",
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            children = wait_until(lambda: children_of(process.pid))
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            wait_until(lambda: not any(map(is_running, children)))
            self.assertEqual((self.dir / "out").read_text(), "old")

    def test_output_onto_an_input_a_pipe_a_link_or_null(self):
        self.write("in", GRAPH)
        for command in ("mfd-ilp in -o in", "ln -s in alias; mfd-ilp in -o alias", "mfd-ilp -o in <in", "mfd-ilp in >>in"):
            self.run_shell(command, status=2)
            self.assertEqual((self.dir / "in").read_text(), GRAPH)
        self.run_shell("cp in 0-g-k1.lp; mfd-ilp --model original --write-lp . 0-g-k1.lp", status=1)
        self.assertEqual((self.dir / "0-g-k1.lp").read_text(), GRAPH)
        solved = self.text("mfd-ilp in")
        self.assertEqual(self.text("mkfifo pipe; mfd-ilp in -o pipe & cat pipe; test -p pipe"), solved)
        self.assertEqual(self.text("ln -s real link; mfd-ilp in -o link; test -L link && cat real"), solved)
        self.assertEqual(self.text("mfd-ilp in -o /dev/null && test -c /dev/null"), "")

    def test_a_link_to_stdout_keeps_the_redirected_file(self):
        self.write("in", GRAPH)
        for name in ("link", "/dev/stdout", "/proc/self/fd/1", "/dev/fd/1"):
            written = self.text(f"ln -sf /dev/stdout link; {{ echo a; mfd-ilp in -o {name}; echo b; }} > log; cat log")
            self.assertEqual(written, "a\n" + self.text("mfd-ilp in") + "b\n", name)

    def test_closed_streams_leave_the_output_file_clean(self):
        self.write("in", GRAPH + "# bad\n2\ns t x\n")
        expected = self.text("mfd-ilp in", status=1)
        for closed in ("2>&-", "<&- >&- 2>&-"):
            self.assertEqual(self.text(f"mfd-ilp in -o out {closed}; cat out"), expected)
        self.run_shell("mfd-ilp >&-", GRAPH, status=1)
        self.assertIn("cannot write", self.err)


class SlowProducer(CliTest):
    def read_until(self, process, wanted, decode=bytes):
        received = b""
        while wanted not in received:
            self.assertTrue(select.select([process.stdout], [], [], 60)[0], received)
            received += decode(process.stdout.read(65536))

    def test_a_finished_record_does_not_wait(self):
        record = self.run_shell("mfd-ytov", GRAPH)
        for threads in ("1", "2"):
            for sent in (record, gzip.compress(record), (GRAPH + "# next\n7\n").encode()):
                process = self.start("mfd-ilp", "-t", threads)
                process.stdin.write(sent)
                self.read_until(process, b"@end")
        process = self.start("mfd-ilp", "-z")
        process.stdin.write(record)
        self.read_until(process, b"@end", zlib.decompressobj(31).decompress)

    def test_nor_does_it_wait_for_a_slow_graph_after_it(self):
        self.write("in", GRAPH + hard_graph())
        self.read_until(self.start("mfd-ilp", "in", "-t", "1", "--time-limit", "9999"), b"@end")


class BrokenCbc(CliTest):
    def test_the_best_verified_answer_stays_and_the_run_goes_on(self):
        wrong_values = 'read -r n _; echo optimal "$n" $(yes 1 | head -n "$n") end >&3'
        for script in ("kill -SEGV $$", "exec sleep 9999", "echo noise; echo noise >&2", "exec yes >&3", wrong_values,
                       "echo infeasible 0 >&3", "echo infeasible 0 end >&3; exit 1", "echo optimal 0 end >&3"):
            self.write("cbc", f"#!/bin/sh\n{script}\n").chmod(0o755)
            first, second = self.results("MFD_CBC=./cbc mfd-ilp --engine cbc --time-limit 0.5", GRAPH + "# b\n2\ns t 1\n")
            self.assertEqual((first["status"], first["lower_bound"], second["status"]), ("feasible", 2, "optimal"), script)
            self.assert_decomposes(EDGES, first)
            self.assertNotIn("noise", self.err)
        self.assertEqual(self.outcomes("MFD_CBC=absent mfd-ilp --weights 1,2,4", GRAPH), ["feasible:5"])
        self.assertIn("CBC failed", self.err)

    def test_the_helper_reads_the_requests_of_programs_linked_with_a_released_library(self):
        request = "1 0 0 9.5 0\n2 5 1 1\n"  # one integer from 2 to 5, to be made least
        reply = self.text(f"{BUILD}/libexec/mfd/mfd-cbc $$ 3>&1 >/dev/null | cat", request)  # it takes its parent's number
        self.assertRegex(reply, r"^optimal 1 2(\.0*)? end")

    def test_a_verdict_of_cbc_is_only_a_claim(self):
        self.write("cbc", "#!/bin/sh\necho infeasible 0 end >&3\n").chmod(0o755)
        self.assertEqual(self.outcomes("MFD_CBC=./cbc mfd-ilp --engine cbc", graph_text(planted(5))),
                         self.outcomes("mfd-ilp", graph_text(planted(5))))
        self.assertIn("CBC claims", self.result("MFD_CBC=./cbc mfd-ilp --weights 1,2,4", GRAPH)["reason"])
        # Time has to run out on an open claim, and not among the quick refutations, however slow the machine is.
        results = (self.result(f"MFD_CBC=./cbc mfd-ilp --engine cbc --time-limit {limit}", hard_graph()) for limit in (2, 8, 32))
        self.assertIn(("feasible", True), ((result["status"], "CBC claims" in result.get("reason", "")) for result in results))

    def test_a_stored_bound_that_cbc_alone_gave_is_proved_anew(self):
        stored = (ROOT / "tests/samples/version-1-wrong-bounds.mfd").read_text()
        for before in ("", "mfd-view | mfd-safe | mfd-antichain |"):
            self.assertEqual(self.outcomes(f"{before} mfd-ilp", stored), ["optimal:3", "optimal:4"])
        self.assertEqual(self.text("mfd-view", stored), stored)
        self.assertIn("CBC's word alone", self.err)
        proved = self.text("mfd-ilp", stored)
        self.assertEqual((self.text("MFD_CBC=absent mfd-ilp", proved), self.err), (proved, ""))
