#include "mfd/text/import/grouped_table.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/io/text_limits.hpp"
#include "mfd/text/stream/input_formats.hpp"
#include "mfd/text/table/edge_table.hpp"
#include "mfd/text/table/quoted_lines.hpp"

namespace mfd {
namespace {

class GroupedTable {
 public:
  GroupedTable(LineReader& lines, ImportedFile file, ColumnChoice choice, std::string name,
               const ReadSides& read_sides)
      : file_(std::move(file)),
        choice_(std::move(choice)),
        name_(std::move(name)),
        edges_(&choice_, *file_, lines.upcoming(), 1) {
    while (const std::optional<std::string_view> line = lines.next()) read_line(*line, lines);
    read_hash_rows();

    const SideTables::Known known{[this](std::string_view any) { return indices_.contains(any); },
                                  [this](std::string_view any) { return is_node(any); }};
    read_sides(sides_, is_grouped() ? &known : nullptr);
    std::size_t nodes = 0;
    for (const Group& group : groups_) nodes += group.draft->builder().names().names().size();
    edges_.finish({rows_, nodes, known.is_node, sides_.has_nodes()});
    place_side_rows();
    sides_.add_warnings(*file_);
    stray_draft_ = strays_.take_draft(file_, name_);
    if (groups_.empty() && !stray_draft_)
      throw FileError("has no edges; check what wrote the file");
  }

  std::shared_ptr<Draft> next() {
    if (next_ == groups_.size()) return std::exchange(stray_draft_, nullptr);
    Group& group = groups_[next_++];
    Draft& draft = *group.draft;
    draft.speak_for_file();
    if (group.dotted && edges_.table().has_decimal_commas()) draft.fail(*group.dotted);
    if (has_blocks_ && has_parallel_edges(draft.record().instance.input.edges))
      draft.record().warn(
          "the table has several blocks, and an edge of this graph has two rows, which are added "
          "up; if the blocks are samples, import them one by one");
    draft.attempt([&] {
      if (draft.is_too_large()) return;
      sides_.add_nodes(draft.builder(), group.name);
      draft.builder().end_nodes();
      sides_.add_runs(draft.builder(), group.name);
    });
    return std::move(group.draft);
  }

 private:
  struct Group {
    /// Empty for the one graph of a table without groups.
    std::string_view name;
    std::shared_ptr<Draft> draft;
    std::size_t rows = 0;
    /// See Table::see_marks().
    std::optional<ParseError> dotted = {};
  };

  bool is_grouped() const { return !choice_.group.empty(); }
  Place place_of(std::uint64_t line) const { return {line, file_->origin.place.file}; }

  Group& group_named(std::string_view name, Place place) {
    constexpr std::size_t most_groups = 2'000'000;
    const auto [entry, is_new] = indices_.try_emplace(name, groups_.size());
    if (groups_.size() == most_groups && is_new)
      throw FileError("the table passes the limit of " + std::to_string(most_groups) +
                      " graphs; split it");
    if (is_new)
      groups_.push_back({name, std::make_shared<Draft>(file_, is_grouped() ? name : name_, place)});
    return groups_[entry->second];
  }

  void read_line(std::string_view line, LineReader& lines) {
    const std::string_view content = line_content(line);
    if (content.empty()) return;
    if (line.size() > max_line_bytes || lines.is_cut())
      throw FileError(
          "line " + std::to_string(lines.number()) +
          " passes the limit of 16 MiB a line; check that this is a text file with line ends");
    if (content.starts_with('#')) {
      has_blocks_ |= rows_ > 0;
      if (hash_rows_.size() < most_hash_rows && edges_.as_edge(content, lines.number()))
        hash_rows_.emplace_back(file_->own(std::string(content)), lines.number());
      return;
    }
    const Place place = place_of(lines.number());
    lines.keep();
    try {
      const std::optional<EdgeRow> row =
          edges_.read_row(content, place.line, line.find_first_not_of('\t'));
      if (row) return add(*row, place);
      has_blocks_ |= rows_ > 0;
      if (++faults_ > most_faults)
        throw ParseError(place, "over a million lines are no rows; remove them");
    } catch (const ParseError& fault) {
      if (++faults_ > most_faults) throw;
      is_grouped() && edges_.group().empty()
          ? strays_.add(fault)
          : group_named(edges_.group(), place).draft->fail(fault, content);
    }
  }

