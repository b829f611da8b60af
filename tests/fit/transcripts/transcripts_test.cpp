#include <gtest/gtest.h>

#include "mfd/fit/fit.hpp"
#include "mfd/fit/transcripts/isoforms.hpp"
#include "mfd/fit/verify_answer.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

constexpr Library short_library{false, 75, 200};
constexpr Library long_library{true};

/// Three exons of 400, 100 and 500 bases, of which the second may be skipped.
std::unique_ptr<Record> cassette(const std::string& reads) {
  return read_measured(
      "a b 30\nb c 30\na c 10\nnodes\na 40 exon=c:1-400 strand=+\nb 30 exon=c:1001-1100\nc 40 "
      "exon=c:2001-2500\nreads\n" +
      reads);
}

FitTerms transcript_terms(Library library) {
  return {.model = &fit_models().back(), .most_paths = {}, .noise = {}, .library = library};
}

Transcript described(ReadModel& model, NodeList nodes) {
  Transcript transcript{std::move(nodes)};
  model.describe(transcript);
  return transcript;
}

TEST(Gene, RefusesWhatIsNoSpliceGraph) {
  for (const char* second :
       {"exon=c:1-50", "exon=c:150-300", "exon=d:300-400", "intron=c:300-400"}) {
    const auto record = read_measured(std::string("a b 1\nnodes\na 1 exon=c:100-200\nb 1 ") +
                                      second + "\nreads\n1 a b\n");
    EXPECT_THROW(Gene(record->instance.input), Unsupported) << second;
  }
}

TEST(ReadModel, GivesATranscriptTheReadsThatItCouldHaveMade) {
  const auto record = cassette("1 a\n1 a b\n1 a c\n1 a ... c\n1 b c\n");
  const Gene gene(record->instance.input);
  ReadModel model(gene, transcript_terms(short_library));
  const auto classes = [&](NodeList nodes) {
    std::vector<std::uint32_t> ids;
    for (const Amount chance : described(model, std::move(nodes)).chances) ids.push_back(chance.id);
    return ids;
  };
  EXPECT_EQ(classes({0, 1, 2}), (std::vector<std::uint32_t>{0, 1, 3, 4}));
  EXPECT_EQ(classes({0, 2}), (std::vector<std::uint32_t>{0, 2, 3}));
  // A fragment is less likely to span the exon than nothing.
  EXPECT_LT(described(model, {0, 1, 2}).chances[2].value,
            described(model, {0, 2}).chances[2].value / 2);
}

TEST(ReadModel, LetsNoFragmentStartInTheLastBases) {
  const auto record = cassette("1 a\n");
  const Gene gene(record->instance.input);
  ReadModel model(gene, transcript_terms(short_library));
  const Transcript whole = described(model, {0, 1, 2});
  EXPECT_NEAR(whole.effective_length, 1000 - 200, 5);
  EXPECT_NEAR(whole.starts.at(0).value, 400, 1);
  EXPECT_NEAR(whole.starts.at(2).value, 500 - 200, 5);
}

TEST(Isoforms, ShareOutTheReadsThatBothHold) {
  const auto record = cassette("30 a b c\n10 a c\n");
  const Gene gene(record->instance.input);
  ReadModel model(gene, transcript_terms(long_library));
  const Transcript whole = described(model, {0, 1, 2});
  const Transcript skipping = described(model, {0, 2});
  const Background strays(model);
  Isoforms isoforms(model, strays, first_precursors(model));
  isoforms.members.push_back({&whole, 1});
  isoforms.fit_levels(50);
  const double before = isoforms.cost();
  const Isoforms::Prospect prospect = isoforms.prospect(skipping, 0);
  EXPECT_NEAR(prospect.level, 10, 3);
  isoforms.members.push_back({&skipping, prospect.level});
  isoforms.fit_levels(50);
  EXPECT_NEAR(isoforms.members[1].level, 30, 0.5);
  EXPECT_NEAR(isoforms.members[2].level, 10, 0.5);
  EXPECT_NEAR(before - isoforms.cost(), prospect.saving, 1);
}

TEST(Transcripts, AreWrittenOnlyWithEnoughReads) {
  const auto weights = [](const std::string& reads) {
    const auto record = cassette(reads);
    Budget budget;
    fit(record->instance, {.library = long_library}, record->answer, budget);
    EXPECT_EQ(verify_answer(record->instance, record->answer), std::nullopt);
    std::vector<Flow> found;
    for (const WeightedPath& path : record->answer.paths.value()) found.push_back(path.weight);
    return found;
  };
  EXPECT_EQ(weights("30 a b c\n10 a c\n"), (std::vector<Flow>{30, 10}));
  EXPECT_EQ(weights("30 a b c\n1 a c\n"), std::vector<Flow>{30});
}

}  // namespace
}  // namespace mfd::test
