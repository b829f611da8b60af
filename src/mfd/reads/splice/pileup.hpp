#pragma once

#include <map>

#include "mfd/core/graph/library.hpp"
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

  /// The same for each sample that has any reads, if there are several. They are made on first use.
  const std::vector<Pileup>& of_samples() const;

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
  /// How many samples there are, with or without reads.
  std::size_t samples = 1;

 private:
  mutable std::vector<Pileup> of_samples_;
};

}  // namespace mfd
