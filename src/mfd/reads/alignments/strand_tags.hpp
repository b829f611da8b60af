#pragma once

#include "mfd/reads/splice/alignment.hpp"

struct bam1_t;

namespace mfd {

/// Reads the strand of a transcript from the tags of one file's records.
///
/// XS (HISAT2, STAR) is on the chromosome, and minimap2's ts on the read. The standard's TS is on
/// the chromosome too, but nanopore basecallers write one that is on the read. So TS comes last,
/// and is taken for a basecaller's once it has been seen beside a tag of dorado or minimap2.
class StrandTags {
 public:
  /// The transcript's strand. Tags of the wrong type may be taken off the record.
  Strand read(bam1_t* record, bool is_spliced);

 private:
  bool is_basecalled_ = false;
};

}  // namespace mfd
