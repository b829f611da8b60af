#include "text/stream/round_trip.hpp"

#include <map>

#include "mfd/cli/filter/output_formats.hpp"
#include "mfd/exact/reduce/reduction_lines.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/all_minima.hpp"
#include "mfd/exact/solve/solve.hpp"
#include "mfd/fit/fit.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "mfd/reads/thread/aligner.hpp"
#include "mfd/reads/thread/gaf.hpp"
#include "mfd/reads/thread/threading.hpp"
#include "mfd/text/export/unique_names.hpp"
#include "mfd/text/import/importer.hpp"
#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/io/fields.hpp"
#include "mfd/text/stream/carried_lines.hpp"
#include "mfd/text/stream/input_formats.hpp"
#include "mfd/text/stream/record_parser.hpp"
#include "mfd/text/stream/splitter.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd::test {
namespace {

struct Pass {
  bool checks_fits = false;
  std::string stream;
  std::string results;
  std::size_t records = 0;
  std::size_t warnings = 0;
  std::string fault;
};

void run_stages(Record& record, Pass& pass) {
  if (record.instance.is_no_flow || record.answer.fit) return;
  Budget budget;
  if (!check_feasible(record.instance, record.answer, budget)) return;
  describe_reduction(record);
  const auto paths = any_decomposition(record.instance, record.answer, budget);
  if (paths)
    record.annotations.safe_paths = lines_of_routes(
        "@safe", maximal_safe_paths(record.instance.problem.graph, *paths, budget), record);
  improve_by_heuristic(record.instance, Method::greedy_width, record.answer, budget);
  improve_lower_bound(record.instance, record.answer, budget);
  if (!record.instance.needs_walks() && record.instance.input.weights.empty() &&
      record.instance.input.edges.size() < 9 && record.instance.problem.graph.largest_flow() < 20)
    find_minimum_facts(record.instance, record.answer, record.annotations.minimum, budget);
  if (const auto fault = verify_answer(record.instance, record.answer)) pass.fault = *fault;
}

/// A fuzzer cannot forge a seal, so the annotations are also read as if they had one.
void read_as_sealed(std::string_view text, const NameTable& names, const Record& record) {
  Record copy;
  copy.instance = record.instance;
  std::vector<Annotation> annotations;
  while (!text.empty()) annotations.push_back({take_line(text), 1});
  try {
    read_annotations(annotations, true, names, fit_models(), copy);
  } catch (const ParseError&) {  // a refusal is fine; a crash is not
  }
}

void append_all_formats(std::string& text, const Record& record) {
  std::vector formats{&reduced_catfish_format};
  for (const NamedFormat& named : named_formats()) formats.push_back(named.format);
  for (const Format* format : formats) {
    try {
      format->append(text, record);
    } catch (const Unsupported& refusal) {
      text += refusal.what();
    }
  }
}

/// One model for each size of graph. What is written must verify as it is read.
void check_fit(Record& record, Pass& pass) {
  restore_measured(record);
  const FitModel* const model =
      &fit_models()[record.instance.input.edges.size() % fit_models().size()];
  Budget budget;
  budget.set_time_limit(0.001);
  try {
    fit(record.instance, {.model = model, .refits = 1}, record.answer, budget);
  } catch (const Abandoned&) {
    return;
  } catch (const Unsupported&) {
    return;
  }
  if (const auto fault = verify_answer(record.instance, record.answer)) pass.fault = *fault;
  std::string stream;
  stream_format.append(stream, record);
  Record again;
  RecordParser(fit_models()).parse({stream, record.origin.index, 1, {}}, again);
  std::string second;
  stream_format.append(second, again);
  const auto results = [](std::string_view text) { return text.substr(text.rfind("\n@fit") + 1); };
  if (results(second) != results(stream))
    pass.fault = "a fit changed as it was read:\n" + stream + second;
  append_all_formats(second, again);
}

void take_records(Splitter& splitter, Pass& pass) {
  if (!splitter.has_records()) return;
  Batch batch;
  splitter.take(batch);
  RecordParser parser(fit_models(), {{}, true});
  for (const RawRecord& raw : batch.records) {
    Record measured;
    RecordParser(fit_models(), {2, true}).parse(raw, measured);
    if (pass.checks_fits && !measured.rejection) check_fit(measured, pass);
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
    append_all_formats(pass.results, record);
  }
}

Pass run_pass(std::string_view text, std::size_t chunk, bool checks_fits = false) {
  Pass pass;
  pass.checks_fits = checks_fits;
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

/// What mfd-import writes, as a stream and as GFA, for an assembler's file; or for up to four
/// tables, between form feeds.
std::pair<std::string, std::string> imported(std::string_view text) {
  const TextFormat format = format_of(text);
  const bool is_table = format == TextFormat::other && text.find('\f') != npos;
  if (!is_table && (format == TextFormat::other || format == TextFormat::stream)) return {};
  ImportOptions options;
  options.takes_p_lines = format == TextFormat::gfa;
  std::map<std::string, std::string> files{{"edges", std::string(text)}};
  if (is_table) {
    if (text.starts_with("gene")) options.choice.group = "gene";
    if (text.starts_with("g1")) options.choice = {{"3", "2", "4"}, "1"};
    options.nodes_file = "nodes";
    options.subpaths_file = "subpaths";
    options.reads_file = "reads";
    for (const char* const name : {"edges", "nodes", "subpaths", "reads"}) {
      files[name] = text.substr(0, text.find('\f'));
      text.remove_prefix(std::min(text.size(), files[name].size() + 1));
    }
  }
  const auto open = [&](const std::string& name) -> LineReader::Source {
    return [&file = files[name]](std::string& more) {
      return !file.empty() && !(more += std::exchange(file, {})).empty();
    };
  };
  const auto named = [](const NamedFormat& any) { return any.name == "gfa"; };
  const Format& gfa = *std::ranges::find_if(named_formats(), named)->format;
  std::pair<std::string, std::string> written;
  try {
    Importer importer(options, open);
    Splitter splitter(0);
    splitter.buffer() = std::exchange(files["edges"], {});
    const Importer::Reading reading = importer.read_file("x", splitter.buffer(), open("edges"), 0);
    Batch batch;
    splitter.expect_table();
    splitter.scan();
    splitter.finish();
    splitter.take(batch);
    while (auto draft = reading.drafts ? reading.drafts() : nullptr)
      batch.records.push_back({{},
                               splitter.take_index(),
                               1,
                               {},
                               false,
                               {},
                               nullptr,
                               std::bind_front(&Draft::finish, std::move(draft))});
    for (RawRecord& raw : batch.records) {
      raw.request = reading.request;
      Record record;
      RecordParser(fit_models(), {0, true}).parse(raw, record);
      restore_measured(record);
      stream_format.append(written.first, record);
      gfa.append(written.second, record);
    }
  } catch (const FileError&) {  // a refusal is fine; a crash is not
  } catch (const Unsupported&) {
  }
  written.second = UniqueNames().resolve(written.second);
  return written;
}

std::string check_stream(std::string_view text) {
  Pass first;
  try {
    first = run_pass(text, text.size(), true);
  } catch (const FileError&) {
    return {};
  }
  if (!first.fault.empty()) return first.fault;
  if (run_pass(text, 7).stream != first.stream) return "the result depends on how the text arrives";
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

/// What is imported must be a sound stream, and its GFA must be read back without a fault.
std::string check_import(std::string_view text) {
  const auto [stream, gfa] = imported(text);
  if (stream.empty()) return "";
  if (run_pass(stream, stream.size()).warnings > 0)
    return "an imported record draws a warning:\n" + stream;
  if (format_of(text) != TextFormat::other && imported(gfa).first.find("\n@unreadable ") != npos)
    return "the GFA is not read back:\n" + gfa;
  return check_stream(stream);
}

/// A graph, a vertical tab, and lines that are taken both as reads and as GAF. What mfd-thread
/// makes of them must be a sound stream.
std::string check_threading(std::string_view graph, const std::string& reads) {
  Record record;
  RecordParser(fit_models(), {0, true}).parse({graph, 0, 1, {}}, record);
  if (record.rejection) return "";
  restore_measured(record);
  SegmentGraph segments;
  ReadTally tally(segments);
  try {
    segments.add(record.instance);
  } catch (const Unsupported&) {  // a refusal is fine; a crash is not
    return "";
  }
  const KmerIndex index(segments);
  Aligner aligner(segments, index);
  Alignment read;
  Alignment mate;
  for (std::string_view rest = reads; !rest.empty(); std::swap(read, mate)) {
    aligner.align(take_line(rest), read);
    tally.add(read, mate);
  }
  try {
    GafParser gaf(segments);
    gaf.add_names(record.instance, 0);
    LineReader lines(
        reads, [](std::string&) { return false; }, record.owned);
    gaf.read(lines, tally, [] {});
  } catch (const FileError&) {
  }
  ThreadedReads(segments, tally).add_to(record, 0, true);
  std::string stream;
  stream_format.append(stream, record);
  if (run_pass(stream, stream.size()).stream.find("\n@invalid ") != npos)
    return "a threaded record is invalid:\n" + stream;
  return check_stream(stream);
}

}  // namespace

std::string check_round_trip(std::string_view text) {
  std::string with_line_feeds(text);
  std::replace(with_line_feeds.begin(), with_line_feeds.end(), '\r', '\n');
  if (const std::size_t end = with_line_feeds.find('\v'); end != npos)
    return check_threading(with_line_feeds.substr(0, end), with_line_feeds.substr(end + 1));
  const std::string fault = check_import(with_line_feeds);
  return fault.empty() ? check_stream(with_line_feeds) : fault;
}

}  // namespace mfd::test
