#pragma once

#include <array>
#include <span>

#include "mfd/core/graph/types.hpp"
#include "mfd/reads/splice/alignment.hpp"

namespace mfd {

/// How many spans cover each base. Long stretches of one depth, such as introns, cost little.
class Depth {
 public:
  class Builder {
   public:
    /// All spans must lie within this one.
    explicit Builder(Span whole) : begin_(whole.begin), page_of_(whole.length() / page_size + 1) {}

    void add(Span span, Flow count) {
      change_at(span.begin) += count;
      change_at(span.end) -= count;
    }
    Depth finish() const;

   private:
    static constexpr std::size_t page_size = 32;

    struct Page {
      std::uint32_t number = 0;
      /// A bit for each base at which a span begins or ends.
      std::uint32_t touched = 0;
      std::array<Flow, page_size> changes{};
    };

    Flow& change_at(Position base) {
      const auto offset = static_cast<std::size_t>(base - begin_);
      std::uint32_t& page = page_of_[offset / page_size];
      if (page == 0) {
        pages_.emplace_back().number = offset / page_size;
        page = pages_.size();
      }
      pages_[page - 1].touched |= 1U << offset % page_size;
      return pages_[page - 1].changes[offset % page_size];
    }

    Position begin_;
    /// The page of each stretch of bases, counted from 1. It is 0 where the depth does not change.
    std::vector<std::uint32_t> page_of_;
    std::vector<Page> pages_;
  };

  /// The depth from a base on, up to the next step, and the sum of all depths before it.
  struct Step {
    Position begin;
    Flow depth;
    Flow sum_before;
  };

  Flow at(Position base) const { return step_at(base)->depth; }
  Flow sum_before(Position base) const;
  double mean(Span span) const;
  /// The steps that overlap the span.
  std::span<const Step> steps(Span span) const {
    return {step_at(span.begin), step_at(span.end - 1) + 1};
  }
  /// The longest spans without a base of depth 0.
  std::vector<Span> covered() const;

 private:
  const Step* step_at(Position base) const;

  std::vector<Step> steps_;
};

}  // namespace mfd
