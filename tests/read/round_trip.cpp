#include "read/round_trip.hpp"

#include "mfd/io/byte_reader.hpp"
#include "mfd/io/fields.hpp"
#include "mfd/read/record_parser.hpp"
#include "mfd/read/splitter.hpp"
#include "mfd/record/reduction_lines.hpp"
#include "mfd/safety/safe_paths.hpp"
#include "mfd/solve/solve.hpp"
#include "mfd/write/formats.hpp"

namespace mfd::test {
namespace {

struct Pass {
  std::string stream;
  std::string results;
  std::size_t records = 0;
  std::size_t warnings = 0;
  std::string fault;
};

void run_stages(Record& record, Pass& pass) {
  Budget budget;
  if (!check_feasible(record.instance, record.answer, budget)) return;
  describe_reduction(record);
  const auto paths = any_decomposition(record.instance, record.answer, budget);
  if (paths)
    record.annotations.safe_paths = record.instance.input.nodes_of(
        maximal_safe_paths(record.instance.problem.graph, *paths, budget));
  improve_by_heuristic(record.instance, Method::greedy_width, record.answer, budget);
  improve_lower_bound(record.instance, record.answer, budget);
  if (const auto fault = certify(record.instance, record.answer)) pass.fault = *fault;
}

/// A fuzzer cannot forge a seal, so the annotations are also read as if they had one.
void read_as_sealed(std::string_view text, const NameTable& names, const Record& record) {
  Record copy;
  copy.instance = record.instance;
  std::vector<Annotation> annotations;
  while (!text.empty()) annotations.push_back({take_line(text), 1});
  try {
    read_annotations(annotations, true, names, copy);
  } catch (const ParseError&) {  // a refusal is fine; a crash is not
  }
}

void take_records(Splitter& splitter, Pass& pass) {
  if (!splitter.has_records()) return;
  Batch batch;
  splitter.take(batch);
  RecordParser parser({{}, true});
  for (const RawRecord& raw : batch.records) {
    Record measured;
    RecordParser({2, false}).parse(raw, measured);
    Record record;
    parser.parse(raw, record);
    if (!record.rejection) {
      read_as_sealed(raw.text, parser.names(), record);
      try {
        run_stages(record, pass);
      } catch (const Abandoned&) {  // the walks are too long
      }
    }
    ++pass.records;
    for (const Diagnostic& diagnostic : record.diagnostics)
      pass.warnings += diagnostic.level == Diagnostic::Level::warning ? 1 : 0;
    stream_format.append(pass.stream, record);
    std::vector formats{&reduced_catfish_format};
    for (const NamedFormat& named : named_formats()) formats.push_back(named.format);
    for (const Format* format : formats) {
      try {
        format->append(pass.results, record);
      } catch (const Unsupported& refusal) {
        pass.results += refusal.what();
      }
    }
  }
}

Pass run_pass(std::string_view text, std::size_t chunk) {
  Pass pass;
  Splitter splitter(0);
  for (; !text.empty(); text.remove_prefix(std::min(chunk, text.size()))) {
    splitter.buffer() += text.substr(0, chunk);
    splitter.scan();
    take_records(splitter, pass);
  }
  splitter.finish();
  take_records(splitter, pass);
  return pass;
}

}  // namespace

std::string check_round_trip(std::string_view text) {
  std::string with_line_feeds(text);
  std::replace(with_line_feeds.begin(), with_line_feeds.end(), '\r', '\n');
  Pass first;
  try {
    first = run_pass(with_line_feeds, text.size());
  } catch (const FileError&) {
    return {};
  }
  if (!first.fault.empty()) return first.fault;
  if (run_pass(with_line_feeds, 7).stream != first.stream)
    return "the result depends on how the text arrives";
  std::size_t headers = 0;
  for (std::string_view rest = first.stream; !rest.empty();)
    headers += take_line(rest).starts_with('#') ? 1 : 0;
  if (headers != first.records) return "a record has not exactly one # line:\n" + first.stream;
  const Pass second = run_pass(first.stream, first.stream.size());
  if (second.stream != first.stream)
    return "the stream changed on a second pass:\n" + first.stream + second.stream;
  if (second.results != first.results)
    return "the results changed on a second pass:\n" + first.results + second.results;
  return second.warnings > 0 ? "a stage's own output draws a warning:\n" + first.stream : "";
}

}  // namespace mfd::test