  void add(const EdgeRow& row, Place place) {
    Group& group = group_named(edges_.group(), place);
    ++rows_;
    if (auto dotted = edges_.table().take_dotted(); dotted && !group.dotted)
      group.dotted.emplace(*dotted);
    if (++group.rows <= max_edges) return group.draft->builder().add_edge(row, place);
    if (!group.draft->is_too_large()) group.draft->refuse_as_too_large(place);
    // The other graphs are worth waiting for, but not for ever.
    if (group.rows > 2 * max_edges)
      throw FileError("by line " + std::to_string(place.line) + ", " + too_many_edges());
  }

  /// As in a graph file, such a line is an edge if its first node is in the graph. A group's name
  /// does not tell, as all of its rows may have been put out of use.
  void read_hash_rows() {
    bool has_warned = false;
    for (const auto& [content, line] : hash_rows_) {
      const EdgeRow row = edges_.as_edge(content, line).value();
      const auto known = indices_.find(edges_.group());
      if (known != indices_.end() && row.tail.data() == content.data() &&
          groups_[known->second].draft->builder().names().find(row.tail) != none) {
        groups_[known->second].draft->attempt([&, at = place_of(line)] { add(row, at); });
      } else if (!std::exchange(has_warned, true)) {
        file_->warn(quoted_excerpt(content) +
                        " is read as a comment, as are all lines that start with #; if it is a "
                        "row, put its first cell in double quotes",
                    place_of(line));
      }
    }
  }

  bool is_node(std::string_view name) {
    if (!all_nodes_) {
      all_nodes_.emplace();
      for (const Group& group : groups_) {
        for (const std::string_view node : group.draft->builder().names().names())
          all_nodes_->insert(node);
      }
    }
    return all_nodes_->contains(name);
  }

  /// Sees to the rows of the side tables that no graph will ask for.
  void place_side_rows() {
    const auto& nodes = sides_.nodes();
    if (!is_grouped() && sides_.has_nodes()) group_named({}, nodes.entries.front().place);
    std::vector<std::pair<std::size_t, std::string_view>> unknown;
    for (const auto& [key, rows] : nodes.by_key) {
      if (nodes.have_groups ? indices_.contains(key) : is_node(key)) continue;
      for (const std::size_t row : rows) unknown.emplace_back(row, key);
    }
    std::ranges::sort(unknown);
    for (const auto& [row, key] : unknown) {
      const SideTables::NodeEntry& entry = nodes.entries[row];
      if (nodes.have_groups && !key.empty()) {
        group_named(key, entry.place);  // a gene of one exon
      } else {
        strays_.add(entry.fault.value_or(
            ParseError(entry.place, "no graph has the node " + quoted_excerpt(entry.row.name) +
                                        "; correct it, or fill in the column " +
                                        quoted_excerpt(choice_.group))));
      }
    }
    for (const SideTables::Runs& runs : sides_.runs()) {
      for (const auto& [key, rows] : runs.by_key) {
        if (runs.have_groups ? indices_.contains(key) : is_node(key)) continue;
        file_->warn(runs.kind.plural() + " that belong to no graph are left out, such as that of " +
                        quoted_excerpt(key),
                    runs.entries[rows.front()].place);
        break;
      }
    }
  }

  static constexpr std::size_t most_faults = 1'000'000;
  static constexpr std::size_t most_hash_rows = 1'000'000;

  ImportedFile file_;
  ColumnChoice choice_;
  std::string name_;
  EdgeTable edges_;
  SideTables sides_;
  std::vector<Group> groups_;
  std::unordered_map<std::string_view, std::size_t> indices_;
  std::optional<std::unordered_set<std::string_view>> all_nodes_;
  /// Lines that start with `#` and have the shape of a row.
  std::vector<std::pair<std::string_view, std::uint64_t>> hash_rows_;
  StrayLines strays_;
  std::shared_ptr<Draft> stray_draft_;
  /// Comments, titles or totals stand between rows.
  bool has_blocks_ = false;
  std::size_t rows_ = 0;
  std::size_t faults_ = 0;
  std::size_t next_ = 0;
};

}  // namespace

Drafts read_grouped_table(LineReader& lines, const ImportedFile& file, const ColumnChoice& choice,
                          const std::string& name, const ReadSides& read_sides) {
  join_quoted_lines(lines, *file);
  refuse_other_start(lines.upcoming());
  const auto table = std::make_shared<GroupedTable>(lines, file, choice, name, read_sides);
  return [table] { return table->next(); };
}

}  // namespace mfd
