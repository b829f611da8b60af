#include "mfd/reads/thread/aligner.hpp"

#include <algorithm>

#include "mfd/core/base/text.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/reads/thread/tuning.hpp"

namespace mfd {
namespace {

std::size_t common_length(std::string_view one, std::string_view other) {
  const std::size_t most = std::min(one.size(), other.size());
  if (one.substr(0, most) == other.substr(0, most)) return most;  // the usual case, and quick
  return std::mismatch(one.begin(), one.end(), other.begin()).first - one.begin();
}

}  // namespace

void Aligner::align(std::string_view read, Alignment& alignment) {
  alignment.segments.clear();
  alignment.first_base.reset();
  alignment.overhangs.clear();
  alignment.is_reverse = false;
  // Most reads start with a k-mer of one strand, so both starts are tried before the rest.
  std::optional<KmerIndex::Seed> seed = index_.find(read, 0, 0);
  if (!seed) {
    turned_.assign(read.rbegin(), read.rend());
    for (char& base : turned_) base = complement(base);
    seed = index_.find(turned_, 0, 0);
    alignment.is_reverse = seed || !(seed = index_.find(read, 1, npos));
    if (!seed) seed = index_.find(turned_, 1, npos);
    if (alignment.is_reverse) read = turned_;
  }
  while (seed) {
    const Reach reach = extend(read, *seed, run_);
    if (reach.in_read < seed->in_read + index_.k()) {  // the hashes agreed by chance
      seed = index_.find(read, seed->in_read + 1, npos);
      continue;
    }
    if (alignment.is_reverse ? reach.in_read == read.size() : seed->in_read == 0)
      alignment.first_base = alignment.is_reverse ? reach.last_base : seed->locus;
    std::vector<SegmentId>& segments = alignment.segments;
    if (!segments.empty())
      segments.back() == run_.front() ? segments.pop_back() : segments.push_back(ReadClass::gap);
    segments.insert(segments.end(), run_.begin(), run_.begin() + reach.segments);
    if (index_.is_de_bruijn()) note_overhangs(read, *seed, reach, alignment);
    // A k-mer that has the base at which the extension stopped is new, though it overlaps.
    seed = index_.find(read, reach.in_read - (index_.is_de_bruijn() ? index_.k() - 1 : 0), npos);
  }
}

void Aligner::note_overhangs(std::string_view read, KmerIndex::Seed seed, const Reach& reach,
                             Alignment& alignment) const {
  const auto note = [&](SegmentId segment, std::size_t at) {
    alignment.overhangs.emplace_back(
        segment, read.substr(at - std::min(at, tuning::longest_patch), 2 * tuning::longest_patch));
  };
  if (seed.in_read > 0 && seed.locus.offset == 0 && !graph_[seed.locus.segment].has_link_in)
    note(seed.locus.segment, seed.in_read);
  const auto [last, offset] = reach.last_base;
  if (reach.in_read < read.size() && offset + 1 == graph_[last].length &&
      graph_[last].links.empty())
    note(last, reach.in_read);
}

Aligner::Reach Aligner::extend(std::string_view read, KmerIndex::Seed seed,
                               std::vector<SegmentId>& segments) const {
  auto [at, locus] = seed;
  segments.assign(1, locus.segment);
  Reach best{at, 0, locus};
  // Against the best score so far. Empty segments could lead round a cycle for ever.
  int score = 0;
  for (int idle = 0;
       at < read.size() && score >= -tuning::most_score_drop && idle < tuning::most_steps_ahead;) {
    const std::string_view bases = graph_.bases(locus.segment).substr(locus.offset);
    if (bases.empty()) {
      const SegmentGraph::Link* const link = choose_link(locus.segment, read.substr(at));
      if (link == nullptr) break;
      locus = {segments.emplace_back(link->head),
               std::min(link->overlap, graph_[link->head].length)};
      ++idle;
      continue;
    }
    const std::size_t matched = common_length(bases, read.substr(at));
    // A wrong base that a k-mer of the graph has is a variant, whose branch is missing here.
    if (matched == 0 && score == 0 && index_.is_de_bruijn() && at >= seed.in_read + index_.k() &&
        index_.find(read, at + 1 - index_.k(), at))
      break;
    const auto passed = static_cast<std::uint32_t>(std::max<std::size_t>(matched, 1));
    at += passed;
    locus.offset += passed;
    idle = 0;
    score = matched == 0
                ? score + tuning::mismatch_score
                : static_cast<int>(std::min<std::int64_t>(std::int64_t{score} + passed, 0));
    if (score == 0) best = {at, segments.size(), {locus.segment, locus.offset - 1}};
  }
  return best;
}

/// A few of a segment's many sorted links, among which is the one that the read agrees with
/// furthest. Empty if there are too many that only the segments behind them could tell apart.
std::vector<const SegmentGraph::Link*> Aligner::likely_links(SegmentId tail,
                                                             std::string_view rest) const {
  const std::vector<SegmentGraph::Link>& links = graph_[tail].links;
  const auto bases = [&](const SegmentGraph::Link& link) { return graph_.bases_after(link); };
  // Two on either side of the read's own place show whether the best is alone.
  const auto place = std::ranges::lower_bound(links, rest, {}, bases);
  const auto first = place - std::min<std::ptrdiff_t>(place - links.begin(), 2);
  std::vector<const SegmentGraph::Link*> likely;
  for (auto link = first; link != links.end() && link - place < 2; ++link) likely.push_back(&*link);
  // A head that ends within the read may agree further behind it.
  if (first == links.begin()) return likely;
  const std::size_t longest = common_length(bases(first[-1]), rest);
  for (std::size_t length = 0; length <= longest; ++length) {
    const std::string_view start = rest.substr(0, length);
    const auto last = std::ranges::upper_bound(links.begin(), first, start, {}, bases);
    auto link = std::ranges::lower_bound(links.begin(), last, start, {}, bases);
    if (last - link > tuning::most_steps_ahead) return {};
    for (; link != last; ++link) likely.push_back(&*link);
  }
  return likely;
}

/// Null unless the read agrees with one branch further than with all others.
const SegmentGraph::Link* Aligner::choose_link(SegmentId tail, std::string_view rest) const {
  const std::vector<SegmentGraph::Link>& links = graph_[tail].links;
  if (links.size() == 1) return links.data();
  for (const std::size_t ahead : {std::size_t{1}, tuning::bases_ahead}) {
    const SegmentGraph::Link* best = nullptr;
    std::size_t longest = 0;
    const auto compare = [&](const SegmentGraph::Link& link) {
      int steps = 0;
      const std::size_t length = agreement(link, rest.substr(0, ahead), steps);
      if (length >= longest) best = length > longest ? &link : nullptr;
      longest = std::max(longest, length);
    };
    if (std::ssize(links) <= tuning::most_steps_ahead) {
      std::ranges::for_each(links, compare);
    } else {
      for (const SegmentGraph::Link* link : likely_links(tail, rest.substr(0, ahead)))
        compare(*link);
    }
    if (best != nullptr || longest == 0) return best;
  }
  return nullptr;
}

// NOLINTNEXTLINE(misc-no-recursion): `steps` limits the depth
std::size_t Aligner::agreement(const SegmentGraph::Link& link, std::string_view rest,
                               int& steps) const {
  const std::string_view bases = graph_.bases_after(link);
  const std::size_t own = common_length(bases, rest);
  std::size_t further = 0;
  if (own < bases.size() || own == rest.size()) return own;
  for (const SegmentGraph::Link& next : graph_[link.head].links) {
    if (++steps > tuning::most_steps_ahead) break;
    further = std::max(further, agreement(next, rest.substr(own), steps));
  }
  return own + further;
}

}  // namespace mfd
