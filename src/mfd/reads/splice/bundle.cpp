#include "mfd/reads/splice/bundle.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

namespace mfd {

namespace {

/// How many fragments start in each window of a bundle, which is about the depth there.
class StartCounts {
 public:
  StartCounts(Span whole, const std::vector<Fragment>& fragments)
      : begin_(whole.begin), counts_(whole.length() / tuning::merging_window + 1) {
    for (const Fragment& fragment : fragments)
      counts_[window_of(fragment.mates[0].span.begin)] += fragment.count;
  }

  Flow near(Position base) const { return counts_[window_of(base)]; }

 private:
  std::size_t window_of(Position base) const { return (base - begin_) / tuning::merging_window; }

  Position begin_;
  std::vector<Flow> counts_;
};

/// The splice sites that are no noise, ascending. At great depth, misplaced reads put a site on
/// nearly every base around a true one, and strays put some anywhere.
std::vector<Position> common_sites(const std::vector<Junction>& junctions,
                                   const StartCounts& starts) {
  std::map<Position, Flow> reads_at;
  for (const Junction& junction : junctions) {
    for (const Position site : {junction.intron.begin, junction.intron.end})
      reads_at[site] += junction.reads;
  }
  std::vector<Position> sites;
  for (const auto& [site, reads] : reads_at) {
    const auto outweighs = [own = static_cast<double>(reads)](const auto& other) {
      return own < tuning::least_share_of_site * static_cast<double>(other.second);
    };
    if (!is_drowned(reads, starts.near(site) / 4) &&
        std::none_of(reads_at.lower_bound(site - tuning::farthest_shift),
                     reads_at.upper_bound(site + tuning::farthest_shift), outweighs))
      sites.push_back(site);
  }
  return sites;
}

}  // namespace

void Bundle::cover(Span more) {
  span = is_empty() ? more : Span{std::min(span.begin, more.begin), std::max(span.end, more.end)};
}

void Bundle::add(const KnownTranscript& transcript) {
  cover(transcript.span());
  known.push_back(&transcript);
  for (std::size_t exon = 1; exon < transcript.exons.size(); ++exon) {
    std::optional<Strand>& strand =
        chains.junctions[chains.junction_at(transcript.intron_before(exon))].known;
    strand = strand.value_or(transcript.strand) == transcript.strand ? transcript.strand
                                                                     : Strand::unknown;
  }
}

SplicedRead Bundle::count_junctions(const SplicedAlignment& alignment) {
  chain_.clear();
  Position aligned = alignment.span.length();
  for (const auto& intron : alignment.introns) aligned -= intron.span.length();
  Position skipped = 0;
  for (const auto& [intron, clearance] : alignment.introns) {
    const Position before = intron.begin - alignment.span.begin - skipped;
    skipped += intron.length();

    const bool is_anchored = intron.length() <= tuning::long_intron ||
                             std::min(before, aligned - before) >= tuning::long_anchor;
    Junction& junction = chains.junctions[chain_.emplace_back(chains.junction_at(intron))];
    ++junction.reads;
    if (alignment.is_unique) ++junction.unique_reads;
    if (is_anchored && clearance > tuning::least_clearance) ++junction.sound_reads;
    junction.tagged_votes += vote_of(alignment.tagged);
  }
  return {alignment.span, chains.id_of(chain_)};
}

const Fragment* Bundle::add(const SplicedAlignment& alignment) {
  cover(alignment.span);
  const Fragment alone{
      {count_junctions(alignment)}, 1, alignment.orientation, alignment.tagged, alignment.sample};
  const std::optional<Position> mate_begin = alignment.mate_begin;
  if (mate_begin && *mate_begin <= alignment.span.begin) {
    if (const std::optional<Fragment> mate = waiting_.take_mate_of(alignment)) {
      Fragment& pair = fragments.emplace_back(*mate);
      pair.mates[1] = alone.mates[0];
      if (pair.tagged == Strand::unknown) pair.tagged = alone.tagged;
      return &pair;
    }
  }
  if (mate_begin && *mate_begin >= alignment.span.begin) {
    if (alignment.is_proper) last_mate_ = std::max(last_mate_, *mate_begin);
    waiting_.add(alignment, alone, fragments);
  } else {
    fragments.push_back(alone);
  }
  return nullptr;
}

void Bundle::close() { waiting_.give_up(std::numeric_limits<Position>::max(), fragments); }

void Bundle::shrink() {
  merge_similar_fragments();
  std::vector<SplicedRead*> reads = waiting_.reads();
  for (Fragment& fragment : fragments) {
    for (SplicedRead& read : fragment.reads()) reads.push_back(&read);
  }
  chains.keep_only(reads);
}

// Where reads lie deep, fragments with the same junctions whose ends lie a few bases apart, with no
// splice site between them, become one with the mean ends. So memory follows the length of a locus,
// and not its depth. The fragments of a thin gene stay as they are, however deep its neighbours.
void Bundle::merge_similar_fragments() {
  const StartCounts starts(span, fragments);
  std::vector<Position> sites = common_sites(chains.junctions, starts);
  for (const KnownTranscript* transcript : known) {
    for (const Span exon : transcript->exons) sites.insert(sites.end(), {exon.begin, exon.end});
  }
  std::ranges::sort(sites);
  const auto stretch = [&](Position base) {
    return static_cast<std::uint32_t>(std::ranges::upper_bound(sites, base) - sites.begin());
  };
  const auto ends_of = [](Fragment& fragment) {
    return std::array{&fragment.mates[0].span.begin, &fragment.mates[0].span.end,
                      &fragment.mates[1].span.begin, &fragment.mates[1].span.end};
  };
  using Key = std::array<std::uint64_t, 5>;
  std::unordered_map<Key, std::size_t, boost::hash<Key>> places(fragments.size());
  std::vector<std::array<FlowSum, 4>> sums;
  for (Fragment fragment : fragments) {
    const auto& [left, right] = fragment.mates;
    const Position width =
        std::min<Position>(std::bit_floor<std::uint64_t>(
                               starts.near(left.span.begin) / tuning::starts_for_a_merged_base + 1),
                           tuning::most_merged_bases);
    const auto stretches = [&](Span read) {
      return read.length() == 0 ? 0 : pair_key(stretch(read.begin), stretch(read.end - 1));
    };
    const Position last = fragment.reads().back().span.end - 1;
    const Key key{pair_key(left.span.begin & -width, last & -width), stretches(left.span),
                  stretches(right.span), pair_key(left.chain, right.chain),
                  pair_key(4 * fragment.sample + static_cast<std::uint32_t>(fragment.orientation),
                           static_cast<std::uint32_t>(fragment.tagged))};
    const auto [entry, is_new] = places.try_emplace(key, sums.size());
    const std::size_t place = entry->second;
    if (is_new) {
      sums.emplace_back();
      fragments[place] = fragment;
    } else {
      fragments[place].count += fragment.count;
    }
    for (std::size_t end = 0; end < 4; ++end)
      sums[place][end] += FlowSum{*ends_of(fragment)[end]} * fragment.count;
  }
  fragments.resize(sums.size());
  for (std::size_t place = 0; place < sums.size(); ++place) {
    Fragment& mean = fragments[place];
    for (std::size_t end = 0; end < 4; ++end)
      *ends_of(mean)[end] = static_cast<Position>((sums[place][end] + mean.count / 2) / mean.count);
  }
  merge_at_ = std::max(tuning::most_kept_apart, 2 * fragments.size());
}

}  // namespace mfd
