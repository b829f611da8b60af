"""Made-up transcripts, the SAM lines of their reads, and the transcripts of a GTF."""
import random
import re

HEADER = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:one\tLN:9000000\n@SQ\tSN:two\tLN:9000000\n"
# Exons, from their first base to their last.
WHOLE = ((1001, 1400), (2001, 2150), (3001, 3120), (4001, 4600))
SKIPPING = (WHOLE[0], *WHOLE[2:])


def shifted(exons, by):
    return tuple((first + by, last + by) for first, last in exons)


def introns_of(exons):
    return tuple((left[1] + 1, right[0] - 1) for left, right in zip(exons, exons[1:]))


def length_of(exons):
    return sum(last - first + 1 for first, last in exons)


def piece(exons, begin, end):
    """The stretches of the chromosome under these bases of the transcript, which count from 0."""
    found = []
    for first, last in exons:
        if begin <= last - first and end > 0:
            found.append((first + max(begin, 0), min(first + end - 1, last)))
        begin, end = begin - (last - first + 1), end - (last - first + 1)
    return found


def sam_line(name, flag, blocks, chromosome="one", mate=None, tags=""):
    skips = [f"{last - first + 1}N" for first, last in introns_of(blocks)] + [""]
    cigar = "".join(f"{last - first + 1}M{skip}" for (first, last), skip in zip(blocks, skips))
    cells = [name, flag, chromosome, blocks[0][0], 60, cigar, "=" if mate else "*", mate or 0, 0, "*", "*"]
    return "\t".join(map(str, cells + tags.split() * (len(blocks) > 1))) + "\n"


def pairs(exons, depth, strand="+", chromosome="one", first_on=None, tags=None, seed=1):
    """Reads of 75 bases from fragments of about 200. `first_on` is the strand of each pair's first read."""
    rng, lines = random.Random(f"{exons} {seed}"), []
    tags = f"XS:A:{strand}" if tags is None else tags
    for number in range(depth * length_of(exons) // 150):
        size = round(rng.gauss(200, 20))
        begin = rng.randrange(length_of(exons) - size + 1)
        left, right = piece(exons, begin, begin + 75), piece(exons, begin + size - 75, begin + size)
        flags = (99, 147) if (first_on or rng.choice("+-")) == "+" else (163, 83)
        name = f"r{exons[0][0]}.{len(exons)}.{seed}.{number}"
        lines += [sam_line(name, flags[0], left, chromosome, right[0][0], tags),
                  sam_line(name, flags[1], right, chromosome, left[0][0], tags)]
    return lines


def molecules(exons, count, tags="XS:A:+", flag=0):
    """Long reads, of which every third has lost some of its left end."""
    rng, length = random.Random(str(exons)), length_of(exons)
    lost = (rng.randrange(length - 400) if number % 3 == 2 else rng.randrange(10) for number in range(count))
    return [sam_line(f"m{number}", flag, piece(exons, bases, length), tags=tags) for number, bases in enumerate(lost)]


def sam(*groups):
    lines = (line for group in groups for line in group)
    return HEADER + "".join(sorted(lines, key=lambda line: (line.split("\t")[2], int(line.split("\t")[3]))))


def transcripts_in(gtf):
    """Each has its attributes, and `chromosome`, `strand` and `exons`."""
    found = []
    for cells in (line.split("\t") for line in gtf.splitlines() if not line.startswith("#")):
        if cells[2] == "transcript":
            found.append({**dict(re.findall(r'(\w+) "([^"]*)"', cells[8])),
                          "chromosome": cells[0], "strand": cells[6], "exons": []})
        else:
            found[-1]["exons"].append((int(cells[3]), int(cells[4])))
    return found


def chains_in(gtf):
    return sorted((transcript["strand"], introns_of(transcript["exons"])) for transcript in transcripts_in(gtf))
