#include "mfd/cli/filter/filter.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd {
namespace {

void declare_import(CommandLine& command, ImportOptions& options) {
  const auto checked_column = [](std::string_view column) {
    if (column.empty() || parse_count(column) == 0)
      throw UsageError("a column is a title, or a number from 1");
    return std::string(column);
  };
  const auto file = [&](const char* name, const char* help, std::string& target) {
    command.option(name, "FILE", help, [&target](const std::string& path) { target = path; });
  };
  command.option(
      "--coverage-tag", "TAG",
      "The tag with the coverage (default: the first of DP, dp, km, KC, RC, FC, ka, ll, rd, dc)",
      [&](const std::string& tag) {
        if (tag.size() != 2)
          throw UsageError(quoted_excerpt(tag) + " is not a tag of two letters, such as KC");
        options.coverage_tag = tag;
      });
  command.choice("--count-unit", {"kmers", "bases"},
                 "What a count such as KC is summed over (default: by its tag, unless the depths "
                 "speak against that)",
                 [&](std::size_t index) { options.count_unit = static_cast<CountUnit>(index); });
  command.option(
      "--open-at", "SEGMENT", "Open its circle before this segment (default: where depth peaks)",
      [&](const std::string& name) { options.openings.push_back(name); }, true);
  command.flag("--p-lines", "Take the P and W lines of a GFA file as subpaths",
               options.takes_p_lines);
  command.option(
      "--columns", "LIST", "A table's FROM,TO[,WEIGHT] or FROM,TO,LOW,HIGH, by title or number",
      [&options, checked_column](const std::string& list) {
        std::forward_list<std::string> quoted;
        Fields columns = fields_of(list, ',', quoted);
        if (columns.size() < 2 || columns.size() > 4)
          throw UsageError(quoted_excerpt(list) + " is not a list such as from,to,reads or 2,3,5");
        if (columns[0] == columns[1]) throw UsageError("FROM and TO are the same column");
        options.choice.columns.clear();
        std::ranges::transform(columns, std::back_inserter(options.choice.columns), checked_column);
      });
  command.option("--group-by", "COLUMN", "A graph for each value in this column",
                 [&options, checked_column](const std::string& column) {
                   options.choice.group = checked_column(column);
                 });
  file("--node-weights", "A table of the nodes: weights, lengths, coordinates, sequences",
       options.nodes_file);
  file("--subpaths", "A table of subpaths, one a row", options.subpaths_file);
  file("--reads", "A table of reads: in each row a count, and the nodes that they cover",
       options.reads_file);
  command.flag("--paths-as-reads", "Take IsoQuant's read paths as reads, and not as subpaths",
               options.takes_paths_as_reads);
  command.option(
      "--min-reads", "N",
      "Leave out subpaths or reads with a smaller count (default 2; all for --reads)",
      [&](const std::string& text) { options.least_reads = whole_number(text, 0, max_flow); });
  command.flag("--full-length", "Leave out IsoQuant's read paths that lack an end",
               options.needs_full_length);
}

}  // namespace

int run_import(int argc, char** argv) {
  CommandLine command(
      "mfd-import",
      "Read other programs' graphs: GFA, FASTG, unitigs, IsoQuant's folders, any table.",
      "mfd-import reads.unitigs.fa | mfd-fit -f fasta > strains.fa");
  ImportOptions options;
  declare_import(command, options);
  CommonOptions common = command.parse(argc, argv);
  common.allows_cycles = true;
  Importer importer(options);
  std::vector<std::string> files = importer.second_files();
  if (!files.empty() && common.inputs.size() > 1)
    command.refuse("--node-weights, --subpaths and --reads belong to one table of edges");
  files.push_back(common.inputs.front());
  if (std::ranges::count(files, "-") > 1) command.refuse("only one table can come from stdin");
  for (const std::string& input : common.inputs)
    std::ranges::copy(Importer::tables_below(input), std::back_inserter(files));
  const auto keep_weights = [](Record& record, Context&) {
    if (!record.origin.body.starts_with("@mfd ")) restore_measured(record);
  };
  return run_filter(common, {.apply = keep_weights,
                             .measured_decimals = 0,
                             .takes_measurements = true,
                             .importer = &importer,
                             .side_files = files});
}

}  // namespace mfd
