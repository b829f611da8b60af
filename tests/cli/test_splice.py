"""mfd-splice: which alignments count, what it finds out about them, and files that are at fault."""
import itertools
import os
import random
import re
import select
import socket
from collections import Counter

from alignments import HEADER, SKIPPING, WHOLE, chains_in, introns_of, molecules, pairs, sam, sam_line, shifted, transcripts_in
from harness import CliTest

ASSEMBLE = "mfd-splice -q | mfd-fit -f gtf"
GENE = pairs(WHOLE, 40) + pairs(SKIPPING, 20)
BOTH = sorted([("+", introns_of(WHOLE)), ("+", introns_of(SKIPPING))])
THREE_GENES = sam(GENE, pairs(shifted(WHOLE, 50_000), 30, "-"), pairs(WHOLE, 30, chromosome="two"))


def with_flag(lines, flag):
    return [re.sub(r"\t(\d+)", lambda old: f"\t{int(old[1]) | flag}", line, count=1) for line in lines]


def names_in(stream):
    return re.findall(r"^#.* name = (.*)", stream, re.MULTILINE)


def sections_of(record):
    """The edges, the nodes and the reads, each as rows of words."""
    parts = re.split(r"^(nodes|starts|ends|reads)\n", re.sub(r"(?m)^([#@].*|\d+)\n", "", record), flags=re.MULTILINE)
    sections = dict(zip(["edges", *parts[1::2]], parts[::2]))
    return [[line.split() for line in sections[name].splitlines()] for name in ("edges", "nodes", "reads")]


