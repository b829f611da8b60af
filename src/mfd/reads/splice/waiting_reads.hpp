#pragma once

#include <optional>

#include "mfd/reads/splice/fragment.hpp"

namespace mfd {

/// The reads whose mates are still to come. Every pair passes through here, and with
/// std::unordered_multimap that took an eighth of mfd-splice's time, so it is a table of its own.
class WaitingReads {
 public:
  /// Lets the alignment's fragment wait. Reads whose mates are overdue may move to `alone`.
  void add(const SplicedAlignment& alignment, Fragment fragment, std::vector<Fragment>& alone);
  /// Takes out the alignment's mate, if that is here.
  std::optional<Fragment> take_mate_of(const SplicedAlignment& alignment);
  /// Moves the reads to `alone` whose mates should have begun before this base.
  void give_up(Position before, std::vector<Fragment>& alone);
  std::vector<SplicedRead*> reads();

 private:
  struct Entry {
    /// Its second read is empty, at the place where the mate is to begin. Its count may be 0.
    Fragment fragment;
    std::uint64_t key;
    /// The next entry in the same bucket, or `none`.
    std::uint32_t next;
  };

  std::uint32_t& bucket_of(std::uint64_t key);
  /// The first with this key that still waits, and has this read if one is given; or null.
  Fragment* find(std::uint64_t key, const SplicedRead* read);

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> buckets_;
  /// The entries whose count is not 0.
  std::size_t waiting_ = 0;
};

}  // namespace mfd
