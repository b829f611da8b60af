#include "mfd/core/base/escape.hpp"

#include <gtest/gtest.h>

namespace mfd::test {
namespace {

TEST(Escape, KeepsNamesText) {
  std::string json;
  append_json_string(json, "a\"\\\x01\xE8\xC3\xA9\xED\xA0\x80");
  EXPECT_EQ(json, "\"a\\\"\\\\\\u0001\u00E8\u00E9\u00ED\u00A0\\u0080\"");
  std::string cell;
  append_tsv_cell(cell, "=1\t2");
  EXPECT_EQ(cell, "'=1\\t2");
  EXPECT_EQ(printable("\x1B[2J\x9B"), "\\x1b[2J\\x9b");
  EXPECT_EQ(file_name_part("../a b"), "___a_b");
}

}  // namespace
}  // namespace mfd::test
