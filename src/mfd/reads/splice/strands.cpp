#include "mfd/reads/splice/strands.hpp"

#include <cmath>

#include "mfd/reads/splice/known_strands.hpp"
#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

Strand strand_by(double votes) {
  return votes > 0 ? Strand::forward : votes < 0 ? Strand::reverse : Strand::unknown;
}

/// The reads for the forward strand, less those for the reverse.
Flow votes_of(const Junction& junction) {
  // Where genes on both strands have the junction, each read goes by its own orientation.
  if (junction.oriented_reads > 0 && junction.known == Strand::unknown) return 0;
  const Flow oriented = junction.oriented_votes;
  const Flow known = vote_of(junction.known.value_or(Strand::unknown)) * junction.reads;
  // The guide gives way only if the tags and the library both speak against it.
  const bool is_refuted = (known > 0 && std::max(junction.tagged_votes, oriented) < 0) ||
                          (known < 0 && std::min(junction.tagged_votes, oriented) > 0);
  const Flow votes = known != 0 && !is_refuted    ? known
                     : junction.tagged_votes != 0 ? junction.tagged_votes
                                                  : oriented;
  const Flow against = (junction.oriented_reads - (votes > 0 ? oriented : -oriented)) / 2;
  const auto are_many = [&](Flow reads, double share) {
    return reads >= tuning::least_reads_on_a_strand &&
           static_cast<double>(reads) >= share * static_cast<double>(junction.oriented_reads);
  };
  const bool is_on_both = are_many(against, tuning::share_against_the_tags) &&
                          are_many(junction.oriented_reads - against, tuning::share_with_the_tags);
  return is_on_both ? 0 : votes;
}

/// How strongly the splice sites of each strand claim the unspliced reads, bin by bin. A claim
/// fades with distance, and ends where the reads do.
class StrandClaims {
 public:
  explicit StrandClaims(Span span) : begin_(span.begin), bin_of_((span.length() + 1) / width + 2) {}

  void cover(Span span) {
    for (std::size_t bin = index(span.begin); bin <= index(span.end); ++bin) bin_of_[bin] = 1;
  }

  /// Makes a bin wherever reads lie. Call it once all reads are covered.
  void number_bins() {
    std::size_t last = 0;
    for (std::size_t bin = 0; bin < bin_of_.size(); ++bin) {
      if (bin_of_[bin] == 0) continue;
      bin_of_[bin] = bins_.size();
      bins_.push_back({static_cast<Position>(bin - last) * width > tuning::bundle_gap
                           ? 0
                           : tuning::claim_decay});
      last = bin;
    }
  }

  void add(Position site, Strand strand, double reads) {
    at(site).own[static_cast<std::size_t>(strand)] += reads;
  }

  /// Passes each claim on to the bins on both sides. Call it after sites were added.
  void spread() {
    for (Bin& bin : bins_) bin.leftward = bin.rightward = bin.own;
    for (std::size_t bin = 1; bin < bins_.size(); ++bin) {
      const std::size_t back = bins_.size() - bin;
      for (const std::size_t side : {0, 1}) {
        bins_[bin].rightward[side] += bins_[bin - 1].rightward[side] * bins_[bin].link;
        bins_[back - 1].leftward[side] += bins_[back].leftward[side] * bins_[back].link;
      }
    }
  }

  /// The forward strand's claim, less the reverse one's.
  double lead(Position base) {
    const Bin& bin = at(base);
    return bin.leftward[0] + bin.rightward[0] - bin.leftward[1] - bin.rightward[1];
  }

  /// The forward strand's share of the reads at a base. It is negative if no strand has a claim.
  double forward_share(Position base) {
    const Bin& bin = at(base);
    const double forward = bin.leftward[0] + bin.rightward[0];
    const double reverse = bin.leftward[1] + bin.rightward[1];
    if (forward == 0 || reverse == 0) return forward > 0 ? 1 : reverse > 0 ? 0 : -1;
    return 1 / (1 + std::pow(reverse / forward, tuning::claim_power));
  }

 private:
  static constexpr Position width = 64;

  struct Bin {
    /// The share of a claim that passes between it and the bin before.
    double link;
    std::array<double, 2> own{};
    std::array<double, 2> leftward{};
    std::array<double, 2> rightward{};
  };

  std::size_t index(Position base) const { return (base - begin_) / width; }
  Bin& at(Position base) { return bins_[bin_of_[index(base)]]; }

  Position begin_;
  std::vector<std::uint32_t> bin_of_;
  std::vector<Bin> bins_;
};

