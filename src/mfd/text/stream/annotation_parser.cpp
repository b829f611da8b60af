#include "mfd/text/stream/annotation_parser.hpp"

#include <algorithm>

#include "mfd/core/graph/verify.hpp"
#include "mfd/core/model/fit_error.hpp"
#include "mfd/text/stream/fit_line.hpp"
#include "mfd/text/stream/graph_parser.hpp"
#include "mfd/text/stream/path_parser.hpp"

namespace mfd {
namespace {

enum class Keyword : std::uint8_t {
  path,
  safe,
  independent,
  status,
  ytov,
  edge,
  tree,
  via,
  reason,
  weights,
  measured,
  correction,
  // From version 2 on.
  fit,
  slacks,
  drift,
  support,
  minimum,
  sure,
  maybe,
  second,
  // From version 4 on.
  by_sample
};

constexpr std::array<std::string_view, 21> keywords{
    "@path",  "@safe",    "@independent", "@status",   "@ytov",       "@edge",   "@tree",
    "@via",   "@reason",  "@weights",     "@measured", "@correction", "@fit",    "@slacks",
    "@drift", "@support", "@minimum",     "@sure",     "@maybe",      "@second", "@by_sample"};

std::optional<Keyword> keyword_of(std::string_view content) {
  for (std::size_t at = 0; at < keywords.size(); ++at) {
    if (content.size() > 2 && content[2] == keywords[at][2] &&
        starts_with_word(content, keywords[at]))
      return static_cast<Keyword>(at);
  }
  return {};
}

class AnnotationParser {
 public:
  AnnotationParser(const NameTable& names, bool sealed, FitModels models, Record& record)
      : record_(record),
        models_(models),
        sealed_(sealed),
        paths_(record.instance.input, names),
        second_(record.instance.input, names) {}

  /// Whether the line can be checked against the graph, or states the problem.
  static bool needs_no_seal(Keyword keyword) {
    return keyword == Keyword::path || keyword == Keyword::via || keyword == Keyword::weights ||
           keyword == Keyword::fit || keyword == Keyword::slacks || keyword == Keyword::drift ||
           keyword == Keyword::tree || keyword == Keyword::independent;
  }

  void read(Keyword keyword, std::string_view line) {
    const std::string_view rest =
        trim(line.substr(keywords[static_cast<std::size_t>(keyword)].size()));
    switch (keyword) {
      case Keyword::path:
        has_paths_ = true;
        return paths_.read_path(rest);
      case Keyword::second:
        minimum().second.emplace();
        return second_.read_path(rest);
      case Keyword::via:
        // A choice of edges belongs to the second minimum until the paths begin.
        if (has_paths_) return paths_.read_choices(rest);
        return sealed_ ? second_.read_choices(rest) : void();
      case Keyword::minimum:
        return read_minimum(line);
      case Keyword::sure:
        return add_minimum_nodes(minimum().safe_paths, rest);
      case Keyword::maybe:
        return add_minimum_nodes(minimum().candidates, rest);
      case Keyword::support:
        return read_support(rest);
      case Keyword::safe:
        return carry(record_.annotations.safe_paths, line);
      case Keyword::independent:
        return carry(home(&Annotations::independent_paths), line);
      case Keyword::status:
        return read_status(rest);
      case Keyword::ytov:
      case Keyword::edge:
      case Keyword::tree:
        return carry(home(&Annotations::reduction), line);
      case Keyword::reason:
        record_.answer.reason = rest;
        return;
      case Keyword::weights:
        return read_weights(rest);
      case Keyword::measured:
        return read_measured(rest);
      case Keyword::fit:
        return read_fit(line);
      case Keyword::slacks:
        return read_slacks(rest);
      case Keyword::by_sample:
        return read_by_sample(rest);
      case Keyword::drift:
        return read_drift(rest);
      case Keyword::correction:
        if (!parse_decimal(rest) || rest.find_first_not_of("0123456789.") != std::string_view::npos)
          throw InvalidGraph("the correction is not a number");
        record_.annotations.correction = rest;
        return;
    }
  }

  void read_run(const Annotation& run) {
    CarriedLines& lines = home(run.home);
    lines ? carry(lines, run.text.substr(0, run.text.size() - 1))
          : void(lines = {run.text, run.seals});
  }

  /// Paths that the status line announces must be there, even if there are none of them.
  void expect_paths(std::string_view status_line) {
    has_paths_ |= !value_of(status_line, "paths").empty();
  }

