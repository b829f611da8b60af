#include "mfd/reads/splice/depth.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace mfd {

Depth Depth::Builder::finish() const {
  Depth depth;
  Step last{std::numeric_limits<Position>::min() / 2, 0, 0};
  std::vector<const Page*> in_order;
  in_order.reserve(pages_.size());
  std::size_t changed_bases = 0;
  for (const Page& page : pages_)
    changed_bases += std::popcount(in_order.emplace_back(&page)->touched);
  std::ranges::sort(in_order, {}, &Page::number);
  depth.steps_.reserve(changed_bases + 1);
  depth.steps_.push_back(last);
  for (const Page* page : in_order) {
    const auto& [number, touched, changes] = *page;
    for (std::uint32_t left = touched; left != 0; left &= left - 1) {
      const auto offset = static_cast<std::size_t>(std::countr_zero(left));
      const Position base = begin_ + static_cast<Position>(number * page_size + offset);
      if (changes[offset] == 0) continue;
      last = {base, last.depth + changes[offset],
              last.sum_before + last.depth * (base - last.begin)};
      depth.steps_.push_back(last);
    }
  }
  return depth;
}

const Depth::Step* Depth::step_at(Position base) const {
  return &std::ranges::upper_bound(steps_, base, {}, &Step::begin)[-1];
}

Flow Depth::sum_before(Position base) const {
  const Step& step = *step_at(base);
  return step.sum_before + step.depth * (base - step.begin);
}

double Depth::mean(Span span) const {
  return static_cast<double>(sum_before(span.end) - sum_before(span.begin)) /
         static_cast<double>(span.length());
}

std::vector<Span> Depth::covered() const {
  std::vector<Span> spans;
  for (std::size_t at = 1; at < steps_.size(); ++at) {
    if (steps_[at - 1].depth == 0) spans.push_back({steps_[at].begin, 0});
    spans.back().end = steps_[at].begin;
  }
  return spans;
}

}  // namespace mfd
