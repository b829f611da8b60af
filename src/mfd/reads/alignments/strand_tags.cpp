#include "mfd/reads/alignments/strand_tags.hpp"

#include <htslib/sam.h>

#include "mfd/core/base/text.hpp"

namespace mfd {
namespace {

/// Tags of that name with another type, such as dorado's `ts:i`, are taken off the record, since
/// htslib finds only the first.
Strand strand_in_tag(bam1_t* record, const char* name) {
  std::uint8_t* tag = bam_aux_get(record, name);
  while (tag != nullptr && *tag != 'A' && bam_aux_del(record, tag) == 0)
    tag = bam_aux_get(record, name);
  const char sign = tag != nullptr ? bam_aux2A(tag) : '.';
  return sign == '+' ? Strand::forward : sign == '-' ? Strand::reverse : Strand::unknown;
}

/// STAR's jM numbers the introns' motifs, with the odd ones forward, and 20 more if annotated.
Strand strand_of_motifs(const bam1_t* record) {
  const std::uint8_t* const motifs = bam_aux_get(record, "jM");
  for (std::uint32_t at = 0; motifs != nullptr && at < bam_auxB_len(motifs); ++at) {
    if (const std::int64_t motif = bam_auxB2i(motifs, at) % 20; motif > 0)
      return motif % 2 == 1 ? Strand::forward : Strand::reverse;
  }
  return Strand::unknown;
}

}  // namespace

Strand StrandTags::read(bam1_t* record, bool is_spliced) {
  // Most unspliced reads have none of the three, which one scan shows.
  const std::string_view tags(reinterpret_cast<const char*>(bam_get_aux(record)),
                              bam_get_l_aux(record));
  if (!is_spliced && tags.find("SA") == npos && tags.find("tsA") == npos) return Strand::unknown;
  const auto from_read = [&](Strand own) { return bam_is_rev(record) ? opposite(own) : own; };
  if (const Strand strand = strand_in_tag(record, "XS"); strand != Strand::unknown) return strand;
  const Strand standard = strand_in_tag(record, "TS");
  is_basecalled_ |= standard != Strand::unknown &&
                    (bam_aux_get(record, "ts") != nullptr || bam_aux_get(record, "tp") != nullptr);
  if (const Strand strand = strand_in_tag(record, "ts"); strand != Strand::unknown)
    return from_read(strand);
  if (const Strand strand = strand_of_motifs(record); strand != Strand::unknown) return strand;
  return is_basecalled_ ? from_read(standard) : standard;
}

}  // namespace mfd
