#include "mfd/filter/filter.hpp"
#include "mfd/stage/view.hpp"

using namespace mfd;

int main(int argc, char** argv) {
  CommandLine command("mfd-view", "Select, convert, summarise and draw graphs.",
                      "mfd-view genes.mfd.gz --index 1 -f dot | dot -Tsvg > gene.svg");
  Selection selection;
  bool summary = false;
  bool reduced = false;
  selection.declare(command);
  command.flag("--summary", "Summarise the selected graphs instead of writing them", summary);
  command.flag("--reduced", "With -f catfish: the Y-to-V reduced graph", reduced);
  command.offer_view_formats();
  CommonOptions options = command.parse(argc, argv);
  if (reduced && options.format != &catfish_format) command.refuse("--reduced needs -f catfish");
  if (summary && options.format != &stream_format)
    command.refuse("--summary cannot be combined with -f");
  if (reduced) options.format = &reduced_catfish_format;
  if (summary) options.format = &summary_format;
  return run_filter(options, {[](Record&, Context&) {},
                              [&](const Record& record) { return selection.admits(record); }});
}
