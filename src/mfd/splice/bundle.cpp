#include "mfd/splice/bundle.hpp"

#include <algorithm>
#include <array>

#include "mfd/splice/tuning.hpp"

namespace mfd {

namespace {

std::uint64_t key_of_pair(Position left, Position right, bool is_left_second, std::uint64_t name) {
  return name + pair_key(left, 2 * (right - left) + (is_left_second ? 1 : 0));
}

/// Ascending. At great depth, misplaced reads put a site on nearly every base around a true one.
std::vector<Position> common_sites(const std::vector<Junction>& junctions) {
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
    if (std::none_of(reads_at.lower_bound(site - tuning::farthest_shift),
                     reads_at.upper_bound(site + tuning::farthest_shift), outweighs))
      sites.push_back(site);
  }
  return sites;
}

}  // namespace

bool Bundle::ends_before(const SplicedAlignment& alignment) const {
  return !is_empty() &&
         (alignment.chromosome != chromosome ||
          alignment.span.begin > std::max(span.end + tuning::bundle_gap, last_mate_));
}

SplicedRead Bundle::count_junctions(const SplicedAlignment& alignment) {
  chain_.clear();
  Position aligned = alignment.span.length();
  for (const auto& intron : alignment.introns) aligned -= intron.span.length();
  const auto vote = [](Strand strand) {
    return strand == Strand::forward ? 1 : strand == Strand::reverse ? -1 : 0;
  };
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
    junction.tagged_votes += vote(alignment.tagged);
    junction.oriented_votes += vote(alignment.orientation);
  }
  return {alignment.span, chains.id_of(chain_)};
}

const Fragment* Bundle::add(const SplicedAlignment& alignment) {
  if (waiting_.size() >= give_up_at_) give_up_on_mates(alignment.span.begin);
  span = is_empty() ? alignment.span
                    : Span{std::min(span.begin, alignment.span.begin),
                           std::max(span.end, alignment.span.end)};
  chromosome = alignment.chromosome;
  const Fragment alone{{count_junctions(alignment)}, 1, alignment.orientation};
  if (const std::optional<Position> mate_begin = alignment.mate_begin) {
    if (*mate_begin <= alignment.span.begin && join_mate(alignment, alone.mates[0]))
      return &fragments.back();
    if (*mate_begin >= alignment.span.begin) {
      await_mate(alignment, alone);
      return nullptr;
    }
  }
  fragments.push_back(alone);
  return nullptr;
}

// Where very many reads wait, those at the same places wait together, without their names. Any of
// their mates does as well as another.
void Bundle::await_mate(const SplicedAlignment& alignment, const Fragment& alone) {
  const Position mate_begin = alignment.mate_begin.value();
  last_mate_ = std::max(last_mate_, mate_begin);
  const bool is_crowded = waiting_.size() >= tuning::crowd;
  const std::uint64_t key = key_of_pair(alignment.span.begin, mate_begin, alignment.is_second,
                                        is_crowded ? 0 : alignment.name);
  for (auto [same, end] = is_crowded ? waiting_.equal_range(key)
                                     : std::pair(waiting_.end(), waiting_.end());
       same != end; ++same) {
    if (same->second.mates[0] != alone.mates[0]) continue;
    ++same->second.count;
    return;
  }
  waiting_.emplace(key, alone)->second.mates[1].span = {mate_begin, mate_begin};
}

bool Bundle::join_mate(const SplicedAlignment& alignment, const SplicedRead& read) {
  for (const std::uint64_t name : {alignment.name, std::uint64_t{0}}) {
    const auto mate = waiting_.find(key_of_pair(alignment.mate_begin.value(), alignment.span.begin,
                                                !alignment.is_second, name));
    if (mate == waiting_.end()) continue;
    fragments.push_back({{mate->second.mates[0], read}, 1, mate->second.orientation});
    if (--mate->second.count == 0) waiting_.erase(mate);
    return true;
  }
  return false;
}

void Bundle::give_up_on_mates(Position before) {
  std::erase_if(waiting_, [&](const auto& entry) {
    const auto& [mates, count, orientation] = entry.second;
    if (mates[1].span.begin < before) fragments.push_back({{mates[0]}, count, orientation});
    return mates[1].span.begin < before;
  });
  give_up_at_ = std::max(tuning::crowd, 2 * waiting_.size());
}

void Bundle::close() { give_up_on_mates(last_mate_ + 1); }

void Bundle::shrink() {
  merge_similar_fragments();
  std::vector<SplicedRead*> reads;
  for (Fragment& fragment : fragments) {
    for (SplicedRead& read : fragment.reads()) reads.push_back(&read);
  }
  for (auto& [key, fragment] : waiting_) reads.push_back(fragment.mates.data());
  chains.keep_only(reads);
}

// Fragments with the same junctions whose ends lie a few bases apart, with no splice site between
// them, become one with the mean ends. So memory follows the length of a locus, and not its depth.
void Bundle::merge_similar_fragments() {
  const std::vector<Position> sites = common_sites(chains.junctions);
  const auto stretch = [&](Position base) {
    return static_cast<std::uint32_t>(std::ranges::upper_bound(sites, base) - sites.begin());
  };
  const auto cell = [&](Position base) {
    return static_cast<std::uint32_t>(base / merged_bases_) + stretch(base);
  };
  using Key = std::array<std::uint32_t, 7>;
  std::vector<std::pair<Key, std::uint32_t>> keys;
  keys.reserve(fragments.size());
  for (const auto& [mates, count, orientation] : fragments) {
    const auto& [left, right] = mates;
    keys.emplace_back(Key{cell(left.span.begin), cell(right.span.end - 1),
                          stretch(left.span.end - 1), stretch(right.span.begin), left.chain,
                          right.chain, static_cast<std::uint32_t>(orientation)},
                      keys.size());
  }
  std::ranges::sort(keys);
  std::vector<Fragment> merged;
  const auto ends_of = [](Fragment& fragment) {
    return std::array{&fragment.mates[0].span.begin, &fragment.mates[0].span.end,
                      &fragment.mates[1].span.begin, &fragment.mates[1].span.end};
  };
  for (std::size_t at = 0; at < keys.size();) {
    const Key& key = keys[at].first;
    Fragment& mean = merged.emplace_back(fragments[keys[at].second]);
    std::array<FlowSum, 4> sums{};
    for (mean.count = 0; at < keys.size() && keys[at].first == key; ++at) {
      Fragment& fragment = fragments[keys[at].second];
      mean.count += fragment.count;
      for (std::size_t end = 0; end < sums.size(); ++end)
        sums[end] += FlowSum{*ends_of(fragment)[end]} * fragment.count;
    }
    for (std::size_t end = 0; end < sums.size(); ++end)
      *ends_of(mean)[end] = static_cast<Position>((sums[end] + mean.count / 2) / mean.count);
  }
  fragments = std::move(merged);
  if (2 * fragments.size() > tuning::crowd)
    merged_bases_ = std::min(2 * merged_bases_, tuning::most_merged_bases);
  merge_at_ = std::max(tuning::crowd, 2 * fragments.size());
}

}  // namespace mfd
