#include "mfd/fit/fit.hpp"

#include <gtest/gtest.h>

#include "mfd/fit/likelihood/profile.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(Fit, TakesTheModelThatSuitsTheData) {
  const auto model_for = [](const std::string& rest, const FitOptions& options) {
    const auto record =
        read_measured("a b 5\nnodes\na 5 exon=c:1-300\nb 5 exon=c:601-900\n" + rest);
    Budget budget;
    fit(record->instance, options, record->answer, budget);
    return record->answer.fit.value().terms.model->name;
  };
  const Library library{true};
  EXPECT_EQ(model_for("reads\n5 a b\n", {.library = library}), "transcripts");
  EXPECT_EQ(model_for("reads\n5 a b\n", {}), "likelihood");
  EXPECT_EQ(model_for("", {.library = library}), "likelihood");
  EXPECT_EQ(model_for("subpaths\na b\nreads\n5 a b\n", {.library = library}), "likelihood");
  EXPECT_EQ(model_for("reads\n5 a b\n", {.model = &fit_models()[1], .library = library}),
            "absolute");
}

TEST(Fit, ChargesDeadEndsOnlyToStrainsWithReads) {
  const auto plain = read_measured("a b 5\n");
  const auto with_reads = read_measured("a b 5\nreads\n3 a b\n4 a\n");
  EXPECT_FALSE(profile_of(plain->instance, true).charges_dead_ends);
  EXPECT_FALSE(profile_of(with_reads->instance, false).charges_dead_ends);
  const Profile strains = profile_of(with_reads->instance, true);
  EXPECT_TRUE(strains.charges_dead_ends);
  EXPECT_EQ(strains.telling_reads, 7);
  EXPECT_LT(strains.effort(), profile_of(plain->instance, true).effort());
}

}  // namespace
}  // namespace mfd::test