/// A chain without a strand gets the one that claims its sites, and then passes that claim on to
/// the exons beyond its introns.
StrandClaims find_claims(const Bundle& bundle, std::vector<Strand>& chain_strands) {
  StrandClaims claims(bundle.span);
  std::vector<Flow> reads_of(bundle.chains.size());
  for (const Fragment& fragment : bundle.fragments) {
    for (const SplicedRead& read : fragment.reads()) {
      bundle.chains.for_each_exon(read, [&](Span exon) { claims.cover(exon); });
      reads_of[read.chain] += fragment.count;
    }
  }
  claims.number_bins();
  // Where only some samples are stranded, those show the others the strand of a gene without
  // introns.
  bool has_oriented = false;
  for (const Fragment& fragment : bundle.fragments) {
    if (fragment.orientation == Strand::unknown || fragment.is_spliced()) continue;
    claims.add(fragment.mates[0].span.begin, fragment.orientation,
               static_cast<double>(fragment.count));
    has_oriented = true;
  }
  if (has_oriented) claims.spread();
  const auto for_each_site = [&](ChainId chain, const auto& visit) {
    for (const JunctionId id : bundle.chains.of(chain)) {
      visit(bundle.chains.junctions[id].intron.begin);
      visit(bundle.chains.junctions[id].intron.end);
    }
  };
  std::vector<ChainId> idle;
  for (ChainId chain = 1; chain < reads_of.size(); ++chain) {
    if (reads_of[chain] > 0) idle.push_back(chain);
  }
  const auto stake_claim = [&](ChainId chain) {
    if (chain_strands[chain] == Strand::unknown) return false;
    for_each_site(chain, [&](Position site) {
      claims.add(site, chain_strands[chain], static_cast<double>(reads_of[chain]));
    });
    return true;
  };
  while (std::erase_if(idle, stake_claim) > 0) {
    claims.spread();
    for (const ChainId chain : idle) {
      double lead = 0;
      for_each_site(chain, [&](Position site) { lead += claims.lead(site); });
      chain_strands[chain] = strand_by(lead);
    }
  }
  return claims;
}

}  // namespace

void orient_fragments(Bundle& bundle, const std::vector<Protocol>& samples) {
  struct Votes {
    Flow reads = 0;
    Flow lead = 0;
  };
  std::vector<Votes> of_chain(bundle.chains.size());
  for (Fragment& fragment : bundle.fragments) {
    const Strandedness strandedness = samples[fragment.sample].strandedness;
    fragment.orientation = strandedness == Strandedness::forward   ? fragment.orientation
                           : strandedness == Strandedness::reverse ? opposite(fragment.orientation)
                                                                   : Strand::unknown;
    if (fragment.orientation == Strand::unknown) continue;
    for (const SplicedRead& read : fragment.reads()) {
      of_chain[read.chain].reads += fragment.count;
      of_chain[read.chain].lead += vote_of(fragment.orientation) * fragment.count;
    }
  }
  for (ChainId chain = 1; chain < of_chain.size(); ++chain) {
    for (const JunctionId id : bundle.chains.of(chain)) {
      bundle.chains.junctions[id].oriented_reads += of_chain[chain].reads;
      bundle.chains.junctions[id].oriented_votes += of_chain[chain].lead;
    }
  }
}

std::array<std::vector<Fragment>, 3> sort_by_strand(const Bundle& bundle) {
  std::vector<Strand> chain_strands;
  for (ChainId chain = 0; chain < bundle.chains.size(); ++chain) {
    Flow votes = 0;
    for (const JunctionId id : bundle.chains.of(chain))
      votes += votes_of(bundle.chains.junctions[id]);
    chain_strands.push_back(strand_by(static_cast<double>(votes)));
  }
  std::optional<StrandClaims> claims;
  std::optional<KnownStrands> known;
  if (std::ranges::count(bundle.fragments, Strand::unknown, &Fragment::orientation) > 0) {
    claims = find_claims(bundle, chain_strands);
    if (!bundle.known.empty()) known.emplace(bundle, chain_strands);
  }
  const auto forward_share = [&](const Fragment& fragment) {
    const std::optional<double> by_guide = known ? known->forward_share(fragment) : std::nullopt;
    return by_guide ? *by_guide : claims.value().forward_share(fragment.mates[0].span.end);
  };
  std::array<std::vector<Fragment>, 3> sorted;
  for (const std::size_t strand : {0, 1}) sorted[strand].reserve(bundle.fragments.size());
  const auto put = [&](Strand strand, const Fragment& fragment, Flow count) {
    if (count > 0) sorted[static_cast<std::size_t>(strand)].emplace_back(fragment).count = count;
  };
  for (const Fragment& fragment : bundle.fragments) {
    const auto& [left, right] = fragment.mates;
    const Strand first = chain_strands[left.chain];
    const Strand second = chain_strands[right.chain];
    if (first != Strand::unknown && second == opposite(first)) {
      put(first, {.mates = {left}, .sample = fragment.sample}, fragment.count);
      put(second, {.mates = {right}, .sample = fragment.sample}, fragment.count);
    } else if (first != Strand::unknown || second != Strand::unknown) {
      put(std::min(first, second), fragment, fragment.count);
    } else if (fragment.tagged != Strand::unknown && !fragment.is_spliced()) {
      put(fragment.tagged, fragment, fragment.count);
    } else if (fragment.orientation != Strand::unknown) {
      put(fragment.orientation, fragment, fragment.count);
    } else if (const double share = forward_share(fragment); share < 0) {
      put(Strand::unknown, fragment, fragment.count);
    } else {
      // Rounded up or down by its place, so that the order of the reads does not matter.
      const double dither =
          static_cast<double>((left.span.begin + right.span.end) * 79 % 128) / 128;
      const auto forward = static_cast<Flow>(share * static_cast<double>(fragment.count) + dither);
      put(Strand::forward, fragment, forward);
      put(Strand::reverse, fragment, fragment.count - forward);
    }
  }
  return sorted;
}

}  // namespace mfd
