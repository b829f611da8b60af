#include "mfd/text/import/gfa_paths.hpp"

#include <algorithm>

namespace mfd {
namespace {

struct Step {
  std::string_view text;
  /// Its segment is `none` if the text names none.
  Assembly::Strand strand;
  /// A semicolon follows it, so no link need do.
  bool ends_in_jump = false;
};

Step take_walk_step(std::string_view& steps, const NameTable& ids) {
  const std::string_view text = steps.substr(0, steps.find_first_of("<>", 1));
  steps.remove_prefix(text.size());
  const bool has_sign = text.starts_with('<') || text.starts_with('>');
  return {text, {has_sign ? ids.find(text.substr(1)) : none, text.starts_with('<')}};
}

/// A name may hold commas, so the step ends at the first that gives a known segment.
Step take_path_step(std::string_view& steps, const NameTable& ids) {
  constexpr int most_commas = 16;
  const auto end_after = [&](std::size_t at) {
    return std::min(steps.find_first_of(",;", at), steps.size());
  };
  Step step{steps.substr(0, end_after(0)), {none, false}};
  std::size_t end = step.text.size();
  for (int commas = 0; commas < most_commas && step.strand.segment == none;
       ++commas, end = end_after(end + 1)) {
    const std::string_view text = steps.substr(0, end);
    if (!text.ends_with('+') && !text.ends_with('-')) continue;
    if (const NodeId id = ids.find(text.substr(0, end - 1)); id != none)
      step = {text, {id, text.ends_with('-')}};
  }
  step.ends_in_jump = steps.substr(step.text.size()).starts_with(';');
  steps.remove_prefix(std::min(step.text.size() + 1, steps.size()));
  return step;
}

std::uint64_t key_of(Assembly::Strand tail, Assembly::Strand head) {
  const auto code = [](Assembly::Strand strand) {
    return 2 * strand.segment + (strand.is_reverse ? 1 : 0);
  };
  return std::min(pair_key(code(tail), code(head)), pair_key(code(head) ^ 1U, code(tail) ^ 1U));
}

}  // namespace

void add_gfa_paths(const std::vector<GfaPath>& paths, Assembly& assembly) {
  if (paths.empty()) return assembly.file->warn("--p-lines finds no P or W line");
  std::vector<std::uint64_t> links;
  for (const Assembly::Link& link : assembly.links) links.push_back(key_of(link.tail, link.head));
  std::ranges::sort(links);

  std::size_t flawed = 0;
  std::string first_flaw;
  std::uint64_t first_line = 0;
  for (const GfaPath& path : paths) {
    std::string flaw = path.steps.empty() ? "the line is cut short" : "";
    std::vector<Assembly::Strand> piece;
    const auto end_piece = [&] {
      if (piece.size() > 1) assembly.paths.push_back({piece, path.line});
      piece.clear();
    };
    for (std::string_view rest = path.steps; !rest.empty();) {
      const Step step = (path.is_walk ? take_walk_step : take_path_step)(rest, assembly.ids);
      const bool is_known = step.strand.segment != none;
      if (!is_known || (!piece.empty() &&
                        !std::ranges::binary_search(links, key_of(piece.back(), step.strand)))) {
        flaw = is_known ? "no L line leads from " + assembly.describe(piece.back().segment) +
                              " to " + quoted_excerpt(step.text)
                        : quoted_excerpt(step.text) + " is no segment with its strand";
        end_piece();
      }
      if (is_known) piece.push_back(step.strand);
      if (step.ends_in_jump) end_piece();
    }
    end_piece();
    if (!flaw.empty() && flawed++ == 0)
      std::tie(first_flaw, first_line) = std::pair(flaw, path.line);
  }
  if (flawed > 0)
    assembly.file->warn("a path is cut where it leaves the graph: " + first_flaw +
                            (flawed > 1 ? "; so are " + std::to_string(flawed - 1) + " more" : ""),
                        first_line);
}

}  // namespace mfd
