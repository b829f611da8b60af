#include "mfd/text/io/number.hpp"

#include <gtest/gtest.h>

#include "mfd/core/base/decimal.hpp"

namespace mfd::test {
namespace {

std::string read_back(std::string_view text) {
  const auto decimal = parse_decimal(text);
  return decimal
             ? decimal_text(decimal->units, decimal->places) + "/" + std::to_string(decimal->places)
             : "refused";
}

TEST(Number, KnowsIntegersDecimalsAndDust) {
  for (const char* five :
       {"5", "5.00", "5e+00", "+5", "0.5E1", "500e-2", "5.", "5,0", "4.999999999999999", "005"})
    EXPECT_EQ(read_back(five), "5/0") << five;
  for (const char* zero : {"-0.0", "0e99999999999", "5.5e-17", "-1e-16"})
    EXPECT_EQ(read_back(zero), "0/0") << zero;
  EXPECT_EQ(read_back("0.30000000000000004"), "0.3/1");
  EXPECT_EQ(read_back(".000001"), "0.000001/6");
  EXPECT_EQ(read_back("999999999.999999"), "999999999.999999/6");
  EXPECT_EQ(read_back("1e15"), "1000000000000000/0");
  for (const char* bad : {"", ".", "e5", "1e", "nan", "inf", "-1", "0x10", "1.2.3", "0.1234567",
                          "0.3333333333333333"})
    EXPECT_EQ(read_back(bad), "refused") << bad;
}

}  // namespace
}  // namespace mfd::test
