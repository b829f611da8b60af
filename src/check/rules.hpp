#pragma once

// What is known of a supposed decomposition of a part into exactly k paths, and the rules that
// infer more. Each rule keeps every such decomposition, so a contradiction shows that there is
// none.

#include <bit>
#include <optional>

#include "check/parts.hpp"

namespace check {

/// A bit for each path. No sum of so many weights up to the limit overflows.
using Paths = std::uint64_t;
using Amount = std::int64_t;
inline constexpr Index most_paths = 64;
inline constexpr Amount weight_limit = Amount{1} << 55U;

constexpr Paths only(Index path) { return Paths{1} << path; }
void for_each(Paths paths, const auto& visit) {
  for (; paths != 0; paths &= paths - 1) visit(static_cast<Index>(std::countr_zero(paths)));
}

class State {
 public:
  struct Row {
    Amount low, high;
    /// The paths that surely take it, and those that still can; and how many take it at least.
    Paths must, may;
    Amount needed = 0;
    bool has_changed = true, is_equation = false;
  };

  /// Path i takes all rows of anchor i. The part and the anchors must outlive this.
  State(const Part& part, const std::vector<List>& anchors, Index k)
      : least(k, 1), part_(&part), anchors_(&anchors), equations_(k * (k + 1)) {
    // A path that is heavier than every low end can be made that light, and all edges still fit. So
    // no edge need carry more than k such weights, and larger amounts need not be told apart.
    Wide heaviest = 1;
    for (const Edge& edge : part.edges) heaviest = std::max(heaviest, edge.low);
    if (heaviest > weight_limit) throw CannotJudge("a flow is too large");
    most.assign(k, static_cast<Amount>(heaviest));
    const auto capped = [&](Wide flow) {
      return static_cast<Amount>(std::min(flow, heaviest * k + 1));
    };
    const Paths all = k == most_paths ? ~Paths{0} : only(k) - 1;
    for (const Edge& edge : part.edges)
      rows.push_back({capped(edge.low), capped(edge.high), 0, all});
    for (Index level = 0; level <= part.top(); ++level) {
      Wide low = 0, high = 0;
      for (const Index edge : level == 0 ? part.leaving[0] : part.entering[level])
        low += rows[edge].low, high += rows[edge].high;
      rows.push_back({capped(low), capped(high), level == 0 || level == part.top() ? all : 0, all});
    }
    for (Index path = 0; path < anchors.size(); ++path) {
      for (const Index row : anchors[path]) decide(row, only(path), 0);
    }
  }

  /// Returns the first of two cases that cover all, and becomes the second. With `e`, the path
  /// takes the edge of this number, or does not. With `w`, it weighs at most so much, or more.
  State branch(Index path, char kind, Index number) {
    State first = *this;
    const auto weight = static_cast<Amount>(number);
    kind == 'e' ? first.decide(number, only(path), 0) : first.narrow(path, 1, weight, 0);
    kind == 'e' ? decide(number, 0, only(path)) : narrow(path, weight + 1, weight_limit, 0);
    return first;
  }

  /// Applies the rules until nothing changes. Weights can creep by one unit a round, so it also
  /// stops after four rounds in which only they have moved.
  void propagate() {
    for (int idle = 0; !failed_at; idle = has_news_ ? 0 : idle + 1) {
      follow_routes();
      const Paths moved = std::exchange(moved_, 0);
      for (Index row = 0; row < rows.size() && !failed_at; ++row) {
        if (std::exchange(rows[row].has_changed, false) || (rows[row].may & (moved | moved_)) != 0)
          fit_sum(row);
      }
      order_weights();
      if (failed_at || has_news_ || (moved_ != 0 && idle < 4)) continue;
      count_over_gaps();
      solve_equations();
      place_subpaths();
      if (!has_news_) return;
    }
  }

