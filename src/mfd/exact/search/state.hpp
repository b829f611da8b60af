#pragma once

#include "mfd/exact/search/lanes.hpp"

namespace mfd {

/// What is known of k paths at one point of the search, in one block of memory.
///
/// Each path has an interval for its weight. Each row has two sets of paths, a bit for each: those
/// that must use it and those that may. Word w of every row's set lies in one array, so that rules
/// can treat a block of rows at once. `Narrow` says that one word holds all paths.
template <typename LaneType, bool Narrow>
class State {
 public:
  using Vector = LaneType;
  using Int = typename Vector::Int;
  using Word = typename Vector::Word;

  static constexpr std::size_t word_bits = 8 * sizeof(Word);
  /// Above any sum of weights, yet safe to add to one.
  static constexpr Int endless = std::numeric_limits<Int>::max() / 4;

  State(const SearchModel& searched, std::size_t paths)
      : model(searched),
        k(paths),
        words_((k + word_bits - 1) / word_bits),
        stride_(whole_blocks(model.rows.size())),
        lines_((whole_blocks(2 * k + words_ + 1) + (1 + 2 * words_) * stride_) / block_rows),
        saved_(lines_.size()),
        limits_(2 * stride_),
        stale_(words_ * (1 + model.graph.node_count()) + stride_ / block_rows, ~Word{0}) {
    low = reinterpret_cast<Int*>(lines_.data());
    high = low + k;
    unfixed = reinterpret_cast<Word*>(high + k);
    solved_system = unfixed + words_;
    needed = low + whole_blocks(2 * k + words_ + 1);
    sets_ = reinterpret_cast<Word*>(needed + stride_);
    moved = stale_.data();
    stale_blocks = moved + words_;

    const Flow heaviest = model.graph.largest_flow();
    std::fill_n(low, k, 1);
    std::fill_n(high, k, static_cast<Int>(heaviest));
    for (std::size_t word = 0; word < words(); ++word) {
      unfixed[word] = heaviest > 1 ? everybody(word) : 0;
      std::fill_n(may(word), model.node_row(model.graph.node_count()), everybody(word));
      std::fill_n(may(word) + model.sum_rows, model.strays.size(), everybody(word));
      must(word)[model.node_row(FlowGraph::source)] =
          must(word)[model.node_row(model.graph.sink())] = everybody(word);
    }
    const Flow beyond_all = heaviest * static_cast<Flow>(k) + 1;
    for (RowId row = 0; row < model.rows.size(); ++row) {
      limits_[row] = static_cast<Int>(std::min(model.rows[row].low, beyond_all));
      limits_[stride_ + row] = static_cast<Int>(std::min(model.rows[row].high, beyond_all));
    }
  }

  std::size_t words() const { return Narrow ? 1 : words_; }
  static std::size_t word_of(std::size_t path) { return Narrow ? 0 : path / word_bits; }
  static Word bit_of(std::size_t path) { return Word{1} << path % word_bits; }
  static std::size_t first_path(std::size_t word, Word bits) {
    return word * word_bits + std::countr_zero(bits);
  }
  static Word paths_below(std::size_t word, std::size_t end) {
    const std::size_t count = end - std::min(end, word * word_bits);
    return count >= word_bits ? ~Word{0} : (Word{1} << count) - 1;
  }
  Word everybody(std::size_t word) const {
    return word + 1 < words() ? ~Word{0} : ~Word{0} >> (words() * word_bits - k);
  }

  Word* must(std::size_t word) const { return sets_ + 2 * word * stride_; }
  Word* may(std::size_t word) const { return must(word) + stride_; }
  const Int* row_low() const { return limits_.data(); }
  const Int* row_high() const { return limits_.data() + stride_; }
  Word* stale_nodes(std::size_t word) const {
    return stale_blocks + stride_ / block_rows + word * model.graph.node_count();
  }

