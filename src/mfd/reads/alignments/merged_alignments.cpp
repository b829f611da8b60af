#include "mfd/reads/alignments/merged_alignments.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/text/io/byte_reader.hpp"

namespace mfd {

MergedAlignments::MergedAlignments(const std::vector<std::string>& paths,
                                   const std::vector<SampleId>& samples,
                                   const AlignmentChoice& choice) {
  std::unordered_map<std::string, std::pair<std::uint32_t, Position>> known;
  for (std::size_t file = 0; file < paths.size(); ++file) {
    try {
      sources_.emplace_back(paths[file], choice);
    } catch (const NoSuchRegion&) {
      // A header may lack some chromosomes, but one file must have the region's.
      if (sources_.empty() && file + 1 == paths.size()) throw;
      continue;
    }
    unread_.push_back(sources_.size() - 1);
    Source& source = sources_.back();
    if (!samples.empty()) source.ahead.sample = samples[file];
    for (const auto& [name, length] : source.file.chromosomes()) {
      const auto [entry, is_new] = known.try_emplace(name, genome_.size(), length);
      if (is_new) genome_.emplace_back(name, length);
      source.ids.push_back(entry->second.first);
      if (entry->second.second != length) refuse_header(source, name, "with another length");
    }
  }
  rank_chromosomes();
  was_seen_.resize(genome_.size());
}

void MergedAlignments::refuse_header(const Source& source, const std::string& chromosome,
                                     const std::string& how) {
  throw FileError(source.file.name() + ": has the chromosome " + quoted_excerpt(chromosome) + ' ' +
                  how + " than the other files; align all reads to one genome");
}

// Each file may lack some of the others' chromosomes. One comes next if it is the first of those
// left in every header that has it, which is a topological sort.
void MergedAlignments::rank_chromosomes() {
  std::vector<std::span<const std::uint32_t>> left;
  std::vector<std::size_t> blocking_headers(genome_.size());
  for (const Source& source : sources_) {
    for (const std::uint32_t id : left.emplace_back(source.ids).subspan(1)) ++blocking_headers[id];
  }
  ranks_.resize(genome_.size());
  for (std::uint32_t rank = 0; rank < genome_.size(); ++rank) {
    const auto next = std::ranges::find_if(
        left, [&](auto ids) { return !ids.empty() && blocking_headers[ids.front()] == 0; });
    for (std::size_t at = left.size(); next == left.end() && at-- > 0;) {
      if (!left[at].empty())
        refuse_header(sources_[at], chromosome(left[at].front()), "in another order");
    }
    const std::uint32_t id = next->front();
    ranks_[id] = rank;
    for (std::span<const std::uint32_t>& ids : left) {
      if (ids.empty() || ids.front() != id) continue;
      ids = ids.subspan(1);
      if (!ids.empty()) --blocking_headers[ids.front()];
    }
  }
}

std::optional<std::pair<std::string_view, Span>> MergedAlignments::region() const {
  const Source& first = sources_.front();
  const std::optional<AlignmentFile::Region> chosen = first.file.region();
  if (!chosen) return {};
  return {{chosen->chromosome < 0 ? std::string_view() : chromosome(first.ids[chosen->chromosome]),
           chosen->span}};
}

std::vector<std::string> MergedAlignments::files_with_stale_index() const {
  std::vector<std::string> names;
  for (const Source& source : sources_) {
    if (source.file.has_stale_index()) names.push_back(source.file.name());
  }
  return names;
}

const SplicedAlignment* MergedAlignments::next(Omissions& omissions) {
  std::optional<Key> first;
  for (const std::size_t index : unread_) {
    Source& source = sources_[index];
    if (!source.file.read(source.ahead, omissions)) continue;
    source.ahead.chromosome = source.ids[source.ahead.chromosome];
    if (first) ready_.push(*first);
    first = {ranks_[source.ahead.chromosome], source.ahead.span.begin, index};
  }
  // Often the file that came last comes again, and need not pass through the queue.
  if (!ready_.empty() && (!first || ready_.top() < *first)) {
    if (first) ready_.push(*first);
    first = ready_.top();
    ready_.pop();
  }
  unread_.resize(first ? 1 : 0);
  if (!first) return nullptr;
  const Source& source = sources_[unread_.front() = std::get<2>(*first)];
  const std::uint32_t id = source.ahead.chromosome;
  if (id != current_ && was_seen_[id]) source.file.refuse_order("those on " + chromosome(current_));
  was_seen_[current_ = id] = true;
  return &source.ahead;
}

}  // namespace mfd