  /// Rule 1. A path that passes a level enters it by one edge and leaves it by one, and takes no
  /// edge that jumps over it. This treats each path on its own.
  void follow_routes() {
    while (std::exchange(has_news_, false) && !failed_at) {
      for (Index id = 0; id < part_->edges.size(); ++id) {
        Paths jumped = 0;
        for (Index level = part_->edges[id].tail + 1; level < part_->edges[id].head; ++level)
          jumped |= rows[part_->row_of(level)].must;
        decide(id, 0, jumped);
      }
      for (Index step = 0, top = part_->top(); step < top; ++step) {  // from both ends, to be quick
        for (const Index level : {step, top - 1 - step}) take_one(level, part_->leaving[level]);
        for (const Index level : {step + 1, top - step}) take_one(level, part_->entering[level]);
      }
    }
  }

  Paths may_take_all(const List& some_rows) const {
    Paths paths = ~Paths{0};
    for (const Index row : some_rows) paths &= rows[row].may;
    return paths;
  }

  std::vector<Row> rows;
  /// The range of each path's weight.
  std::vector<Amount> least, most;
  /// Set at a contradiction, to the row where it showed.
  std::optional<Index> failed_at;

 private:
  void fail(Index row) { failed_at = failed_at.value_or(row); }

  void decide(Index index, Paths on, Paths off) {
    Row& row = rows[index];
    if (((on & ~row.must) | (off & row.may)) == 0) return;
    row.has_changed = has_news_ = true;
    if (((row.must |= on) & ~(row.may &= ~off)) != 0) fail(index);
  }

  void narrow(Index path, Amount low, Amount high, Index row) {
    if (low <= least[path] && high >= most[path]) return;
    if (std::max(low, least[path]) > std::min(high, most[path])) return fail(row);
    least[path] = std::max(low, least[path]);
    most[path] = std::min(high, most[path]);
    moved_ |= only(path);
  }

  void take_one(Index level, const List& edges) {
    Paths placed = 0, one_way = 0, two_ways = 0;
    for (const Index edge : edges) {
      decide(edge, 0, placed);
      placed |= rows[edge].must;
      two_ways |= one_way & rows[edge].may;
      one_way |= rows[edge].may;
    }
    decide(part_->row_of(level), placed, ~one_way);
    const Row& here = rows[part_->row_of(level)];
    for (const Index edge : edges)
      decide(edge, here.must & rows[edge].may & ~two_ways, ~here.may | (placed & ~rows[edge].must));
  }

  /// Rule 2. The weights of the paths on a row sum to between its low end and its high end.
  void fit_sum(Index row) {
    const Paths sure = rows[row].must;
    // The most that the undecided paths can add to the sure ones, and the least that they must.
    Amount room = rows[row].high, shortfall = rows[row].low;
    for_each(sure, [&](Index path) { room -= least[path], shortfall -= most[path]; });
    Amount spare = -shortfall, heaviest = 0, lightest = room;
    for_each(rows[row].may & ~sure, [&](Index path) {
      if (least[path] > room) return decide(row, 0, only(path));
      spare += std::min(most[path], room);
      heaviest = std::max(heaviest, std::min(most[path], room));
      lightest = std::min(lightest, least[path]);
    });
    if (room < 0 || spare < 0) return fail(row);
    const Amount more = shortfall > 0 ? (shortfall + heaviest - 1) / heaviest : 0;
    if (more * lightest > room) return fail(row);
    rows[row].needed = std::max(rows[row].needed, std::popcount(sure) + more);
    for_each(heaviest > spare ? rows[row].may & ~sure : 0, [&](Index path) {
      if (std::min(most[path], room) > spare) decide(row, only(path), 0);
    });
    for_each(sure, [&](Index path) {
      narrow(path, most[path] - spare, least[path] + room - more * lightest, row);
    });
  }

  /// Rule 3. Each path crosses the gap between two levels by exactly one edge.
  void count_over_gaps() {
    Amount crossing = 0;
    for (Index level = 0; level < part_->top(); ++level) {
      for (const Index edge : part_->entering[level]) crossing -= rows[edge].needed;
      for (const Index edge : part_->leaving[level]) crossing += rows[edge].needed;
      if (crossing > std::ssize(least)) fail(part_->row_of(level));
    }
  }

