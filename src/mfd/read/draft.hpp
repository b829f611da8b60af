#pragma once

#include <array>
#include <deque>

#include "mfd/read/splitter.hpp"

namespace mfd {

/// A graph of another program's, as it is turned into the text of a graph file. That text goes the
/// way of all input, so the same checks and limits hold.
class Draft {
 public:
  /// `keys` are `key=value ` words for the header.
  Draft(std::string_view name, Place place, std::string_view keys = {});

  /// No field may be empty.
  void add(Section section, const std::vector<std::string_view>& fields, Place place);
  void warn(const std::string& message);
  /// Makes the record invalid. The first fault is the one that is named.
  void fail(Place place, const std::string& cause);

  /// Makes a batch of it. The splitter must be between two files.
  void hand_over(Splitter& splitter, Batch& batch) &&;

 private:
  struct Lines {
    std::string text;
    std::vector<Place> places;
  };

  std::string header_;
  Place place_;
  std::array<Lines, section_titles.size()> sections_;
  std::string warning_;
  std::string fault_;
};

using Drafts = std::deque<Draft>;

/// Bad lines that belong to no known graph. Together they make one invalid record.
class StrayLines {
 public:
  void add(Place place, const std::string& cause);
  void append_to(Drafts& drafts, std::string_view name) const;

 private:
  std::size_t count_ = 0;
  Place first_;
  std::string cause_;
};

}  // namespace mfd
