#include "mfd/splice/htslib/alignment_file.hpp"

#include <htslib/bgzf.h>
#include <htslib/cram.h>
#include <htslib/sam.h>

#include <filesystem>
#include <span>
#include <tuple>

#include "mfd/graph/input_graph.hpp"
#include "mfd/io/byte_reader.hpp"
#include "mfd/io/htslib/local_file.hpp"

namespace mfd {
namespace {

template <typename Handle, typename Result = void>
using Owned = std::unique_ptr<Handle, Result (*)(Handle*)>;

constexpr Position far_from_indels = 1000;
/// No intron is so long, and it bounds the memory that one read can ask for.
constexpr Position longest_alignment = Position{1} << 28U;

Strand strand_of_sign(const std::uint8_t* tag) {
  const char sign = tag != nullptr && *tag == 'A' ? bam_aux2A(tag) : '.';
  return sign == '+' ? Strand::forward : sign == '-' ? Strand::reverse : Strand::unknown;
}

/// XS (HISAT2, STAR) and TS (the SAM standard) are on the chromosome, and minimap2's ts on the
/// read. STAR's jM numbers the introns' motifs, with the odd ones forward, and 20 more if
/// annotated.
Strand tagged_strand(const bam1_t* record) {
  for (const char* name : {"XS", "TS", "ts"}) {
    const Strand strand = strand_of_sign(bam_aux_get(record, name));
    if (strand != Strand::unknown)
      return name[0] == 't' && bam_is_rev(record) ? opposite(strand) : strand;
  }
  const std::uint8_t* const motifs = bam_aux_get(record, "jM");
  for (std::uint32_t at = 0; motifs != nullptr && at < bam_auxB_len(motifs); ++at) {
    if (const std::int64_t motif = bam_auxB2i(motifs, at) % 20; motif > 0)
      return motif % 2 == 1 ? Strand::forward : Strand::reverse;
  }
  return Strand::unknown;
}

void follow_cigar(const bam1_t* record, SplicedAlignment& alignment) {
  std::vector<SplicedAlignment::Intron>& introns = alignment.introns;
  introns.clear();
  alignment.read_length = 0;
  Position base = alignment.span.begin = alignment.span.end = record->core.pos;
  // An indel clouds twice its length on either side.
  Position clouded_to = base - far_from_indels;
  for (const std::uint32_t operation : std::span(bam_get_cigar(record), record->core.n_cigar)) {
    const std::uint32_t kind = bam_cigar_op(operation);
    const Position length = bam_cigar_oplen(operation);
    const Position next = base + ((bam_cigar_type(kind) & 2) != 0 ? length : 0);
    if ((bam_cigar_type(kind) & 1) != 0 || kind == BAM_CHARD_CLIP) alignment.read_length += length;
    if (kind == BAM_CINS || kind == BAM_CDEL) {
      clouded_to = std::max(clouded_to, next + 2 * length);
      if (!introns.empty())
        introns.back().clearance =
            std::min(introns.back().clearance, base - 2 * length - introns.back().span.end);
    }
    if (kind != BAM_CREF_SKIP && next > base) alignment.span.end = next;
    if (kind == BAM_CREF_SKIP && length > 0) {
      if (base == alignment.span.begin)
        alignment.span.begin = alignment.span.end = next;
      else if (!introns.empty() && introns.back().span.end == base)
        introns.back().span.end = next;
      else
        introns.push_back({{base, next}, base - clouded_to});
    }
    base = next;
  }
  if (!introns.empty() && introns.back().span.end > alignment.span.end) introns.pop_back();
}

void describe_read(const bam1_t* record, SplicedAlignment& alignment) {
  const bam1_core_t& core = record->core;
  const auto has = [&](unsigned flags) { return (core.flag & flags) == flags; };
  alignment.chromosome = core.tid;
  alignment.is_paired = has(BAM_FPAIRED);
  alignment.is_second = has(BAM_FPAIRED | BAM_FREAD2);
  alignment.orientation =
      has(BAM_FREVERSE) == alignment.is_second ? Strand::forward : Strand::reverse;
  alignment.mate_begin.reset();
  if (has(BAM_FPAIRED | BAM_FPROPER_PAIR) && !has(BAM_FMUNMAP) && core.mtid == core.tid) {
    alignment.mate_begin = core.mpos;
    alignment.name = std::hash<std::string_view>()(bam_get_qname(record));
  }
  if (alignment.introns.empty()) return;
  alignment.tagged = tagged_strand(record);
  const std::uint8_t* const hits = bam_aux_get(record, "NH");
  alignment.is_unique = hits == nullptr || bam_aux2i(hits) <= 1;
}

}  // namespace

struct AlignmentFile::Handles {
  Owned<htsFile, int> file{nullptr, hts_close};
  Owned<sam_hdr_t> header{nullptr, sam_hdr_destroy};
  Owned<hts_idx_t> index{nullptr, hts_idx_destroy};
  Owned<hts_itr_t> region{nullptr, hts_itr_destroy};
  Owned<bam1_t> record{bam_init1(), bam_destroy1};
};

AlignmentFile::~AlignmentFile() = default;

void AlignmentFile::fail(const std::string& cause) const { throw FileError(name_ + ": " + cause); }

AlignmentFile::AlignmentFile(const std::string& path, AlignmentChoice choice)
    : name_(path == "-" ? "stdin" : path),
      choice_(std::move(choice)),
      handles_(std::make_unique<Handles>()) {
  LocalFile local(path);
  const htsExactFormat format = local.format.format;
  // Some other formats would have htslib follow the addresses in them.
  if (format != sam && format != bam && format != cram)
    fail(format == empty_format
             ? "is empty; check what wrote it"
             : "is not SAM, BAM or CRAM; give the alignments of reads to a genome");
  handles_->file.reset(hts_hopen(local.bytes.get(), "alignments", "r"));
  if (!handles_->file) fail("is cut short or damaged at its start");
  std::ignore = local.bytes.release();  // the file has it now
  htsFile* const file = handles_->file.get();
  // Without the bases, a CRAM file needs no reference, and htslib looks for none.
  if (format == cram && (hts_set_opt(file, CRAM_OPT_REQUIRED_FIELDS,
                                     SAM_QNAME | SAM_FLAG | SAM_RNAME | SAM_POS | SAM_CIGAR |
                                         SAM_RNEXT | SAM_PNEXT | SAM_AUX) != 0 ||
                         hts_set_opt(file, CRAM_OPT_DECODE_MD, 0) != 0))
    fail("cannot be read without its reference; convert it to BAM");
  handles_->header.reset(sam_hdr_read(file));
  if (!handles_->header) fail("is cut short or damaged in its header");
  if (sam_hdr_nref(handles_->header.get()) == 0)
    fail(
        "has no header that names the chromosomes; align the reads, or keep the header with "
        "samtools view -h");
  if (!choice_.region.empty()) seek_region(path);
}

void AlignmentFile::seek_region(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  // htslib takes no whole path for an address.
  const fs::path whole = fs::absolute(path, ignored);
  for (const std::string suffix : {".csi", ".bai", ".crai"}) {
    for (const fs::path& index :
         {fs::path(whole) += suffix, fs::path(whole).replace_extension(suffix)}) {
      if (!handles_->index && path != "-" && fs::exists(index, ignored))
        handles_->index.reset(sam_index_load3(handles_->file.get(), whole.c_str(), index.c_str(),
                                              HTS_IDX_SILENT_FAIL));
    }
  }
  if (!handles_->index)
    fail("has no sound index, which --region needs; make one with samtools index");
  if (hts_check_EOF(handles_->file.get()) == 0) fail("is cut short; copy or make it again");
  handles_->region.reset(
      sam_itr_querys(handles_->index.get(), handles_->header.get(), choice_.region.c_str()));
  if (!handles_->region)
    fail("has no region " + quoted_excerpt(choice_.region) +
         "; write CHROMOSOME or CHROMOSOME:FIRST-LAST, with a name such as " +
         quoted_excerpt(chromosomes().front().first));
}

std::vector<std::pair<std::string, Position>> AlignmentFile::chromosomes() const {
  const sam_hdr_t* const header = handles_->header.get();
  std::vector<std::pair<std::string, Position>> found;
  found.reserve(sam_hdr_nref(header));
  for (int id = 0; id < sam_hdr_nref(header); ++id)
    found.emplace_back(sam_hdr_tid2name(header, id), sam_hdr_tid2len(header, id));
  return found;
}

std::string AlignmentFile::describe_last() const {
  return last_chromosome_ < 0 ? "the header"
                              : sam_hdr_tid2name(handles_->header.get(), last_chromosome_) +
                                    (':' + std::to_string(last_begin_ + 1));
}

void AlignmentFile::refuse_order(const std::string& follows) const {
  throw BrokenAlignments({records_, name_},
                         "the read " + quoted_excerpt(bam_get_qname(handles_->record)) + " at " +
                             describe_last() + " follows " + follows +
                             ", so the file is not sorted by position; sort it with samtools sort",
                         true);
}

bool AlignmentFile::read_record() {
  htsFile* const file = handles_->file.get();
  bam1_t* const record = handles_->record.get();
  const int status = handles_->region ? sam_itr_next(file, handles_->region.get(), record)
                                      : sam_read1(file, handles_->header.get(), record);
  ++records_;
  // Both formats end in a mark, so a cut between two blocks shows too.
  const auto lacks_mark = [&] {
    return file->is_cram != 0
               ? cram_eof(file->fp.cram) == 2
               : file->format.compression == bgzf && file->fp.bgzf->last_block_eof == 0;
  };
  if (status < -1 || (status == -1 && !handles_->region && lacks_mark()))
    throw BrokenAlignments({records_, name_},
                           "the alignments are cut short or damaged after " + describe_last() +
                               (handles_->region ? "; make the index again, or else the file"
                                                 : "; copy or make the file again"));
  // htslib calls such a read unaligned.
  if (status >= 0 && record->core.tid < 0 && record->core.pos >= 0 && record->core.n_cigar > 0)
    throw BrokenAlignments({records_, name_},
                           "the read " + quoted_excerpt(bam_get_qname(record)) +
                               " lies on a chromosome that the header lacks; mend the header");
  return status >= 0;
}

bool AlignmentFile::read(SplicedAlignment& alignment) {
  const unsigned left_out = BAM_FUNMAP | BAM_FSECONDARY | BAM_FSUPPLEMENTARY | BAM_FQCFAIL |
                            (choice_.keeps_duplicates ? 0 : BAM_FDUP);
  while (read_record()) {
    const bam1_t* const record = handles_->record.get();
    const bam1_core_t& core = record->core;
    if ((core.flag & left_out) != 0 || core.tid < 0 || core.pos < 0) continue;
    if (core.tid == last_chromosome_ && core.pos < last_begin_) {
      const std::string follows = describe_last();
      last_begin_ = core.pos;
      refuse_order(follows);
    }
    last_chromosome_ = core.tid;
    last_begin_ = core.pos;
    follow_cigar(record, alignment);
    if (alignment.span.end - core.pos > longest_alignment || alignment.span.end >= none)
      throw BrokenAlignments({records_, name_},
                             "the read at " + describe_last() +
                                 " passes the limit of 268 million bases for an alignment, or of "
                                 "4,294 million for a chromosome; drop it");
    if (alignment.span.length() == 0) continue;
    describe_read(record, alignment);
    return true;
  }
  return false;
}

}  // namespace mfd