  /// Rule 4. We may number the paths as we like. So one whose anchor is a single row is the
  /// heaviest there, and those without an anchor are in descending order.
  void order_weights() {
    const auto order = [&](Index heavier, Index lighter, Index row) {
      narrow(heavier, least[lighter], weight_limit, row);
      narrow(lighter, 1, most[heavier], row);
    };
    for (Index path = anchors_->size() + 1; path < least.size(); ++path)
      order(path - 1, path, part_->row_of(0));
    for (Index path = 0; path < anchors_->size() && !failed_at; ++path) {
      if ((*anchors_)[path].size() > 1) continue;
      const Index row = (*anchors_)[path][0];
      const Amount sharing = std::popcount(rows[row].may | only(path));
      narrow(path, (rows[row].low + sharing - 1) / sharing, weight_limit, row);
      for_each(rows[row].must, [&](Index other) { order(path, other, row); });
    }
  }

  /// Rule 5. A row with an exact flow is an equation once its paths are known, and so is a known
  /// weight. Whole numbers that solve them also do so modulo a prime. If that leaves one value for
  /// a weight, it is the weight, since every weight is less than the prime.
  void solve_equations() {
    for (Index index = 0; index < rows.size() && !failed_at; ++index) {
      Row& row = rows[index];
      if (row.must == row.may && row.low == row.high && !std::exchange(row.is_equation, true))
        add_equation(row.must, row.low, index);
    }
    for (Index path = 0; path < least.size(); ++path) {
      if (least[path] == most[path]) add_equation(only(path), least[path], part_->row_of(0));
    }
    for (Index path = 0, k = least.size(); path < k; ++path) {
      const Amount* const own = equation(path);
      if (least[path] == most[path] || std::count_if(own, own + k, std::identity()) != 1) continue;
      narrow(path, own[k], own[k], part_->row_of(0));
      has_news_ = true;
    }
  }

  /// Gauss-Jordan elimination, modulo 2^61 - 1.
  void add_equation(Paths paths, Amount total, Index row) {
    constexpr Amount prime = (Amount{1} << 61U) - 1;
    const Index k = least.size();
    const auto times = [](Wide a, Amount b) {
      return static_cast<Amount>((a * b & prime) + (a * b >> 61U)) % prime;
    };
    const auto subtract = [&](Amount* from, const Amount* other, Amount factor) {
      for (Index at = 0; at <= k && factor != 0; ++at) {
        if (other[at] != 0) from[at] = (from[at] + prime - times(other[at], factor)) % prime;
      }
    };
    std::vector<Amount> added(k + 1, total);
    for (Index path = 0; path < k; ++path) added[path] = static_cast<Amount>(paths >> path & 1U);
    for_each(paths, [&](Index path) { subtract(added.data(), equation(path), 1); });
    const Index pivot = std::ranges::find_if(added, std::identity()) - added.begin();
    if (pivot >= k) return pivot == k ? fail(row) : void();
    Amount inverse = 1;  // by Fermat's little theorem
    for (Amount bits = prime - 2, power = added[pivot]; bits > 0 && power != 1;
         bits /= 2, power = times(power, power))
      inverse = bits % 2 == 1 ? times(inverse, power) : inverse;
    for (Amount& entry : added) entry = times(entry, inverse);
    for (Index path = 0; path < k; ++path)
      subtract(equation(path), added.data(), equation(path)[pivot]);
    std::ranges::copy(added, equation(pivot));
  }

  /// The k factors and the total of the equation that is solved for this path; or else zeros.
  Amount* equation(Index path) { return &equations_[path * (least.size() + 1)]; }

  /// Rule 6. Some path takes all the rows of a subpath.
  void place_subpaths() {
    for (const List& subpath : part_->subpaths) {
      const Paths able = may_take_all(subpath);
      if (able == 0) fail(subpath[0]);
      for (const Index row : subpath) decide(row, std::has_single_bit(able) ? able : 0, 0);
    }
  }

  const Part* part_;
  const std::vector<List>* anchors_;
  std::vector<Amount> equations_;
  /// The paths whose weights have been narrowed since the sums were fitted.
  Paths moved_ = 0;
  /// Whether the rules have more to go on than that.
  bool has_news_ = true;
};

}  // namespace check
