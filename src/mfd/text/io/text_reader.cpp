#include "mfd/text/io/text_reader.hpp"

#include "mfd/core/base/escape.hpp"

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
  big_endian_ = marked_big || shape.starts_with('0');
}

void TextReader::decode(std::string& text) {
  const auto unit_at = [&](std::size_t offset) {
    char32_t unit = 0;
    for (std::size_t byte = 0; byte < unit_bytes_; ++byte) {
      unit = unit << 8U | static_cast<unsigned char>(
                              undecoded_[offset + (big_endian_ ? byte : unit_bytes_ - 1 - byte)]);
    }
    return unit;
  };
  std::size_t at = 0;
  for (; at + unit_bytes_ <= undecoded_.size(); at += unit_bytes_) {
    char32_t code = unit_at(at);
    if (unit_bytes_ == 2 && (code & 0xFC00U) == 0xD800) {
      if (at + 4 > undecoded_.size()) break;
      if ((unit_at(at + 2) & 0xFC00U) == 0xDC00)
        code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit_at(at += 2) & 0x3FFU);
    }
    append_utf8(text, code <= 0x10FFFF ? code : U'\uFFFD');
  }
  undecoded_.erase(0, at);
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
