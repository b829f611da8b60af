// The libFuzzer target for the reader and the stream's annotations.

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "mfd/text/io/text_reader.hpp"
#include "mfd/text/stream/input_formats.hpp"
#include "text/stream/round_trip.hpp"

namespace {

/// The bytes as a file's text: gunzipped and decoded, as far as that goes.
std::string decode(std::string_view bytes) {
  constexpr std::size_t most_bytes = 16 << 10;
  const mfd::Descriptor file(memfd_create("input", 0));
  mfd::write_all(file.get(), bytes);
  std::string text;
  try {
    mfd::TextReader reader("/proc/self/fd/" + std::to_string(file.get()), mfd::refuse_other_binary);
    while (text.size() < most_bytes && reader.pull(text, 0) != mfd::Pull::end) {
    }
  } catch (const mfd::FileError&) {
  } catch (const mfd::BrokenInput&) {
  }
  return text.substr(0, most_bytes);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string fault =
      mfd::test::check_round_trip(decode({reinterpret_cast<const char*>(data), size}));
  if (fault.empty()) return 0;
  std::cerr << fault << '\n';
  std::abort();
}
