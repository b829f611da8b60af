#pragma once

#include <set>
#include <string>
#include <vector>

#include "mfd/filter/command_line.hpp"

namespace mfd {

/// Which records mfd-view lets through: those that meet one value of each option that is given.
class Selection {
 public:
  void declare(CommandLine& command);
  bool admits(const Record& record) const;

 private:
  struct Range {
    std::uint64_t first;
    std::uint64_t last;
  };
  using Ranges = std::vector<Range>;

  static void add_ranges(std::string_view list, Ranges& ranges);
  void add_statuses(std::string_view list);

  std::set<std::string, std::less<>> names_;
  std::vector<std::string> patterns_;
  std::set<Status> statuses_;
  Ranges indices_;
  Ranges nodes_;
  Ranges edges_;
  Ranges paths_;
};

}  // namespace mfd
