#include "mfd/text/import/paths_file.hpp"

#include <sys/stat.h>

#include "mfd/core/graph/verify.hpp"
#include "mfd/text/io/text_reader.hpp"
#include "mfd/text/stream/input_formats.hpp"
#include "mfd/text/stream/path_parser.hpp"

namespace mfd {
namespace {

constexpr std::string_view count_key = " paths = ";

}  // namespace

Decomposition read_paths(const RawRecord& raw, Record& record, const InputGraph& graph,
                         const NameTable& names, std::uint64_t& line) {
  if (!raw.fault.empty()) throw InvalidGraph(raw.fault);
  PathParser parser(graph, names);
  std::string_view header;
  for (std::string_view text = raw.text; !text.empty(); ++line) {
    const std::string_view content = line_content(take_line(text));
    if (content.starts_with('#')) {
      if (header.empty()) header = content;
    } else if (!content.empty()) {
      parser.read_path(content);
    }
  }
  line = raw.line;
  Decomposition paths = parser.finish();
  const std::size_t count_at = header.rfind(count_key);
  const std::string_view name = name_in_header(header.substr(0, count_at));
  if (!header.empty() && name != record.name())
    record.warn("its paths, matched by their order, are headed " + quoted_excerpt(name));
  if (const auto fault = find_fault(graph, paths)) throw InvalidGraph(*fault);
  const auto announced = count_at == std::string_view::npos
                             ? std::nullopt
                             : parse_count(header.substr(count_at + count_key.size()));
  if (announced && *announced != paths.size()) {
    throw InvalidGraph("the header announces " + std::to_string(*announced) + " paths, but " +
                       std::to_string(paths.size()) + " follow");
  }
  return paths;
}

bool is_paths_file(const std::string& path) {
  for (const std::string_view suffix : {".truth", ".truth.gz", ".paths", ".paths.gz"}) {
    if (path.ends_with(suffix)) return true;
  }
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  std::string start;
  try {
    for (TextReader reader(path, refuse_other_binary);
         start.size() < 4096 && reader.pull(start, 0) != Pull::end;) {
    }
  } catch (const std::runtime_error&) {
    return false;  // it is reported when it is read in earnest
  }
  std::string_view text = start;
  return take_line(text).find(count_key) != std::string_view::npos;
}

}  // namespace mfd
