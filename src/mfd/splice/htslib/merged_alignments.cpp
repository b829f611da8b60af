#include "mfd/splice/htslib/merged_alignments.hpp"

#include <algorithm>
#include <utility>

#include "mfd/graph/input_graph.hpp"
#include "mfd/io/byte_reader.hpp"

namespace mfd {

MergedAlignments::MergedAlignments(const std::vector<std::string>& paths,
                                   const AlignmentChoice& choice) {
  for (const std::string& path : paths) {
    unread_.push_back(sources_.size());
    merge_chromosomes(sources_.emplace_back(path, choice).file);
  }
  for (Source& source : sources_) {
    for (const auto& [name, length] : source.file.chromosomes())
      source.ids.push_back(ids_.at(name));
  }
  was_seen_.resize(chromosomes_.size());
}

// Each file may lack some of the others' chromosomes.
void MergedAlignments::merge_chromosomes(const AlignmentFile& file) {
  const auto known = std::exchange(chromosomes_, {});
  auto next = known.begin();
  for (const auto& own : file.chromosomes()) {
    const auto id = ids_.find(own.first);
    if (id == ids_.end()) {
      chromosomes_.push_back(own);
      continue;
    }
    const auto same = known.begin() + id->second;
    if (same < next || *same != own)
      throw FileError(file.name() + ": has the chromosome " + quoted_excerpt(own.first) +
                      (same < next ? " in another order" : " with another length") +
                      " than the files before it; align all reads to one genome");
    chromosomes_.insert(chromosomes_.end(), std::exchange(next, same + 1), same + 1);
  }
  chromosomes_.insert(chromosomes_.end(), next, known.end());
  for (std::uint32_t id = 0; id < chromosomes_.size(); ++id) ids_[chromosomes_[id].first] = id;
}

const SplicedAlignment* MergedAlignments::next() {
  const auto comes_later = [&](std::size_t a, std::size_t b) {
    const auto key = [&](std::size_t source) {
      return std::tuple(sources_[source].ahead.chromosome, sources_[source].ahead.span.begin,
                        source);
    };
    return key(a) > key(b);
  };
  for (const std::size_t index : unread_) {
    Source& source = sources_[index];
    if (!source.file.read(source.ahead)) continue;
    source.ahead.chromosome = source.ids[source.ahead.chromosome];
    ready_.push_back(index);
    std::ranges::push_heap(ready_, comes_later);
  }
  unread_.clear();
  if (ready_.empty()) return nullptr;
  std::ranges::pop_heap(ready_, comes_later);
  const Source& source = sources_[unread_.emplace_back(ready_.back())];
  ready_.pop_back();
  const std::uint32_t id = source.ahead.chromosome;
  if (id != current_ && was_seen_[id]) source.file.refuse_order("those on " + chromosome(current_));
  was_seen_[current_ = id] = true;
  return &source.ahead;
}

}  // namespace mfd