  /// The number of paths in a row's set, given the array of its first word: must(0) or may(0).
  int count(const Word* sets, std::size_t row) const {
    int paths = 0;
    for (std::size_t word = 0; word < words(); ++word)
      paths += std::popcount(sets[2 * word * stride_ + row]);
    return paths;
  }

  /// Tells the rules that depend on the row that these paths have changed there.
  void touch(std::size_t word, std::size_t row, Word changed) {
    Word* const nodes = stale_nodes(word);
    nodes[model.rows[row].tail] |= changed;
    nodes[model.rows[row].head] |= changed;
    stale_blocks[row / block_rows] |= changed;
    news |= changed;
  }

  /// Puts the `forced` paths on the row and keeps the `barred` ones off it.
  void restrict(std::size_t word, std::size_t row, Word forced, Word barred) {
    const Word changed = (forced & ~must(word)[row]) | (barred & may(word)[row]);
    if (changed == 0) return;
    touch(word, row, changed);
    if (((must(word)[row] |= forced) & ~(may(word)[row] &= ~barred)) != 0) fail(row);
  }

  /// Keeps the path's weight within these ends. `cause` takes the blame if nothing is left.
  void bound(std::size_t path, Int least, Int most, std::size_t cause) {
    if (least <= low[path] && most >= high[path]) return;
    least = std::max(least, low[path]);
    most = std::min(most, high[path]);
    if (least > most) return fail(cause);
    low[path] = least;
    high[path] = most;
    moved[word_of(path)] |= bit_of(path);
    if (least < most) return;
    unfixed[word_of(path)] &= ~bit_of(path);
    news = 1;
  }

  void fail(std::size_t cause) {
    if (!failed) culprit = static_cast<RowId>(cause);
    failed = true;
  }

  /// Remembers the state, at the cost of the lines that differ from the last one remembered.
  std::size_t save() {
    assert(!failed && news == 0);
    if (trail_.size() < trail_size_ + lines_.size())
      trail_.resize(2 * (trail_size_ + lines_.size()));
    std::size_t size = trail_size_;
    OldLine* const trail = trail_.data();
    for (std::size_t at = 0; at < lines_.size(); ++at) {
      const Vector before = Vector::load(&saved_[at]);
      const Vector now = Vector::load(&lines_[at]);
      before.store(&trail[size].values);
      trail[size].at = at;
      now.store(&saved_[at]);
      size += (before == now).signs() != (1U << block_rows) - 1 ? 1 : 0;
    }
    ticks += lines_.size();
    return trail_size_ = size;
  }

  /// States are saved where the rules have come to rest, so nothing is stale there.
  void restore(std::size_t mark) {
    for (; trail_size_ > mark; --trail_size_)
      saved_[trail_[trail_size_ - 1].at] = trail_[trail_size_ - 1].values;
    lines_ = saved_;
    std::fill(stale_.begin(), stale_.end(), 0);
    news = 0;
    failed = false;
    ticks += lines_.size();
  }

  const SearchModel& model;
  const std::size_t k;
  Int* low;
  Int* high;
  Word* unfixed;
  /// A fingerprint of the equations that were last solved.
  Word* solved_system;
  /// For each row, a number of paths that it needs at least.
  Int* needed;

  /// Paths whose interval has narrowed since the sums last saw it.
  Word* moved;
  Word* stale_blocks;
  /// Not 0 if a set has changed or a weight has been fixed since this was cleared.
  std::uint64_t news = 1;
  bool failed = false;
  RowId culprit = none;
  Ticks ticks = 0;

 private:
  using Line = std::array<Int, block_rows>;
  struct OldLine {
    Line values;
    std::size_t at;
  };

  std::size_t words_;
  std::size_t stride_;
  std::vector<Line> lines_;
  std::vector<Line> saved_;
  std::vector<OldLine> trail_;
  std::size_t trail_size_ = 0;
  std::vector<Int> limits_;
  std::vector<Word> stale_;
  Word* sets_;
};

}  // namespace mfd
