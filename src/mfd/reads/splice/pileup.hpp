#pragma once

#include <map>

#include "mfd/core/model/library.hpp"
#include "mfd/reads/splice/bundle.hpp"
#include "mfd/reads/splice/depth.hpp"

namespace mfd {

/// What the fragments of one strand of a bundle add up to.
struct Pileup {
  /// Reads of the junctions that leave and enter the exons at one place.
  struct Site {
    Flow leaving = 0;
    Flow entering = 0;
  };

  struct Molecules {
    Span span;
    Flow count;
    bool is_spliced;
  };

  Pileup(const Bundle& whole, std::vector<Fragment> own, Library kind);

  Site site(Position base) const {
    const auto found = sites.find(base);
    return found == sites.end() ? Site{} : found->second;
  }

  const Bundle& bundle;
  std::vector<Fragment> fragments;
  Library library;
  /// The transcripts of the guide that go with this strand.
  KnownTranscripts known;
  /// The introns in order, each with its reads.
  std::vector<std::pair<Span, Flow>> introns;
  std::map<Position, Site> sites;
  /// The long reads that make the depth.
  std::vector<Molecules> molecules;
  Depth depth;
  /// Reads whose introns skip each base.
  Depth skipping;
};

}  // namespace mfd
