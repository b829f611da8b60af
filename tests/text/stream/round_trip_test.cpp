#include "text/stream/round_trip.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

TEST(RoundTrip, HoldsForRandomGraphs) {
  for (const Shape& shape : {exact_shape, mixed_shape}) {
    for_random_graphs(shape, 200,
                      [](Case& next) { EXPECT_EQ(check_round_trip(text_of(next.graph)), ""); });
  }
}

TEST(RoundTrip, HoldsForDamagedSamples) {
  const std::vector<std::string> pieces{
      "\n",        " ",     "\t", ",",    ";",     "\"",     "#",        "@",    "0",
      "1",         ".",     "-",  "\xFF", "\n#S ", "\n@end", "\n@mfd 1", "\n@+", "\nsubpaths\n",
      "\nreads\n", " ... ", ">",  "<"};
  int samples = 0;
  for (const auto& entry : std::filesystem::directory_iterator(MFD_SAMPLES)) {
    std::string sample;
    std::getline(std::ifstream(entry.path()), sample, '\0');
    ++samples;
    for (unsigned seed = 0; seed < 400; ++seed) {
      std::mt19937 random(seed);
      std::string text = sample;
      for (unsigned edit = 0; edit < seed % 5; ++edit) {
        const std::size_t at = random() % text.size();
        const std::size_t length = random() % 3;
        text.replace(at, length, pieces[random() % pieces.size()]);
      }
      ASSERT_EQ(check_round_trip(text), "") << text;
    }
  }
  EXPECT_GE(samples, 3);
}

}  // namespace
}  // namespace mfd::test
