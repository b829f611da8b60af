"""mfd-import, and the formats that it makes possible."""
import gzip
import itertools
import random
import re
import shutil
import unittest

from harness import GRAPH, ROOT, CliTest, many_graphs

SAMPLES = ROOT / "tests/samples"
ODD_NAMES = ["a b", "*x", "p+,q", 'say "hi";', "#1", "é", ">t", "nodes", "end-", "100%"]


def turned(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def gfa(*lines):
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def entries(fasta):
    """The keys of each header, with the sequence as `bases`."""
    blocks = [block.partition("\n") for block in ("\n" + fasta).split("\n>")[1:]]
    return [dict(re.findall(r" (\w+)=(\S+)", header), bases=bases.replace("\n", "")) for header, _, bases in blocks]


def strains(rng, count, length):
    ancestor = rng.choices("ACGT", k=length)
    return ["".join(rng.choice("ACGT") if 40 < at < length - 40 and rng.random() < 0.01 else base
                    for at, base in enumerate(ancestor)) for _ in range(count)]


def unitigs(depth_at, genomes, rng, k=21):
    """A de Bruijn graph as bcalm writes it, with each unitig on a strand of its own choice."""
    depths, before, after = {}, {}, {}
    for index, genome in enumerate(genomes):
        for at in range(len(genome) - k + 1):
            depths[genome[at:at + k]] = depths.get(genome[at:at + k], 0) + depth_at(index, at)
    for kmer in depths:
        before[kmer] = [base + kmer[:-1] for base in "ACGT" if base + kmer[:-1] in depths]
        after[kmer] = [kmer[1:] + base for base in "ACGT" if kmer[1:] + base in depths]
    runs = [[kmer] for kmer in depths if len(before[kmer]) != 1 or len(after[before[kmer][0]]) != 1]
    for run in runs:
        while len(after[run[-1]]) == 1 and len(before[after[run[-1]][0]]) == 1:
            run.append(after[run[-1]][0])
    signs = [rng.choice(["+-", "-+"]) for _ in runs]
    firsts, lasts = ({run[end]: index for index, run in enumerate(runs)} for end in (0, -1))
    text = ""
    for index, run in enumerate(runs):
        bases, total = run[0] + "".join(kmer[-1] for kmer in run[1:]), round(sum(map(depths.get, run)))
        links = [(0, firsts[kmer]) for kmer in after[run[-1]]] + [(1, lasts[kmer]) for kmer in before[run[0]]]
        text += f">{index} LN:i:{len(bases)} KC:i:{total} km:f:{total / len(run):.1f} "
        text += " ".join(f"L:{signs[index][side]}:{other}:{signs[other][side]}" for side, other in links)
        text += f"\n{bases if signs[index] == '+-' else turned(bases)}\n"
    return text


class Assemblies(CliTest):
    def assert_spells(self, found, genomes):
        self.assertEqual([min(entry["bases"], turned(entry["bases"])) for entry in found],
                         [min(genome, turned(genome)) for genome in genomes])

    def test_strains_come_back_base_for_base(self):
        for seed in range(3):
            rng = random.Random(seed)
            genomes = strains(rng, 3, 600)
            self.write("u.fa.gz", gzip.compress(unitigs(lambda index, _: [70, 20, 9][index], genomes, rng).encode()))
            for middle in ("", "| mfd-import", "-f gfa | mfd-import", "| mfd-ilp -f gfa | mfd-import --p-lines"):
                found = entries(self.text(f"mfd-import u.fa.gz {middle} | mfd-ilp --strict -f fasta"))
                self.assert_spells(found, genomes)
                self.assertEqual([entry["weight"] for entry in found], ["70", "20", "9"])

    def test_no_path_is_spent_on_drift(self):
        rng = random.Random(5)
        genomes = strains(rng, 2, 4000)
        text = unitigs(lambda index, at: [700, 200][index] * (0.4 + abs(at % 1600 - 800) / 800), genomes, rng)
        stream = self.text("mfd-import | mfd-fit", text)
        found = entries(self.text("mfd-verify -f fasta", stream))
        self.assert_spells(found, genomes)
        self.assertAlmostEqual(float(found[0]["share"]), 7 / 9, delta=0.01)
        self.assertEqual(self.text("mfd-fit", stream), stream)
        self.assertNotIn("@drift", self.text("mfd-fit --drift no", stream))
        self.run_shell("mfd-verify", re.sub(r"@drift \d+", "@drift 50", stream), status=1)
        self.assertIn("the paths have the error", self.err)

    def test_a_weight_is_the_mean_depth(self):
        for depths in [(100, 100, 300), (300, 20, 20), (50, 900, 100)]:
            lengths = (3000, 3000, 12000)
            text = gfa(*(f"S {at} * LN:i:{lengths[at]} DP:f:{depths[at]}" for at in range(3)), "L 0 + 1 + 20M", "L 1 + 2 + 20M")
            weight = sum(path["weight"] for path in self.result("mfd-import | mfd-fit", text)["paths"])
            self.assertAlmostEqual(weight / (sum(d * n for d, n in zip(depths, lengths)) / sum(lengths)), 1, delta=0.05)

    def test_a_tandem_repeat_keeps_its_copies(self):
        for copies, length, depth in itertools.product((2, 3, 6), (80, 400, 1500), (60, 3000)):
            for ending in (["L r + u + 30M"], [f"S v * LN:i:100 DP:f:{depth}", "L r + v + 30M"]):
                text = gfa(f"S u * LN:i:3000 DP:f:{depth}", f"S r * LN:i:{length} DP:f:{copies * depth}",
                           "L u + r + 30M", "L r + r + 30M", *ending)
                (path,) = self.result("mfd-import | mfd-fit", text)["paths"]
                self.assertEqual(path["nodes"].count("r"), copies, text)
                self.assertAlmostEqual(path["weight"] / depth, 1, delta=0.05)

    def test_all_tags_give_the_same_units(self):
        tags = ["DP:f:6", "dp:i:6", "km:f:6.0", "KC:i:42", "RC:i:60", "FC:i:60", "ka:f:6", "ll:f:6", "rd:i:6", "dc:f:6"]
        text = gfa(*(f"S {at} * LN:i:10 {tag} XX:i:2" for at, tag in enumerate(tags)),
                   *(f"L {at} + {at + 1} + 3M RC:i:99" for at in range(9)))
        for option, weight in (("", 6), ("--coverage-tag XX", 2)):
            self.assertEqual(self.result(f"mfd-import {option} | mfd-ilp", text)["paths"],
                             [{"weight": weight, "nodes": list("0123456789")}])
        self.run_shell("mfd-import --coverage-tag KC", text)
        self.assertIn("9 of its 10 segments have no coverage", self.err)

    def test_each_link_has_its_own_overlap(self):
        text = gfa("S a AACC DP:f:3", "S b GGTTC DP:f:2", "S c GGTT DP:f:1", "S z ACCTTTTT DP:f:3", "L b + a - 4M",
                   "L a + c - 0M", "L b - z + 3M", "L z - c + 1M1D1M", "S b2 A DP:f:1")
        found = entries(self.text("mfd-import | mfd-ilp -f fasta", text))
        self.assertEqual([entry["bases"] for entry in found], ["AACCCTTTTT", "AACCAACCTTTTT", "A"])

    def test_a_circle_is_opened_and_closed_again(self):
        ring = gfa("S a AACCG DP:f:5", "S b CGTTA DP:f:5", "S c TAGAA DP:f:5", "L a + b + 2M", "L b + c + 2M", "L c + a + 2M")
        (found,) = entries(self.text("mfd-import --open-at b | mfd-ilp -f fasta", ring))
        self.assertEqual((found["bases"], found["circular"], found["weight"]), ("CGTTAGAAC", "yes", "5"))
        self.assertIn('opened before segment "b"', self.err)
        self.assertEqual(self.text("mfd-import -f gfa", ring).count("\nL\t"), 3)
        self.assertIn("opened before segment", self.err)

    def test_a_genome_whose_ends_repeat_is_opened_there(self):
        rng = random.Random(2)
        genomes = [genome + genome[:200] for genome in strains(rng, 2, 3000)]
        for entry, genome in zip(entries(self.text("mfd-import | mfd-fit -f fasta", unitigs(
                lambda index, _: [300, 100][index], genomes, rng))), genomes, strict=True):
            middle = genome[260:-260]
            self.assertTrue(middle in entry["bases"] or turned(middle) in entry["bases"])

    def test_a_circle_is_not_opened_in_an_inner_repeat(self):
        unique = "S a AAAAAAAAAC DP:f:20"
        for lines, bases in [(("S r GGGGGT DP:f:60", "L a + r + 0M", "L r + r + 0M", "L r + a + 0M"),
                              "AAAAAAAAAC" + 3 * "GGGGGT"),
                             (("S r GT DP:f:40", "S b CCC DP:f:20", *(f"L {u} + {v} + 0M" for u, v in ("ar", "rb", "br", "ra"))),
                              "AAAAAAAAACGTCCCGT")]:
            found = entries(self.text("mfd-import | mfd-ilp -f fasta", gfa(unique, *lines)))
            self.assertEqual([entry["bases"] for entry in found], [bases])

    def test_a_count_for_each_kmer(self):
        self.assertEqual(self.result("mfd-import | mfd-ilp", ">0 LN:i:8 ab:Z:2 50 50 50\nACGTTGCA\n")["paths"][0]["weight"], 38)

    def test_so_has_gfa(self):
        for counts in ("2\t50\t50\t50", "2 50 50 50", "2,50,50,50", "2 50 50 50\tLN:i:8"):
            for option in ("", "--coverage-tag ab"):
                result = self.result(f"mfd-import {option} | mfd-ilp", f"S\tu\tACGTTGCA\tab:Z:{counts}\n")
                self.assertEqual((result["paths"][0]["weight"], self.err), (38, ""))
        self.run_shell("mfd-import", "S\tu\tACGTTGCA\tab:Z:2 many\n", 1)
        self.assertIn('tag ab has "many"', self.err)

    def test_free_text_in_a_header_of_gfa(self):
        lines = gfa("S u ACGT DP:f:4", "S v GG DP:f:4", "L u + v + 0M")
        for header in ("H # made by hand\n", "H\tsecond try\n", "H one\nH\tversion\t2\n"):
            self.assertEqual(entries(self.text("mfd-import | mfd-ilp -f fasta", header + lines))[0]["bases"], "ACGTGG")
            self.run_shell("mfd-ilp", header + lines, 1)
            self.assertIn("looks like a GFA file", self.err)
        self.assertEqual(self.outcomes("mfd-import | mfd-ilp", "H\tS\t5\nS\tT\t5\n"), ["optimal:1"])

    def test_other_cycles_stay(self):
        segments = ("S r CCC DP:f:10", "S x GG DP:f:5", "S t TTTT DP:f:5", "L r + x + 0M", "L x + r + 0M", "L r + t + 0M")
        for more, bases in (((), "CCCGGCCCTTTT"), (("S s AAAA DP:f:5", "L s + r + 0M"), "AAAACCCGGCCCTTTT")):
            self.assertEqual(entries(self.text("mfd-import | mfd-ilp -f fasta", gfa(*segments, *more)))[0]["bases"], bases)
            self.assertEqual(self.err, "")

    def test_p_lines(self):
        text = gfa(*(f"S {name} A DP:f:{2 if name == 'm' else 1}" for name in "abmxy"),
                   *(f"L {tail} + {head} + 0M" for tail, head in ("am", "bm", "mx", "my")))
        for end in "xy":
            paths = self.result("mfd-import --p-lines | mfd-ilp", text + gfa(f"P p {end}-,m-,a- *"))["paths"]
            self.assertIn(["a", "m", end], [path["nodes"] for path in paths])
        self.assertNotIn("subpaths", self.text("mfd-import", text + gfa("P p a+,m+,x+ *")))

    def test_a_fault_costs_its_own_component(self):
        for bad, cause in [("L a + q + 0M", '"q" is named, but never defined'),
                           ("S a A", "defined twice"), ("L a x a + 0M", "no strand"), ("L a + a + 9M", "longer than"),
                           ("L a + a + M", "CIGAR"), ("L a +", "cut short")]:
            text = gfa("S a ACG DP:f:2", "S g TT DP:f:3", bad)
            self.assertEqual(self.outcomes("mfd-import --p-lines | mfd-ilp", text, 1), ["invalid:0", "optimal:1"], bad)
            self.assertRegex(self.err, f'stdin:3: graph "stdin.0": .*{cause}')
        for bad, cause in [("S b AC LN:i:3", "length"), ("S b A1", "letters"), ("S b A DP:f:-1", "no coverage"),
                           ("S b * KC:i:4", "no length"), ("S b A DP:f:1e20", "limit"), ("junk", "no GFA line")]:
            self.assertEqual(self.outcomes("mfd-import | mfd-ilp", gfa("S g TT DP:f:3", bad), 1), ["optimal:1", "invalid:0"])
            self.assertRegex(self.err, f"stdin:2: .*{cause}")

    def test_files_that_cannot_be_used(self):
        whole = gzip.compress(unitigs(lambda *_: 1, strains(random.Random(1), 3, 3000), random.Random(1)).encode())
        for content, cause in [(whole[:-900], "cut short"), (gfa("H VN:Z:2.0"), "GFA 2"), (gfa("H VN:Z:1.0"), "no segments")]:
            self.assertEqual(self.text("mfd-import", content, 1), "")
            self.assertIn(cause, self.err)


class Tables(CliTest):
    def test_columns_by_title_and_by_number(self):
        rows = "note;n;b;a;id\nx;1,5;m;s;one\ny;4;t;s;two\nz;1,5;t;m;one\n"
        for command, text in [("--columns a,b,n --group-by id", rows), ("--columns 4,3,2 --group-by 5", rows),
                              ("--columns 4,3,2 --group-by 5", rows.partition("\n")[2]),
                              ("--columns A,B,N --group-by id", "A report\n\n#" + rows),
                              ("--group-by gene", "gene\tto\tfrom\tweight\none\tm\ts\t1.5\ntwo\tt\ts\t4\none\tt\tm\t1.5\n")]:
            self.assertEqual([(r["name"], r["paths"]) for r in self.results(f"mfd-import {command} | mfd-ilp", text)],
                             [("one", [{"weight": 1.5, "nodes": ["s", "m", "t"]}]),
                              ("two", [{"weight": 4, "nodes": ["s", "t"]}])])
        self.run_shell("mfd-import --columns a,b,reads", rows, 1)
        self.assertIn('has no column "reads"', self.err)

    def test_second_files(self):
        self.write("e.csv", "gene,u,v\n" + "".join(f"{gene},{u},{v}\n" for gene in "GH" for u, v in ("am", "bm", "mx", "my")))
        self.write("n.txt", "a 1\nb 1\nm 2 150\nx 1\ny 1\n")
        for subpaths in ("G a m x\nH a m y\n", 'gene,path,count\nG,a m x,2\nH,"a,m,y",7\nH,a m x,1\n'):
            self.write("s.txt", subpaths)
            found = self.results("mfd-import e.csv --group-by gene --node-weights n.txt --subpaths s.txt | mfd-ilp")
            self.assertEqual([[p["nodes"][2] for p in r["paths"] if p["nodes"][0] == "a"] for r in found], [["x"], ["y"]])
        self.write("s.txt", "G a m x\nH a m q\n")
        command = "mfd-import e.csv --group-by gene --node-weights n.txt --subpaths s.txt"
        self.assertEqual([line for line in self.text(command).splitlines() if line.endswith(" 1.0")], ["a m x 1.0", "a m 1.0"])
        self.assertRegex(self.err, 's.txt:2: graph "H": .*"q" is no node')
        self.run_shell(command + " -o n.txt", status=2)

    def test_a_bad_row_costs_its_own_graph(self):
        for bad, outcomes in [("B,s,t,-3", "invalid:0"), ("B,s,t,many", "invalid:0"), ("B,s", "invalid:0"),
                              ("B,s,t,1,5", "invalid:0"), (",s,t,1", "optimal:1 invalid:0")]:
            found = self.outcomes("mfd-import --group-by g | mfd-ilp", f"g,u,v,w\nA,s,t,1\nB,a,b,2\n{bad}\n", 1)
            self.assertEqual(" ".join(found), "optimal:1 " + outcomes)
            self.assertIn("mfd-import: stdin:4:", self.err)

    def test_separators_inside_names(self):
        for names in (["g;b;a;1", "5;c;;"], ["a,b,3", "c,"]):
            found = self.result("mfd-import --columns 1,2,3 | mfd-ilp | mfd-verify", "\t".join([*names, "5\n"]))
            self.assertEqual(found["paths"], [{"weight": 5, "nodes": names}])

    def test_no_row_is_taken_for_a_caption(self):
        rows = "A,e1,e2,31\nB,e1,e2,x\n"
        self.assertEqual(self.outcomes("mfd-import --group-by 1 --columns 2,3,4 | mfd-ilp", rows, 1), ["optimal:1", "invalid:0"])
        self.write("e", "a b 5\n")
        self.assertEqual(self.outcomes("mfd-import e --node-weights -", "a,5\nb,n/k\n", 1), ["invalid:0"])

    def test_second_files_as_programs_write_them(self):
        self.write("e", '"from" "to" "n_reads"\n"1" "a" "b" 5\n"2" "b" "c" 5\n')
        plain = self.text("mfd-import e --node-weights -", "a 5\nb 5\nc 5\n")
        self.assertIn("a b 5\n", plain)
        for nodes in (",reads\n", "# from featureCounts\nexon,cov_mean\n", "# sample one\n", "A report,,\n,,\nid,reads\n",
                      "#id,weight\n"):
            self.assertEqual(self.text("mfd-import e --node-weights -", nodes + "a,5\nb,5\nc,5\n"), plain, nodes)
        for subpaths in ("# one path per line\na b c\n", "path,count\n\"['a', 'b', 'c']\",3\n"):
            self.assertIn("a b c 1.0\n", self.text("mfd-import e --subpaths -", subpaths))
        self.run_shell("mfd-import e --subpaths -", "a-b-c\n")
        self.assertIn('"a-b-c" is no node', self.err)
        self.run_shell("mfd-import e --node-weights - -f gtf", "id,chr,start,end,mean\na,c,1,5,3\nb,c,8,9,3\nC,c,20,30,3\n", 1)
        for said in ('"C" has no edge', '"c" has no row', 'not read: "mean"', "node c has none"):
            self.assertIn(said, self.err)

    def test_graph_files_and_streams_pass(self):
        self.assertEqual(self.text("mfd-import", GRAPH), self.text("mfd-view", GRAPH))
        stream = self.text("mfd-correct | mfd-ilp", "a b 3\nb c 5\n")
        self.assertEqual(self.text("mfd-import", stream), stream)
        self.assertEqual(self.text("mfd-import --group-by gene", stream, 1), stream)

    def test_titles_decide_under_a_group(self):
        for titles, row in [("reads,donor,acceptor", "31,220,400"), ("acceptor,donor,n", "400,220,31"),
                            ("to,from,2023", "400,220,31"), ("weight,a,b", "31,220,400")]:
            self.assertEqual(self.result("mfd-import --group-by gene | mfd-ilp", f"gene,{titles}\nA,{row}\n")["paths"],
                             [{"weight": 31, "nodes": ["220", "400"]}])

    def test_a_group_hides_nothing(self):
        command = "mfd-import --group-by gene | mfd-ilp"
        rows = "gene,sample,from,to,reads\nA,x,s,t,1\nB,x,s,t,2\nA,y,s,t,3\n"
        self.assertEqual(self.outcomes(command, rows, 1), ["invalid:0", "optimal:1"])
        self.assertRegex(self.err, 'stdin:4: graph "A": .*"x" and "y" in column "sample"')
        self.assertIn("# not read: A,y,s,t,3", self.text(command, rows, 1))
        self.assertEqual([r["name"] for r in self.results(command, 'gene,u,v,w\n#1,s,t,4\n"#2",s,t,4\n')], ["#2"])
        self.assertIn('"#1,s,t,4" is read as a comment', self.err)
        self.assertEqual(self.outcomes(command, "gene\tu\tv\tw\nA\ts\tt\t1.200\nB\ts\tt\t2,5\n", 1), ["invalid:0", "optimal:1"])
        self.assertIn("thousands or decimals", self.err)

    def test_tables_as_r_pandas_and_excel_leave_them(self):
        for options, text in [("--columns 2,3,4", "\ts\ta\t10\t5\n\ta\tt\t10\t6\n"),
                              ("--columns 2,3,4", "x\ts\ta\t10\t5\n\ta\tt\t10\t6\n"),
                              ("--columns 2,3,4", "gene,left,right,24h\ng,s,a,10\ng,a,t,10\n"),
                              ("--columns 2,3,4", "0,1,2,3\ng,s,a,10\ng,a,t,10\n"),
                              ("--group-by 2", ",0,1,2,3\n0,g,s,a,10\n1,g,a,t,10\n"),
                              ("--group-by 4", "s,a,10,#1\na,t,10,#1\n"),
                              ("--group-by gene", "gene\tfrom\tto\treads\n3\tg\ts\ta\t10\n7\tg\ta\tt\t10\n"),
                              ("--group-by gene", "gene,n_reads,a,b\ng,10,s,a\ng,10,a,t\ng Total,20,,\n"),
                              ("--group-by gene", "gene,from,to,reads,group\ng,s,a,10,known\ng,a,t,10,novel\n"),
                              ("--columns from,to,reads", "from,to,reads\ns,a,10\na,t,10\nTotal reads 20\n"),
                              ("", "from,to,reads\ns,a,10\na,t,10\nTotal reads 20\n")]:
            self.assertEqual(self.result(f"mfd-import {options} | mfd-ilp", text)["paths"],
                             [{"weight": 10, "nodes": list("sat")}])
        for text, outcomes, said in [("gene,u,v,w\ng,s,t,1\nMade on day 24\n", ["optimal:1", "invalid:0"], "1 field"),
                                     ("gene,start,end,w\ng,1,2,5\nh,3,4,7\n", ["optimal:1"] * 2, ""),
                                     ("gene,u,v,strand\ng,s,t,1\n", [], "no weights"),
                                     ("gene,u,v,w\ng,s,t,1\n# brain\ng,s,t,2\n", ["optimal:2"], "several blocks")]:
            self.assertEqual(self.outcomes("mfd-import --group-by gene | mfd-ilp", text, None), outcomes)
            self.assertIn(said, self.err)

    def test_a_table_of_nodes_as_people_write_it(self):
        self.write("e", "from,to\na,b\n")
        for text in ('node,length,reads\n,bp,\na,"1,500",5\nb,9,5\nTotal,,10\n',
                     "Nodes,,Values\nnode,length,reads\na,1500,5\nb,9,5\n",
                     "\tnode\treads\tlength\n0\ta\t5\t1 500\n1\tb\t5\t9\n", "node;reads;length\na;5,0;1.500\nb;5;9\n",
                     "#exon\tlength\tmeandepth\na\t1500\t5\nb\t9\t5\n", '"coverage" "length"\n"a" 5 1500\n"b" 5 9\n'):
            self.assertIn("nodes\na 5 1500\nb 5 9\n", self.text("mfd-import e --node-weights -", text), text)

    def test_a_gap_stays_only_where_a_path_can_fill_it(self):
        self.write("e", "a b\nb c\nx c\n")
        self.write("n", "a 1\nb 1\nx 1\nc 2\n")
        stream = self.text("mfd-import e --node-weights n --subpaths - | mfd-ilp --strict", "a c\na x c\n")
        self.assertIn("subpaths\na c 1.0\nx c 1.0\n", stream)
        self.assertRegex(self.err, "stdin:2: .*a -> x is no edge")

    def test_isoquant(self):
        folder = self.dir / "run/gene"
        folder.mkdir(parents=True)
        (folder / "vertices.tsv").write_text(gfa(
            "vertex_id type chr start end weight", "0 intron c 20 29 9", "1 intron c 40 49 7", "2 intron c 40 59 2",
            "3 read_start c 5 5 9", "4 polya c 70 70 9", "5 source c * * *"))
        (folder / "edges.tsv").write_text(gfa("u v", "5 3", "3 0", "0 1", "0 2", "1 4", "2 4"))
        (folder / "read_subpaths.tsv").write_text(gfa("read_count is_fl status path path_simple missing_edges",
                                                      "7 1 ok 3-0-1-4 3,0,1,4 0", "2 0 ok 0-2 0,2 0", "1 0 ok 2 2 0",
                                                      "5 0 disconnected 1|2 1,2 1"))
        rows = [line.split("\t") for line in self.text("mfd-import run | mfd-ilp -f gtf").splitlines()]
        self.assertEqual([f"{row[3]}-{row[4]}{row[6]}" for row in rows],
                         "5-70+ 5-19+ 30-39+ 50-70+ 5-70+ 5-19+ 30-39+ 60-70+".split())
        self.assertEqual(rows[0][8], 'gene_id "gene.g0"; transcript_id "gene.g0.path1"; weight "7"; share "0.777778";')
        for options, count in (("", 2), ("--min-reads 3", 1), ("--full-length", 1)):
            self.assertEqual(self.text(f"mfd-import run/gene/ {options}").count(" 1.0\n"), count)
        for table, given in itertools.product(list(folder.iterdir()), ("run", "run/gene")):
            kept = table.read_text()
            self.run_shell(f"mfd-import {given} -o {table}", status=2)
            self.assertEqual(table.read_text(), kept)
        (self.dir / "run/broken").mkdir()
        shutil.copy(folder / "edges.tsv", self.dir / "run/broken")
        self.assertEqual(self.outcomes("mfd-import run | mfd-ilp", status=1), ["invalid:0", "optimal:2"])
        for given in (folder, *folder.iterdir(), SAMPLES / "assembly.gfa", SAMPLES / "unitigs.fa", SAMPLES / "graph.fastg"):
            self.run_shell(f"mfd-fit {given}", status=1)
            self.assertIn("mfd-import", self.err)


class Outputs(CliTest):
    def odd_genes(self):
        """Two graphs with the same names. Exons 0 and 1 touch, and all lie on the reverse strand."""
        names = ['"' + name.replace('"', '""') + '"' for name in ODD_NAMES]
        self.write("e.csv", "gene,from,to\n" + "".join(f"{g},{u},{v}\n" for g in names[2:4] for u, v in zip(names, names[1:])))
        self.write("n.csv", "node,chr,start,end,strand,weight,seq\n" + "".join(
            f"{name},{names[4]},{1000 - 50 * at},{1049 - 50 * at - 10 * (at > 1)},-,4,ACGT\n" for at, name in enumerate(names)))
        return "mfd-import e.csv --group-by gene --node-weights n.csv | mfd-fit"

    def test_names_stay_text(self):
        command = self.odd_genes()
        self.assertEqual([(e["weight"], e["bases"]) for e in entries(self.text(command + " -f fasta"))], [("4", "ACGT" * 10)] * 2)
        rows = [line.split("\t") for line in self.text(command + " -f gtf").splitlines()]
        self.assertEqual((len(rows), rows[9][:5], rows[9][6]), (20, ["%231", "mfd", "exon", "950", "1049"], "-"))
        self.assertIn('GTF cannot hold the chromosome "#1"', self.err)
        self.assertTrue(all(re.fullmatch(r'(\w+ "[^" ;]+"; ?)+', row[8]) for row in rows))
        self.assertEqual(self.outcomes(command + " -f gfa | mfd-import --p-lines | mfd-ilp"), ["optimal:1"] * 2)

    @unittest.skipUnless(all(map(shutil.which, ("gfapy-validate", "Bandage", "gffread"))),
                         "skipped: gfapy, Bandage or gffread is absent")
    def test_other_programs_accept_them(self):
        for command, counts in [(self.odd_genes(), ["20", "18"]), (f"mfd-import {SAMPLES}/assembly.gfa | mfd-fit", ["5", "5"])]:
            self.run_shell(f"{command} -f gfa > o.gfa && gfapy-validate o.gfa")
            self.assertEqual(self.text("QT_QPA_PLATFORM=offscreen Bandage info o.gfa --tsv").split("\t")[1:3], counts)
        self.assertEqual(self.text(self.odd_genes() + " -f gtf | gffread -E -T").count("\texon\t"), 18)
        self.assertNotRegex(self.err, "(?i)warning|error")

    def test_gtf_keeps_the_chromosome_and_the_strand(self):
        self.write("n", "node,chr,start,end,reads\na,S1#1#chr 5%,1,9,4\nb,S1#1#chr 5%,20,30,4\n")
        for options in ("", "--group-by gene"):
            for edges, strand in [("gene,from,to,strand\nG,a,b,-\n", "-"), ("gene,from,to\nG,a,b\n", ".")]:
                rows = self.text(f"mfd-import {options} --node-weights n | mfd-fit -f gtf", edges).splitlines()
                self.assertEqual({(row.split("\t")[0], row.split("\t")[6]) for row in rows}, {("S1#1#chr 5%", strand)})
                self.assertEqual("strand" in self.err, strand == ".")

    def test_records_of_two_runs_share_no_name(self):
        self.write("s", self.text("mfd-ilp", "a a_2\nnodes\na 4 seq=AC exon=c:1-2\na_2 4 seq=GT exon=c:3-4\n"))
        lines = [line.split("\t") for line in self.text("mfd-view s s s -f gfa").splitlines()]
        self.assertEqual(len({line[1] for line in lines if line[0] in "SP"}), 9)
        self.assertEqual([line[2] for line in lines if line[0] == "P"], ["a+,a_2+", "a_3+,a_2_2+", "a_4+,a_2_3+"])
        self.assertEqual(self.outcomes("mfd-view s s s -f gfa | mfd-import --p-lines | mfd-ilp"), ["optimal:1"] * 3)
        self.assertEqual(len(set(re.findall(r">\S+", self.text("mfd-view s s -f fasta")))), 2)
        self.assertEqual(len(set(re.findall(r'_id "\S+"', self.text("mfd-view s s -f gtf")))), 4)

    def test_what_is_lacking_is_refused_by_name(self):
        sound = self.text(f"mfd-import {ROOT}/examples/strains.gfa")
        self.assertEqual(len(entries(self.text("mfd-fit -f fasta", GRAPH + sound, 1))), 2)
        self.assertIn('graph "g": -f fasta needs sequences', self.err)
        self.assertEqual(self.text("mfd-fit -f gtf", sound, 1), "")
        self.assertIn('graph "strains": -f gtf needs coordinates', self.err)
        for tags, cause in [("exon=c:1-9\nb 1 exon=d:20-30", "two chromosomes"), ("exon=c:1-9\nb 1 intron=c:5-30", "overlaps"),
                            ("exon=c:9-1", "wrong tag")]:
            self.assertEqual(self.text("mfd-ilp -f gtf", f"a b\nnodes\na 1 {tags}\n", 1), "")
            self.assertIn(cause, self.err)

    def test_paths_of_the_reduced_graph_map_back(self):
        self.write("g", many_graphs(30) + "# odd\n3\nx y 0.5\nx y 1.5\ny z 2\nx z 0\n# nodes\na b\nnodes\na 2\nb 2\n")
        counts = [len(result["paths"]) for result in self.results("mfd-ilp g")]
        for written, read in (("", "--catfish"), ("--reduced", "--reduced")):
            self.run_shell(f"mfd-view g -f catfish {written} | mfd-ilp -f paths -o found")
            self.assertEqual([len(r["paths"]) for r in self.results(f"mfd-verify g --paths found {read} | mfd-verify")], counts)
        self.assertEqual(self.outcomes("sed '2s/^/1/' found | mfd-verify g --paths - --reduced", status=1)[0], "invalid:0")
