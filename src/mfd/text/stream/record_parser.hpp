#pragma once

#include "mfd/text/stream/annotation_parser.hpp"
#include "mfd/text/stream/graph_parser.hpp"

namespace mfd {

struct ReadOptions {
  /// If set, weights are measurements to be rounded to so many places, and need not be conserved.
  /// Records that an earlier stage rejected are then read again.
  std::optional<int> measured_decimals;
  bool allows_cycles = false;
};

/// Turns text into records. Its tables are reused, so keep one for many records.
class RecordParser {
 public:
  /// A stored fit is checked by the one of these models that it names.
  explicit RecordParser(FitModels models, ReadOptions options = {})
      : models_(models), options_(options) {}

  /// Fills a new record. Faulty text gives a rejected record with a diagnostic, not an exception.
  void parse(const RawRecord& raw, Record& record);

  /// The node names of the record that was parsed last.
  const NameTable& names() const { return graph_.names(); }

 private:
  struct MarkedLine {
    std::string_view content;
    std::uint64_t line;
  };

  /// Returns the text after the header, and sets the number of its first line.
  static std::string_view take_header(std::string_view text, Record& record, std::uint64_t& line);
  bool read_earlier_rejection(std::string_view& body, std::uint64_t& line, Record& record) const;
  void read_body(std::string_view body, std::uint64_t line, const GraphParser::Reading& reading,
                 Record& record);
  void read_lines(std::string_view body, std::uint64_t line, Record& record);
  std::string_view as_line_of_marked_name(std::string_view content, std::string_view text) const;
  void read_marked_line(MarkedLine marked, Record& record);
  void sort_out_other_lines(Record& record);
  void apply_annotations(Record& record);

  FitModels models_;
  ReadOptions options_;
  GraphParser graph_;
  std::string_view opener_;
  int version_ = 1;
  std::string_view end_line_;
  std::vector<Annotation> annotations_;
  /// The last annotation, once a continuation has been joined to it.
  std::string* continued_ = nullptr;
  std::uint64_t continuation_line_ = 0;
  /// Comments and unknown `@` lines.
  std::vector<MarkedLine> other_lines_;
};

}  // namespace mfd
