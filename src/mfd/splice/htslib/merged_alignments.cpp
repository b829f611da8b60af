#include "mfd/splice/htslib/merged_alignments.hpp"

#include <algorithm>
#include <unordered_map>

#include "mfd/io/byte_reader.hpp"

namespace mfd {

MergedAlignments::MergedAlignments(const std::vector<std::string>& paths,
                                   const AlignmentChoice& choice) {
  std::unordered_map<std::string, std::uint32_t> ids;
  for (const std::string& path : paths) {
    unread_.push_back(sources_.size());
    Source& source = sources_.emplace_back(path, choice);
    for (std::string& name : source.file.chromosomes()) {
      const auto [entry, is_new] = ids.try_emplace(name, chromosomes_.size());
      if (is_new) chromosomes_.push_back(std::move(name));
      source.ids.push_back(entry->second);
    }
    if (!std::ranges::is_sorted(source.ids))
      throw FileError(source.file.name() +
                      ": has its chromosomes in another order than the files before it; align all "
                      "reads to one genome");
  }
  was_seen_.resize(chromosomes_.size());
}

const Alignment* MergedAlignments::next() {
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
  if (id != current_ && was_seen_[id])
    source.file.refuse_order("those on " + chromosomes_[current_]);
  was_seen_[current_ = id] = true;
  return &source.ahead;
}

}  // namespace mfd
