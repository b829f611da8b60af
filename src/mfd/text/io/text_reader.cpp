#include "mfd/text/io/text_reader.hpp"

#include "mfd/core/base/text.hpp"

namespace mfd {

using namespace std::string_view_literals;

Pull TextReader::pull(std::string& text, int wait_milliseconds) {
  const std::size_t before = text.size();
  Pull pulled = bytes_.pull(unit_bytes_ == 1 ? text : undecoded_, wait_milliseconds);
  if (unit_bytes_ == 0) {
    if (undecoded_.size() < 8 && pulled != Pull::end) return pulled;
    choose_encoding();
    if (unit_bytes_ == 1) text += std::exchange(undecoded_, {});
  }
  if (unit_bytes_ > 1) decode(text);
  unify_line_ends(text, before);
  if (pulled != Pull::end) return pulled;
  if (text.size() > before) return Pull::progress;
  if (!undecoded_.empty())
    throw BrokenInput("the text is cut short inside a character; copy or write the file again");
  return Pull::end;
}

void TextReader::choose_encoding() {
  check_start_(undecoded_);
  // Without a byte-order mark, the zero bytes of the first characters give the encoding away.
  std::string shape = undecoded_.substr(0, 4);
  for (char& c : shape) c = c == 0 ? '0' : 'x';
  const bool marked_big = undecoded_.starts_with("\xFE\xFF");
  if (shape == "x000" || shape == "000x" || undecoded_.starts_with("\xFF\xFE\0\0"sv) ||
      undecoded_.starts_with("\0\0\xFE\xFF"sv)) {
    unit_bytes_ = 4;
  } else if (shape == "x0x0" || shape == "0x0x" || marked_big ||
             undecoded_.starts_with("\xFF\xFE")) {
    unit_bytes_ = 2;
  } else if (undecoded_.substr(0, 8).find('\0') != std::string::npos) {
    throw FileError("looks like binary data, not a flow graph; give text with `u v flow` lines");
  } else {
    unit_bytes_ = 1;
  }
  if (unit_bytes_ == 1) return;
  const std::string name = "UTF-" + std::to_string(8 * unit_bytes_) +
                           (marked_big || shape.starts_with('0') ? "BE" : "LE");
  iconv_t decoder = iconv_open("UTF-8", name.c_str());
  if (reinterpret_cast<std::intptr_t>(decoder) == -1)
    throw FileError("is " + name + ", which iconv lacks here; save it as UTF-8");
  decoder_.reset(decoder);
}

// What is left over is the start of a character.
void TextReader::decode(std::string& text) {
  std::string decoded(2 * undecoded_.size(), '\0');
  char* in = undecoded_.data();
  char* out = decoded.data();
  std::size_t in_left = undecoded_.size();
  std::size_t out_left = decoded.size();
  // A unit that is no character, such as half a surrogate pair, becomes U+FFFD.
  while (iconv(decoder_.get(), &in, &in_left, &out, &out_left) == npos && errno == EILSEQ) {
    in += unit_bytes_, in_left -= unit_bytes_;
    out = std::copy_n("\uFFFD", 3, out), out_left -= 3;
  }
  text.append(decoded.data(), out);
  undecoded_.erase(0, undecoded_.size() - in_left);
}

void TextReader::unify_line_ends(std::string& text, std::size_t from) {
  if (!after_return_ && text.find('\r', from) == std::string::npos) return;
  std::size_t kept = from;
  for (std::size_t at = from; at < text.size(); ++at) {
    const char c = text[at];
    if (c != '\n' || !after_return_) text[kept++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text.resize(kept);
}

}  // namespace mfd
