#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace mfd {

using PathId = std::uint32_t;

/// A set of the k paths, one bit each. `Words` is an array where k is small, else a vector.
template <typename Words>
class PathSet {
 public:
  /// The empty set, with room for k paths.
  explicit PathSet(std::size_t k) {
    if constexpr (requires { words_.resize(k); }) words_ = Words(k / 64 + 1);
  }

  void insert(PathId path) { words_[word_of(path)] |= std::uint64_t{1} << path % 64; }
  void erase(PathId path) { words_[word_of(path)] &= ~(std::uint64_t{1} << path % 64); }
  bool contains(PathId path) const { return (words_[word_of(path)] >> path % 64 & 1U) != 0; }

  bool any() const {
    std::uint64_t bits = 0;
    for (const std::uint64_t word : words_) bits |= word;
    return bits != 0;
  }
  int size() const {
    int count = 0;
    for (const std::uint64_t word : words_) count += std::popcount(word);
    return count;
  }
  /// The set must not be empty.
  PathId first() const {
    std::size_t at = 0;
    while (at + 1 < words_.size() && words_[at] == 0) ++at;
    return static_cast<PathId>(64 * at + std::countr_zero(words_[at]));
  }

  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::size_t at = 0; at < words_.size(); ++at) {
      for (std::uint64_t bits = words_[at]; bits != 0; bits &= bits - 1) {
        visit(static_cast<PathId>(64 * at + std::countr_zero(bits)));
      }
    }
  }

  PathSet& operator|=(const PathSet& other) {
    for (std::size_t at = 0; at < words_.size(); ++at) words_[at] |= other.words_[at];
    return *this;
  }
  PathSet& operator&=(const PathSet& other) {
    for (std::size_t at = 0; at < words_.size(); ++at) words_[at] &= other.words_[at];
    return *this;
  }
  PathSet& operator-=(const PathSet& other) {
    for (std::size_t at = 0; at < words_.size(); ++at) words_[at] &= ~other.words_[at];
    return *this;
  }
  friend PathSet operator|(PathSet a, const PathSet& b) { return a |= b; }
  friend PathSet operator&(PathSet a, const PathSet& b) { return a &= b; }
  friend PathSet operator-(PathSet a, const PathSet& b) { return a -= b; }
  friend bool operator==(const PathSet& a, const PathSet& b) { return !((a - b) | (b - a)).any(); }

 private:
  std::size_t word_of(PathId path) const { return words_.size() == 1 ? 0 : path / 64; }

  Words words_{};
};

template <std::size_t Capacity>
using FixedPathSet = PathSet<std::array<std::uint64_t, Capacity / 64>>;
using LargePathSet = PathSet<std::vector<std::uint64_t>>;

}  // namespace mfd