  void finish() {
    Answer& answer = record_.answer;
    if (sealed_ && !says_uncapped_ && record_.may_pass_max_flow()) drop_capped_claims();
    answer.unconfirmed = record_.involves_cbc() && !says_exact_;
    if (std::optional<MinimumFacts>& facts = record_.annotations.minimum; facts && facts->second) {
      if (const auto fault =
              find_fault(record_.instance.input, facts->second.emplace(second_.finish())))
        throw InvalidGraph("in the second minimum, " + *fault);
    }
    if (!has_paths_) return;
    answer.paths = paths_.finish();
    if (answer.fit) {
      check_stored_fit(record_.instance, answer, sealed_);
    } else if (const auto fault = find_fault(record_.instance.input, *answer.paths)) {
      throw InvalidGraph(*fault);
    }
    if (answer.infeasible || answer.lower > answer.paths->size())
      throw InvalidGraph("the paths contradict the status line");
  }

 private:
  /// Earlier releases let no edge carry more than max_flow, and proved things from that.
  void drop_capped_claims() {
    Answer& answer = record_.answer;
    Annotations& notes = record_.annotations;
    if (answer.lower > 0 || answer.infeasible || (answer.fit && answer.fit->bound > 0) ||
        notes.safe_paths || notes.independent_paths || notes.minimum)
      record_.warn(
          "an earlier release let no edge carry more than 10^15, so its bounds and safe paths may "
          "be wrong, and are dropped; run that stage again");
    if (answer.infeasible) answer.reason.clear();
    answer.infeasible = false;
    answer.lower = 0;
    if (answer.fit) answer.fit->bound = 0;
    notes.safe_paths = notes.independent_paths = {};
    notes.minimum.reset();
  }

  CarriedLines& home(CarriedLines Annotations::*lines) {
    if (!sealed_)
      lines = lines == &Annotations::reduction ? &Annotations::edited_reduction
                                               : &Annotations::edited_independent_paths;
    return record_.annotations.*lines;
  }

  void carry(CarriedLines& lines, std::string_view line) {
    if (copied_ == nullptr || copied_->data() != lines.text.data())
      copied_ = &record_.owned.emplace_front(lines.text);
    lines = {copied_->append(line) += '\n'};
  }

  MinimumFacts& minimum() {
    if (!record_.annotations.minimum) throw InvalidGraph("the @minimum line is missing");
    return *record_.annotations.minimum;
  }

  void read_minimum(std::string_view line) {
    MinimumFacts& facts = record_.annotations.minimum.emplace();
    facts.is_complete = value_of(line, "complete") == "yes";
    if (!value_of(line, "unique").empty()) facts.is_unique = value_of(line, "unique") == "yes";
  }

  void add_minimum_nodes(std::vector<NodeList>& lists, std::string_view rest) {
    if (lists.emplace_back(paths_.read_nodes(rest)).empty())
      throw InvalidGraph("a safe path has no nodes");
  }

  void read_support(std::string_view rest) {
    std::optional<Fit>& fit = record_.answer.fit;
    if (!fit) throw InvalidGraph("the support has no fit");
    for (const std::string_view field : fields_of(rest, ' ', record_.owned)) {
      const std::uint64_t count = parse_count(field).value_or(none);
      if (count > (fit->refits == 0 ? none - 1 : fit->refits))
        throw InvalidGraph("support " + quoted_excerpt(field) + " is no count of refits");
      fit->refits == 0 ? void(fit->refits = count) : fit->supports.push_back(count);
    }
  }

  void read_status(std::string_view rest) {
    Answer& answer = record_.answer;
    const auto lower = parse_count(value_of(rest, "lower_bound"));
    const auto* const proof =
        std::find(proof_names.begin(), proof_names.end(), value_of(rest, "proof"));
    if (!lower || proof == proof_names.end())
      throw InvalidGraph("the status line lacks its bound or its proof");
    answer.infeasible = starts_with_word(rest, name_of(Status::infeasible));
    answer.lower = *lower;
    answer.proof = static_cast<Proof>(proof - proof_names.begin());
    says_exact_ = value_of(rest, "arithmetic") == "exact";
    says_uncapped_ = value_of(rest, "cap") == "none";
  }