class Graphs(CliTest):
    def test_weights_and_reads_equal_a_count_base_by_base(self):
        lines = pairs(WHOLE, 60) + pairs(SKIPPING, 30) + pairs((WHOLE[0], (2001, 2250), *WHOLE[2:]), 30, seed=2)
        depth, junctions = Counter(), Counter()
        for cells in map(str.split, lines):
            base = int(cells[3])
            for length, kind in re.findall(r"(\d+)(\D)", cells[5]):
                (depth.update(range(base, base + int(length))) if kind == "M" else
                 junctions.update([(base - 1, base + int(length))]))
                base += int(length)
        edges, nodes, reads = sections_of(self.text("mfd-splice -q", sam(lines)))
        spans = {node[0]: tuple(map(int, re.findall(r"\d+", node[3]))) for node in nodes}
        self.assertEqual([base for first, last in spans.values() for base in range(first, last + 1)], sorted(depth))
        for name, weight, length, *_ in nodes:
            bases = range(spans[name][0], spans[name][1] + 1)
            self.assertEqual(int(length), len(bases))
            self.assertAlmostEqual(float(weight), sum(depth[base] for base in bases) / len(bases), delta=0.0051)
        links = {(spans[tail][1], spans[head][0]): int(count) for tail, head, count in edges}
        self.assertEqual({link: count for link, count in links.items() if link[1] > link[0] + 1}, dict(junctions))
        self.assertEqual(sum(int(row[0]) for row in reads), len(lines) // 2)
        self.assertTrue(any("..." in row for row in reads))

    def test_any_alignments_give_sound_records(self):
        for seed in range(12):
            rng, lines = random.Random(seed), []
            for number in range(300):
                steps = (rng.choice(["%dM" % rng.choice([1, 5, 30, 60])] * 4 + ["%dN" % rng.choice([0, 3, 40, 45, 90])] * 3 +
                                    ["2I", "3D", "1P", "7=", "1X"]) for _ in range(rng.randint(1, 8)))
                first = rng.randrange(1, 3000, 15)
                lines.append(f"r{number % 150}\t{rng.choice([0, 16, 99, 147])}\tone\t{first}\t9\t{''.join(steps)}\t=\t"
                             f"{max(first + rng.choice([-15, 0, 15]), 1)}\t0\t*\t*\tXS:A:{rng.choice('++-?')}\n")
            command = f"mfd-splice -q --reads {rng.choice(['short', 'long'])} | mfd-fit | mfd-verify"
            self.assertEqual({result["status"] for result in self.results(command, sam(lines * (1 + seed % 3)))}, {"fitted"})

    def test_a_gene_of_one_exon_counts_unless_it_is_thin_or_lost_in_an_intron(self):
        lone, thin, inside = ((20_001, 21_000),), ((30_001, 31_000),), ((41_501, 42_300),)
        host = ((40_001, 40_400), (44_001, 44_600))
        text = sam(pairs(lone, 20), pairs(thin, 2), pairs(host, 100), pairs(inside, 8))
        single, spliced = transcripts_in(self.text(ASSEMBLE, text))
        self.assertEqual((single["strand"], len(single["exons"]), introns_of(spliced["exons"])), (".", 1, introns_of(host)))
        self.assertLess(abs(single["exons"][0][0] - 20_001) + abs(single["exons"][0][1] - 21_000), 60)
        self.assertAlmostEqual(float(single["cov"]), 20, delta=2)

    def test_genes_on_both_strands_at_one_place_stay_apart(self):
        other = ((4401, 5000), (6001, 6400))
        self.assertEqual(chains_in(self.text(ASSEMBLE, sam(GENE, pairs(other, 40, "-")))), [*BOTH, ("-", introns_of(other))])

    def test_deep_genes_stay_apart_across_a_short_gap(self):
        next_one = shifted(WHOLE, 3650)
        self.assertEqual(chains_in(self.text(ASSEMBLE, sam(pairs(WHOLE, 100), pairs(next_one, 100)))),
                         [("+", introns_of(WHOLE)), ("+", introns_of(next_one))])

    def test_misplaced_junctions_and_missed_tiny_exons_are_mended(self):
        tiny = (WHOLE[0], (2001, 2025), *WHOLE[2:])
        wobbling = (WHOLE[0], (2001, 2025), (3005, 3120), WHOLE[3])
        text = sam(molecules(tiny, 60), molecules(wobbling, 6), molecules(SKIPPING, 20))
        (only,) = transcripts_in(self.text(ASSEMBLE, text))
        self.assertEqual(introns_of(only["exons"]), introns_of(tiny))
        self.assertAlmostEqual(float(only["cov"]), 86, delta=2)

    def test_close_junctions_that_are_both_common_stay(self):
        other = (*WHOLE[:2], (3004, 3120), WHOLE[3])
        for lines in (molecules(WHOLE, 60) + molecules(other, 30), pairs(WHOLE, 100) + pairs(other, 20, seed=2)):
            self.assertEqual(chains_in(self.text(ASSEMBLE, sam(lines))), [("+", introns_of(WHOLE)), ("+", introns_of(other))])

    def splice_copies(self, lines, times):
        repeat = f"awk '/^@/ {{ print; next }} {{ for (i = 0; i < {times}; i++) print i \".\" $0 }}'"
        return self.text(f"{repeat} | mfd-splice -q", sam(lines))

    def test_a_crowd_of_reads_all_find_their_mates(self):
        pair = [sam_line("r", 99, [(101, 200)], mate=181), sam_line("r", 147, [(181, 240), (501, 540)], mate=101, tags="XS:A:+")]
        self.assertEqual(sections_of(self.splice_copies(pair, 70_000))[2], [["70000", "e1", "e2"]])

    def test_a_crowd_of_long_reads_is_corrected_as_it_comes(self):
        lines = molecules(WHOLE, 30) + molecules((*WHOLE[:2], (3004, 3120), WHOLE[3]), 2) + molecules(SKIPPING, 8)
        found = transcripts_in(self.text("mfd-fit -f gtf", self.splice_copies(lines, 2000)))
        self.assertEqual([introns_of(transcript["exons"]) for transcript in found], [introns_of(WHOLE), introns_of(SKIPPING)])
        self.assertAlmostEqual(sum(float(transcript["cov"]) for transcript in found), 80_000, delta=80)

    def test_a_deep_locus_keeps_its_counts(self):
        few, times = pairs(WHOLE, 60) + pairs(SKIPPING, 20), 120
        deep = self.splice_copies(few, times)
        edges, _, reads = sections_of(deep)
        self.assertEqual(sum(int(row[0]) for row in reads), times * len(few) // 2)
        self.assertIn(times * sum("1600N" in line for line in few), [int(edge[2]) for edge in edges])
        self.assertEqual(chains_in(self.text("mfd-fit -f gtf", deep)), BOTH)

    def test_the_other_stages_take_the_records(self):
        self.write("in.sam", THREE_GENES)
        stream = self.text("mfd-splice -q in.sam")
        self.assertEqual({result["status"] for result in self.results("mfd-correct | mfd-ytov | mfd-ilp", stream)}, {"optimal"})
        self.assertEqual(self.text("mfd-verify | mfd-import", stream), stream)
        self.assertEqual(self.text("mfd-fit | mfd-view -f dot | dot -Tsvg", stream).count("</svg>"), 3)
        self.assertEqual(names_in(self.text("mfd-splice -q --shard 2/3 in.sam")), names_in(stream)[1:2])
        self.assertEqual(self.text("HOME=$PWD parallel -k --pipe -N1 --recstart '#' --recend '\\n' mfd-fit -f gtf", stream),
                         self.text("mfd-fit -f gtf", stream))


class Alignments(CliTest):
    def test_secondary_supplementary_failed_unaligned_and_duplicate_reads_are_left_out(self):
        plain, extra = self.text("mfd-splice -q", sam(GENE)), pairs((WHOLE[0], WHOLE[3]), 50)
        for flag in (0x100, 0x800, 0x200, 0x4, 0x400):
            self.assertEqual(self.text("mfd-splice -q", sam(GENE, with_flag(extra, flag))), plain)
        self.assertEqual(self.text("mfd-splice -q --keep-duplicates", sam(GENE, with_flag(extra, 0x400))),
                         self.text("mfd-splice -q", sam(GENE, extra)))

    def test_the_summary_counts_them_by_reason(self):
        extra = [with_flag(GENE[:count], flag) for count, flag in enumerate((0x4, 0x100, 0x800, 0x200, 0x400), 1)]
        self.run_shell("mfd-splice", sam(GENE, *extra))
        self.assertIn("left out: 1 unaligned, 2 secondary, 3 supplementary, 4 failed quality control, 5 duplicates\n", self.err)
        self.run_shell("mfd-splice -q", sam(GENE, *extra))
        self.assertEqual(self.err, "")
        self.run_shell("mfd-splice -q", sam(GENE, with_flag(GENE * 2, 0x400)))
        self.assertIn(f"left out: {2 * len(GENE)}; to use them, give --keep-duplicates", self.err)
        self.run_shell("mfd-splice -q", sam(with_flag(GENE, 0x100)))
        self.assertIn(f"left out: {len(GENE)} secondary", self.err)

    def test_no_exon_runs_past_the_end_of_its_chromosome(self):
        for length, exons in ((4500, [*WHOLE[1:3], (4001, 4500)]), (3500, [*WHOLE[1:3]])):
            text = sam(molecules(WHOLE, 9), molecules(((5001, 6000),), 5)).replace("9000000", str(length))
            (found,) = transcripts_in(self.text(ASSEMBLE, text))
            self.assertEqual(found["exons"][1:], exons)
            self.assertIn("past the end of their chromosome, and count only up to it: 14;", self.err)

    def test_all_operations_of_a_cigar(self):
        def respelled(match):
            return f"3=1X2I2D{int(match[1]) - 6}M" if int(match[1]) > 40 else match[0]
        lines = molecules(WHOLE, 9)
        spelled = [re.sub(r"\t60\t(\S+)", lambda cigar: "\t60\t5H4S" + re.sub(r"(\d+)M", respelled, cigar[1]) + "9S", line)
                   for line in lines]
        self.assertEqual(self.text("mfd-splice -q", sam(spelled)), self.text("mfd-splice -q", sam(lines)))

    def test_the_strand_tags_of_each_aligner(self):
        for tags, flag, strand in [("XS:A:-", 0, "-"), ("XS:A:-", 16, "-"), ("TS:A:+", 16, "+"), ("ts:A:+", 16, "-"),
                                   ("XS:i:45 ts:A:-", 16, "+"), ("ts:A:-", 0, "-"), ("jM:B:c,0,22,0", 0, "-"),
                                   ("jM:B:c,1,1,3", 16, "+"), ("ts:i:10 ts:A:+", 16, "-"), ("XS:i:4 XS:Z:x XS:A:-", 0, "-"),
                                   ("TS:A:+ ts:A:+", 16, "-"), ("TS:A:- ts:A:+", 0, "+"), ("ts:i:10 TS:A:+", 16, "-"),
                                   ("tp:A:P TS:A:+", 16, "-")]:
            self.assertEqual(chains_in(self.text(ASSEMBLE, sam(molecules(WHOLE, 9, tags, flag)))), [(strand, introns_of(WHOLE))])

    def test_without_tags_the_library_or_a_warning_gives_the_strand(self):
        text = sam(pairs(WHOLE, 30, first_on="-", tags=""))
        self.assertEqual(chains_in(self.text(ASSEMBLE, text)), [(".", introns_of(WHOLE))])
        self.assertIn("--stranded", self.err)
        for kind, strand in (("forward", "-"), ("reverse", "+")):
            self.assertEqual(chains_in(self.text(f"mfd-splice -q --stranded {kind} | mfd-fit -f gtf", text)),
                             [(strand, introns_of(WHOLE))])
            self.assertEqual(self.err, "")

    def test_tags_on_unspliced_reads_part_genes_that_overlap(self):
        genes = {"+": ((1001, 2500),), "-": ((2001, 3500),)}
        text = sam(*([line[:-1] + f"\tXS:A:{strand}\n" for line in pairs(exons, 30)] for strand, exons in genes.items()))
        found = transcripts_in(self.text(ASSEMBLE, text))
        self.assertEqual([transcript["strand"] for transcript in found], ["+", "-"])
        for transcript in found:
            self.assertAlmostEqual(sum(transcript["exons"][0]), sum(genes[transcript["strand"]][0]), delta=40)

    def test_tags_on_unspliced_reads_overrule_and_contradict_a_wrong_option(self):
        text = sam([line[:-1] + "\tXS:A:-\n" for line in pairs(((1001, 2500),), 30, first_on="+")])
        (found,) = transcripts_in(self.text("mfd-splice -q --stranded forward | mfd-fit -f gtf", text))
        self.assertEqual(found["strand"], "-")
        self.assertIn("contradict --stranded", self.err)

    def test_untagged_introns_take_the_strand_of_their_gene(self):
        exons = tuple((1001 + 1000 * at, 1300 + 1000 * at) for at in range(6))
        for tagged in (0, 2, 4):
            lines = [line if 0 < int(line.split()[3]) - 1000 * (tagged + 1) <= 300 else line.replace("\tXS:A:-", "")
                     for line in pairs(exons, 30, "-")]
            self.assertEqual(chains_in(self.text(ASSEMBLE, sam(lines))), [("-", introns_of(exons))])

    def test_options_that_the_reads_contradict_get_a_warning(self):
        for first_on, given, is_wrong in [("-", "forward", True), ("+", "reverse", True), (None, "reverse", True),
                                          ("+", "no", True), ("+", "forward", False), (None, "no", False)]:
            self.run_shell(f"mfd-splice -q --stranded {given}", sam(pairs(WHOLE, 40, first_on=first_on)))
            self.assertEqual("contradict --stranded" in self.err, is_wrong, (first_on, given))
        self.run_shell("mfd-splice -q --reads long", sam(GENE))
        self.assertIn("contradict --reads, as they look short", self.err)

    def test_mates_are_joined_whatever_numbers_their_names_hold(self):
        plain = self.text("mfd-splice -q", sam(GENE))
        for form in (".%d", "/%d", "_R%d", ".%d_ACGT", " %d:N:0"):
            lines = [line.replace("\t", form % (1 if int(line.split()[1]) & 0x40 else 2) + "\t", 1) for line in GENE]
            self.assertEqual((self.text("mfd-splice -q", sam(lines)), self.err), (plain, ""))
        self.run_shell("mfd-splice -q", sam(f"{number}{line}" for number, line in enumerate(GENE, 3000) if number % 10 > 2))
        self.assertRegex(self.err, r"the mates of \d+ of the \d+ reads were not found")

    def test_mates_that_face_each_other_need_no_proper_flag(self):
        unflagged = [re.sub(r"\t(\d+)", lambda old: f"\t{int(old[1]) & ~2}", line, count=1) for line in GENE]
        self.assertEqual(self.text("mfd-splice -q", sam(unflagged)), self.text("mfd-splice -q", sam(GENE)))
        for flags, reads in [((97, 145), 1), ((81, 161), 2), ((65, 129), 2)]:
            pair = [sam_line("odd", flags[0], [(1101, 1175)], mate=4101), sam_line("odd", flags[1], [(4101, 4175)], mate=1101)]
            counts = [int(row[0]) for row in sections_of(self.text("mfd-splice -q", sam(GENE, pair)))[2]]
            self.assertEqual(sum(counts), len(GENE) // 2 + reads)

    def test_one_read_with_other_alignments_makes_no_junction(self):
        for hits, count, is_kept in ((1, 1, True), (3, 1, False), (3, 2, True)):
            odd = [sam_line(f"odd{n}", 0, [(1361, 1400), (4001, 4035)], tags=f"XS:A:+ NH:i:{hits}") for n in range(count)]
            edges, nodes, _ = sections_of(self.text("mfd-splice -q", sam(pairs(WHOLE, 15), odd)))
            self.assertEqual(len(edges) == len(nodes), is_kept)

    def test_mates_on_other_chromosomes_and_missing_ones_count_alone(self):
        lefts = [line for line in pairs(WHOLE, 40) if line.split()[1] in ("99", "163")]
        for lines in (lefts, [line.replace("\t=\t", "\ttwo\t") for line in lefts]):
            _, _, reads = sections_of(self.text("mfd-splice -q", sam(lines)))
            self.assertEqual(sum(int(row[0]) for row in reads), len(lefts))

    def test_it_warns_of_mixed_reads_and_of_loci_before_the_strand_was_known(self):
        self.run_shell("mfd-splice -q", sam(pairs(WHOLE, 20), molecules(WHOLE, 20)))
        self.assertIn("short and long reads are mixed", self.err)
        self.run_shell("mfd-splice", sam(pairs(((101, 900),), 20, first_on="+"), pairs(shifted(WHOLE, 900), 40, first_on="+")))
        self.assertRegex(self.err, "without a strand.*: 1; give --stranded")

    def test_it_says_what_the_library_is(self):
        lone = pairs(((20_001, 21_000),), 20, first_on="+")
        for options, first_on, found, strand in [("", None, "; unstranded", "."), ("", "+", "; stranded, forward", "+"),
                                                 ("", "-", "; stranded, reverse", "-"), ("--stranded no", "-", "; unstr", ".")]:
            gtf = self.text(f"mfd-splice {options} | mfd-fit -f gtf", sam(pairs(WHOLE, 40, first_on=first_on), lone))
            self.assertIn("short reads of 75 bases, paired, from fragments of 200" + found, self.err)
            self.assertEqual(chains_in(gtf), sorted([("+", introns_of(WHOLE)), (strand, ())]))
        for options, lines, kind in (("", molecules(WHOLE, 9), "long"), ("--reads short", molecules(WHOLE, 9), "short")):
            self.assertTrue(self.text(f"mfd-splice {options}", sam(lines)).startswith(f"# library={kind} "))
            self.assertIn(f"9 {kind} reads", self.err)


class Files(CliTest):
    def setUp(self):
        super().setUp()
        self.write("in.sam", THREE_GENES)
        self.stream = self.text("mfd-splice -q in.sam")
        self.run_shell("samtools view --no-PG -b in.sam -o in.bam")

    def test_formats_pipes_and_merging_give_the_same_bytes(self):
        self.run_shell("samtools view -C --output-fmt-option no_ref=1 in.sam -o in.cram; gzip -k in.sam;"
                       "samtools view -b -s 1.5 in.bam -o a.bam -U b.bam")
        for command in ("in.bam", "in.cram", "in.sam.gz", "< in.cram", "<(cat in.bam)", "a.bam b.bam", "b.bam - < a.bam"):
            self.assertEqual(self.text(f"mfd-splice -q {command}"), self.stream, command)

    def test_files_may_lack_some_chromosomes_of_the_others(self):
        self.write("second.sam", "@SQ\tSN:two\tLN:9000000\n" + "".join(re.findall(r".*\ttwo\t.*\n", THREE_GENES)))
        self.write("first.sam", re.sub(r".*\ttwo\t.*\n", "", THREE_GENES))
        self.assertEqual(self.text("mfd-splice -q second.sam first.sam"), self.stream)

    def test_headers_that_are_subsets_of_one_order_are_merged(self):
        for name in ("abd", "acd", "bc", "cb"):
            self.write(name, "".join(f"@SQ\tSN:{letter}\tLN:9000\n" for letter in name) +
                       "".join(sam_line("r", 0, WHOLE, letter, tags="XS:A:+") for letter in name))
        for files in itertools.permutations(("abd", "acd", "bc")):
            stream = self.text("mfd-splice -q " + " ".join(files))
            self.assertEqual([name[0] for name in names_in(stream)], list("abcd"))
            self.assertEqual(re.findall(r"(?m)^(\d+) e1 e2 e3 e4$", stream), ["2"] * 4)
        self.run_shell("mfd-splice abd bc cb", status=1)
        self.assertIn("another order", self.err)

    def test_an_index_that_is_older_than_its_file_is_not_used(self):
        self.run_shell("grep -v '\ttwo\t' in.sam | samtools view -b -o old.bam; samtools index old.bam; cp in.bam new.bam;"
                       "samtools index new.bam; cp old.bam.bai in.bam.bai; touch -d '1 minute ago' in.bam.bai")
        for region in ("two", "one:40,000-60,000", "one:2100-3050"):
            right = self.text(f"mfd-splice -q --region {region} new.bam")
            self.assertEqual((len(names_in(right)), self.err), (1, ""))
            self.assertEqual(self.text(f"mfd-splice -q --region {region} in.bam"), right)
            self.assertIn("in.bam: its index is older", self.err)
        for index, file in (("old", "new"), ("new", "old")):  # whatever their times say
            self.run_shell(f"cp {file}.bam copy.bam; cp {index}.bam.bai copy.bam.bai; mfd-splice -q --region one copy.bam")
            self.assertIn("copy.bam: its index is older than it, or of other reads", self.err)
        self.run_shell("samtools view -b --write-index -o in.bam in.sam; mfd-splice -q --region two in.bam")
        self.assertEqual(self.err, "")

    def test_a_file_that_is_given_twice_gets_a_warning(self):
        self.run_shell("mfd-splice -q in.bam ./in.bam")
        self.assertIn("./in.bam: is given twice", self.err)

    def test_a_long_intron_does_not_hold_back_the_loci_before_a_cut(self):
        text = sam(molecules(((101, 400), (90_001, 90_600)), 3), molecules(WHOLE, 9), molecules(shifted(WHOLE, 9000), 9))
        self.assertEqual(names_in(self.text("mfd-splice -q", text + "cut\t0\n", 1)), ["one:1002-4600:+", "the rest"])

    def test_a_region(self):
        self.run_shell("mfd-splice --region two in.bam", status=1)
        self.assertIn("samtools index", self.err)
        self.run_shell("samtools view -C --output-fmt-option no_ref=1 in.sam -o c.cram; cp in.bam s.bam;"
                       "samtools index in.bam; samtools index c.cram; samtools index -c s.bam")
        for file in ("in.bam", "c.cram", "s.bam"):
            self.assertEqual(names_in(self.text(f"mfd-splice -q --region one:40,000-60,000 {file}")), names_in(self.stream)[1:2])
        for file, index in (("in.bam", "in.bam.bai"), ("c.cram", "./c.cram.crai"), ("s.bam", "s.bam.csi")):
            self.run_shell(f"mfd-splice --region two {file} -o {index}", status=2)
            self.assertIn("both input and output", self.err)
        self.assertEqual(self.text("mfd-splice --region two:80000-90000 in.bam"), "")
        self.assertIn("no aligned read", self.err)
        self.run_shell("mfd-splice --region chr1 in.bam", status=1)
        self.assertIn('such as "one"', self.err)

    def test_a_locus_is_written_while_the_input_is_still_open(self):
        process = self.start("mfd-splice", "-q")
        process.stdin.write(THREE_GENES[:THREE_GENES.index("\ttwo\t")].encode())
        self.assertTrue(select.select([process.stdout], [], [], 60)[0])
        self.assertEqual(process.stdout.readline().decode(), self.stream.splitlines(keepends=True)[0])

    def test_unsorted_input_is_named_and_the_loci_before_it_are_written(self):
        for chromosome, follows in (("two", r"follows two:\d+"), ("one", "follows those on two")):
            stream = self.text("mfd-splice -q", THREE_GENES + sam_line("late", 0, [(5, 80)], chromosome), 1)
            self.assertRegex(self.err, f'"late" at {chromosome}:5 {follows}.*samtools sort')
            self.assertTrue(stream.startswith(self.stream))
            self.assertEqual([result["status"] for result in self.results("mfd-fit", stream, 1)], ["fitted"] * 3 + ["invalid"])

    def test_a_cut_is_named_and_the_whole_loci_before_it_are_written(self):
        self.run_shell("samtools view -C --output-fmt-option no_ref=1 in.sam -o in.cram")
        # 28 and 38 bytes are the marks at the end.
        for command in ("head -c -28 in.bam", "head -c -90 in.bam", "head -c -38 in.cram", "head -c -12 in.sam"):
            stream = self.text(f"{command} | mfd-splice -q", status=1)
            self.assertRegex(self.err, r"stdin:\d+: .*cut short or damaged after \w+:\d+")
            self.assertTrue(self.stream.startswith(stream[:stream.rindex("# ")]))
            self.assertIn(len(names_in(stream)), (2, 3), command)

    def test_other_files_are_refused_by_name(self):
        body = THREE_GENES.removeprefix(HEADER)
        self.write("turned.sam", "@SQ\tSN:two\tLN:9000000\n@SQ\tSN:one\tLN:9000000\n")
        for arguments, text, cause in [("", "", "is empty"), ("", "@r\nACGT\n+\nIIII\n", "is not SAM"), ("", body, "no header"),
                                       ("absent.bam", "", "cannot read"), (".", "", "cannot read"),
                                       ("in.bam turned.sam", "", "another order"),
                                       ("in.bam -", HEADER.replace("9000000", "9"), "another length"),
                                       ("", HEADER + body.replace("\tone\t", "\tsix\t"), "the header lacks")]:
            self.run_shell(f"mfd-splice {arguments}", text, 1)
            self.assertIn(cause, self.err)
        for wrong in ("in.bam -o in.bam", "--region one --region two in.bam", "- -"):
            self.run_shell(f"mfd-splice {wrong}", status=2)
        self.run_shell("mfd-fit in.bam", status=1)
        self.assertIn("mfd-splice", self.err)

    def test_it_asks_no_server_for_a_reference_or_a_file(self):
        server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(server.close)
        address = f"http://127.0.0.1:{server.getsockname()[1]}"
        self.write("genome.fa", ">one\n" + "ACGT" * 2000 + "\n")
        self.write("gene.sam", "@SQ\tSN:one\tLN:8000\n" + sam(GENE).removeprefix(HEADER))
        self.run_shell("samtools view -C -T genome.fa gene.sam -o gene.cram && rm genome.fa*")
        served = {**os.environ, "REF_PATH": f"URL={address}/%s", "REF_CACHE": f"{self.dir}/%s"}
        self.assertEqual(self.text("timeout 60 mfd-splice -q gene.cram", env=served), self.text("mfd-splice -q gene.sam"))
        self.write("ticket", '{"htsget": {"format": "BAM", "urls": [{"url": "%s/a.bam"}]}}' % address)
        for name in ("ticket", f"{address}/a.bam"):
            self.run_shell(f"timeout 60 mfd-splice {name}", status=1)
        self.assertEqual(select.select([server], [], [], 0)[0], [])
