#include "mfd/text/import/coverage.hpp"

#include <algorithm>
#include <array>
#include <boost/pending/disjoint_sets.hpp>
#include <charconv>
#include <cmath>

namespace mfd {
namespace {

double value_of_text(std::string_view text) {
  return std::strtod(std::string(text).c_str(), nullptr);
}

/// With a `unit`, all counts are taken to be in that one.
double depth_in(const Assembly& assembly, const Assembly::Segment& segment,
                std::optional<CountUnit> unit) {
  const double value = value_of_text(segment.coverage.text);
  if (!segment.coverage.unit) return value;
  const bool is_of_kmers = unit.value_or(*segment.coverage.unit) == CountUnit::kmers &&
                           assembly.usual_overlap < segment.length;
  return value / (segment.length - (is_of_kmers ? assembly.usual_overlap : 0));
}

/// Links join the ends of segments into junctions, where as much should leave as enters. This is
/// how far that is off for each unit, as a share, summed over the junctions.
std::array<double, 2> imbalances(const Assembly& assembly) {
  // The end by which a strand is left is the one by which the other strand is entered.
  const auto side = [](Assembly::Strand strand, bool is_left) {
    return 4 * std::size_t{strand.segment} + (strand.is_reverse ? 2 : 0) + (is_left ? 1 : 0);
  };
  const auto other = [](Assembly::Strand strand) {
    return Assembly::Strand{strand.segment, !strand.is_reverse};
  };
  boost::disjoint_sets_with_storage<> sets(4 * assembly.segments.size());
  for (const Assembly::Link& link : assembly.links) {
    sets.union_set(side(link.tail, true), side(link.head, false));
    sets.union_set(side(other(link.head), true), side(other(link.tail), false));
  }
  std::array<double, 2> sums{};
  for (const CountUnit unit : {CountUnit::kmers, CountUnit::bases}) {
    std::vector<std::array<double, 2>> junctions(4 * assembly.segments.size());
    for (std::size_t at = 0; at < junctions.size(); ++at) {
      const Assembly::Segment& segment = assembly.segments[at / 4];
      junctions[sets.find_set(at)][at % 2] +=
          segment.coverage.text.empty() ? NAN : depth_in(assembly, segment, unit);
    }
    for (const auto [leaving, entering] : junctions) {
      if (leaving > 0 && entering > 0)
        sums[static_cast<std::size_t>(unit)] += std::abs(leaving - entering) / (leaving + entering);
    }
  }
  return sums;
}

}  // namespace

Assembly::Coverage read_coverage(std::span<const std::string_view> tags,
                                 const ImportOptions& options) {
  // SPAdes, Unicycler and Flye; bcalm; counts; Logan, Verkko, hifiasm and minigraph.
  constexpr auto usual = std::to_array<std::string_view>(
      {"DP", "dp", "km", "KM", "KC", "RC", "FC", "ka", "ll", "rd", "dc"});
  const std::string_view named = options.coverage_tag;
  for (const std::string_view key :
       named.empty() ? usual : std::span<const std::string_view>(&named, 1)) {
    const std::optional<std::string_view> text = find_tag(tags, key);
    if (!text) continue;
    const std::optional<Number> number = Number::parse(*text);
    if (!number || number->is_negative() || text->find(',') != npos)
      throw InvalidGraph("tag " + std::string(key) + " has " + quoted_excerpt(*text) +
                         ", which is no coverage; give a number, 0 or more");
    if (key == "KC") return {*text, CountUnit::kmers};
    if (key == "RC" || key == "FC") return {*text, CountUnit::bases};
    return {*text, named.empty() ? std::nullopt : options.count_unit};
  }
  return {};
}

void add_up_count_list(Fields& fields, std::forward_list<std::string>& storage) {
  const auto list = std::find_if(fields.begin() + 1, fields.end(),
                                 [](std::string_view tag) { return tag.starts_with("ab:Z:"); });
  if (list == fields.end()) return;
  double sum = 0;
  double kmers = 0;
  Fields counts;
  for (auto field = list; field == list || (field != fields.end() && is_digit(field->front()));
       ++field) {
    split_fields(field->substr(field == list ? 5 : 0), field->find(',') == npos ? ' ' : ',', counts,
                 storage);
    for (const std::string_view text : counts) {
      const std::optional<double> count = parse_real(text);
      if (!count || *count < 0 || *count >= none)
        throw InvalidGraph("tag ab has " + quoted_excerpt(text) +
                           ", which is no count; give numbers, 0 or more");
      sum += *count;
      ++kmers;
    }
  }
  if (kmers == 0) return;
  *list = storage.emplace_front("ab:f:" + std::to_string(sum / kmers));
  fields.push_back(storage.emplace_front("km" + std::string(list->substr(2))));
  fields.push_back(storage.emplace_front("KC:i:" + std::to_string(std::llround(sum))));
}

std::string list_numeric_tags(std::span<const std::string_view> tags) {
  std::string keys;
  for (const std::string_view tag : tags) {
    if (is_tag(tag) && (tag[3] == 'i' || tag[3] == 'f') && !tag.starts_with("LN") &&
        keys.size() < 80)
      keys.append(keys.empty() ? "" : ", ") += tag.substr(0, 2);
  }
  return keys;
}

void choose_count_unit(Assembly& assembly, const ImportOptions& options) {
  assembly.count_unit = options.count_unit;
  // The unit matters as far as it changes some depths more than others.
  std::optional<CountUnit> usual;
  double least = INFINITY;
  double most = 0;
  for (const Assembly::Segment& segment : assembly.segments) {
    if (!segment.coverage.unit) continue;
    usual = usual.value_or(*segment.coverage.unit);
    const double factor =
        segment.length > assembly.usual_overlap
            ? segment.length / static_cast<double>(segment.length - assembly.usual_overlap)
            : 1;
    least = std::min(least, factor);
    most = std::max(most, factor);
  }
  constexpr double noticeable = 1.05;
  if (options.count_unit || !usual || most < noticeable * least) return;

  // Noise blurs both readings, so it takes more to leave the usual one than to bear it out.
  constexpr double bears_out = 0.8;
  constexpr double overrules = 1.0 / 3;
  const std::array<double, 2> off = imbalances(assembly);
  const bool is_of_kmers = usual == CountUnit::kmers;
  const double usual_off = off[is_of_kmers ? 0 : 1];
  const double other_off = off[is_of_kmers ? 1 : 0];
  if (usual_off < bears_out * other_off) return;
  const std::string tag = is_of_kmers ? "KC" : "RC or FC";
  const std::string own = is_of_kmers ? "kmers" : "bases";
  const std::string other = is_of_kmers ? "bases" : "kmers";
  if (other_off < overrules * usual_off) {
    assembly.count_unit = is_of_kmers ? CountUnit::bases : CountUnit::kmers;
    assembly.file->warn(tag + " is divided by each segment's " + other +
                        ", as only then do the depths balance; --count-unit " + own +
                        " overrules that");
  } else {
    assembly.file->warn(
        tag + " is divided by each segment's " + own + ", but may count " + other +
        ", which changes the depths of short segments; say which with --count-unit");
  }
}

std::string_view depth_text(const Assembly& assembly, NodeId segment, Record& owner) {
  const Assembly::Segment& own = assembly.segments[segment];
  if (own.coverage.text.empty()) return "*";
  if (!own.coverage.unit && !own.is_counted_twice) return own.coverage.text;
  std::array<char, 32> digits{};
  const double depth =
      std::min(depth_in(assembly, own, assembly.count_unit) / (own.is_counted_twice ? 2 : 1), 1e30);
  return owner.own(
      {digits.data(),
       std::to_chars(digits.begin(), digits.end(), depth, std::chars_format::general, 6).ptr});
}

}  // namespace mfd