  void read_weights(std::string_view rest) {
    std::vector<Flow> weights;
    for (const std::string_view field : fields_of(rest, ' ', record_.owned)) {
      const auto decimal = parse_decimal(field);
      weights.push_back(decimal ? decimal->in_units_of(record_.instance.input.decimals).value_or(0)
                                : 0);
      if (weights.back() < 1)
        throw InvalidGraph("given weight " + quoted_excerpt(field) +
                           " is no positive number of the graph's units");
    }
    record_.instance.allow_only(std::move(weights));
  }

  void read_fit(std::string_view line) {
    Fit& fit =
        record_.answer.fit.emplace(read_fit_fields(line, models_, record_.instance.input.decimals));
    if (!sealed_) fit.bound = 0;
  }

  /// Amounts that belong to the fit, in the graph's units.
  std::vector<Flow> read_amounts(std::string_view rest, const std::string& kind) {
    std::vector<Flow> amounts;
    for (const std::string_view field : fields_of(rest, ' ', record_.owned)) {
      const auto decimal = parse_as_written(field);
      const auto amount = decimal
                              ? decimal->in_units_of(record_.instance.input.decimals, flow_ceiling)
                              : std::nullopt;
      if (!amount || !record_.answer.fit)
        throw InvalidGraph(kind + ' ' + quoted_excerpt(field) +
                           " is no number of the graph's units, or has no fit");
      amounts.push_back(*amount);
    }
    return amounts;
  }

  void read_slacks(std::string_view rest) {
    for (const Flow slack : read_amounts(rest, "slack"))
      record_.answer.fit.value().slacks.push_back(slack);
  }

  void read_by_sample(std::string_view rest) {
    if (std::vector<Flow> weights = read_amounts(rest, "weight"); !weights.empty())
      record_.answer.fit.value().by_sample.push_back(std::move(weights));
  }

  void read_drift(std::string_view rest) {
    Fields fields = fields_of(rest, ' ', record_.owned);
    const auto thousandths = [&](std::size_t at) {
      const std::uint64_t number = at < fields.size() ? parse_count(fields[at]).value_or(0) : 0;
      if (number == 0 || number >= none)
        throw InvalidGraph("the drift is not pairs of positive whole numbers");
      return static_cast<std::uint32_t>(number);
    };
    std::optional<Fit>& fit = record_.answer.fit;
    if (!fit) throw InvalidGraph("the drift has no fit");
    for (std::size_t at = 0; at < fields.size(); at += 2)
      fit->terms.drift.push_back({thousandths(at), thousandths(at + 1)});
  }

  void read_measured(std::string_view rest) {
    split_fields(rest, ' ', record_.annotations.measured, record_.owned);
    const auto is_weight = [](std::string_view text) {
      const auto number = Number::parse(text);
      return text == "*" || (number && !number->is_negative());
    };
    if (record_.annotations.measured.size() != record_.instance.input.measurable_count() ||
        !std::all_of(record_.annotations.measured.begin(), record_.annotations.measured.end(),
                     is_weight)) {
      throw InvalidGraph("the measured weights are not one number for each edge");
    }
  }

  Record& record_;
  FitModels models_;
  bool sealed_;
  PathParser paths_;
  PathParser second_;
  /// The text of the lines that were last copied.
  std::string* copied_ = nullptr;
  bool has_paths_ = false;
  bool says_exact_ = false;
  bool says_uncapped_ = false;
};

}  // namespace

bool is_known_annotation(std::string_view content, int version) {
  const std::optional<Keyword> keyword = keyword_of(content);
  return keyword && version >= (*keyword < Keyword::fit         ? 1
                                : *keyword < Keyword::by_sample ? 2
                                                                : 4);
}

void read_annotations(std::span<const Annotation> annotations, bool sealed, const NameTable& names,
                      FitModels models, Record& record) {
  AnnotationParser parser(names, sealed, models, record);
  Place place = record.origin.place;
  try {
    for (const Annotation& annotation : annotations) {
      place = annotation.line;
      if (annotation.home != nullptr) {
        if (sealed || annotation.home != &Annotations::safe_paths) parser.read_run(annotation);
        continue;
      }
      const std::optional<Keyword> keyword = keyword_of(annotation.text);
      if (keyword == Keyword::status) parser.expect_paths(annotation.text);
      if (keyword && (sealed || AnnotationParser::needs_no_seal(*keyword)))
        parser.read(*keyword, annotation.text);
    }
    place = record.origin.place;
    parser.finish();
  } catch (const InvalidGraph& fault) {
    throw ParseError(
        place, std::string(fault.what()) + "; remove the record's @ lines and solve it again");
  }
}

}  // namespace mfd
