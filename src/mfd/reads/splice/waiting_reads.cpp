#include "mfd/reads/splice/waiting_reads.hpp"

#include <bit>

#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

std::uint64_t key_of_pair(Position left, Position right, bool is_left_second, std::uint64_t name) {
  return name + pair_key(left, 2 * (right - left) + (is_left_second ? 1 : 0));
}

std::uint64_t key_of_sample(const SplicedAlignment& alignment) {
  return alignment.sample * 0xD6E8FEB86659FD93;
}

}  // namespace

std::uint32_t& WaitingReads::bucket_of(std::uint64_t key) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  return buckets_[key * golden_ratio >> (64 - std::countr_zero(buckets_.size()))];
}

Fragment* WaitingReads::find(std::uint64_t key, const SplicedRead* read) {
  for (std::uint32_t at = waiting_ == 0 ? none : bucket_of(key); at != none;
       at = entries_[at].next) {
    Fragment& fragment = entries_[at].fragment;
    if (entries_[at].key == key && fragment.count > 0 &&
        (read == nullptr || fragment.mates[0] == *read))
      return &fragment;
  }
  return nullptr;
}

// Where very many reads wait, those at the same places wait together, without their names. Any of
// their mates does as well as another.
void WaitingReads::add(const SplicedAlignment& alignment, Fragment fragment,
                       std::vector<Fragment>& alone) {
  if (entries_.size() == buckets_.size()) give_up(alignment.span.begin, alone);
  const Position mate_begin = alignment.mate_begin.value();
  const bool is_crowded = waiting_ >= tuning::most_kept_apart;
  const std::uint64_t key =
      key_of_pair(alignment.span.begin, mate_begin, alignment.is_second,
                  (is_crowded ? 0 : alignment.name) + key_of_sample(alignment));
  if (Fragment* const same = is_crowded ? find(key, fragment.mates.data()) : nullptr) {
    ++same->count;
    return;
  }
  fragment.mates[1].span = {mate_begin, mate_begin};
  entries_.push_back({fragment, key, std::exchange(bucket_of(key), entries_.size())});
  ++waiting_;
}

std::optional<Fragment> WaitingReads::take_mate_of(const SplicedAlignment& alignment) {
  for (const std::uint64_t name : {alignment.name, std::uint64_t{0}}) {
    Fragment* const mate = find(key_of_pair(alignment.mate_begin.value(), alignment.span.begin,
                                            !alignment.is_second, name + key_of_sample(alignment)),
                                nullptr);
    if (mate == nullptr) continue;
    if (--mate->count == 0) --waiting_;
    return Fragment{{mate->mates[0]}, 1, mate->orientation, mate->tagged, mate->sample};
  }
  return {};
}

void WaitingReads::give_up(Position before, std::vector<Fragment>& alone) {
  std::erase_if(entries_, [&](const Entry& entry) {
    const auto& [mates, count, orientation, tagged, sample] = entry.fragment;
    if (count > 0 && mates[1].span.begin < before)
      alone.push_back({{mates[0]}, count, orientation, tagged, sample});
    return count == 0 || mates[1].span.begin < before;
  });
  waiting_ = entries_.size();
  buckets_.assign(std::bit_ceil(2 * waiting_ + 128), none);
  for (std::uint32_t at = 0; at < entries_.size(); ++at)
    entries_[at].next = std::exchange(bucket_of(entries_[at].key), at);
}

std::vector<SplicedRead*> WaitingReads::reads() {
  std::vector<SplicedRead*> all;
  all.reserve(entries_.size());
  for (Entry& entry : entries_) all.push_back(entry.fragment.mates.data());
  return all;
}

}  // namespace mfd
