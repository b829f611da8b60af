#include "mfd/core/base/escape.hpp"

#include <array>
#include <boost/locale/utf.hpp>

namespace mfd {
namespace {

using Utf8 = boost::locale::utf::utf_traits<char>;

/// Takes one character off the text.
char32_t take_character(std::string_view& text) {
  const char* end = text.data();
  const char32_t code = Utf8::decode(end, text.data() + text.size());
  const auto first_byte = static_cast<unsigned char>(text.front());
  const bool is_valid = boost::locale::utf::is_valid_codepoint(code);
  text.remove_prefix(is_valid ? end - text.data() : 1);
  return is_valid ? code : first_byte;
}

void append_utf8(std::string& text, char32_t code) { Utf8::encode(code, std::back_inserter(text)); }

/// Also the characters that end a line or turn the text's direction, and those that XML forbids.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

void append_escape(std::string& text, char32_t code, bool long_form) {
  append_hex(text += long_form ? "\\u" : "\\x", code, long_form ? 4 : 2);
}

void append_visible(std::string& text, char32_t code) {
  if (code == '\t') {
    text += "\\t";
  } else if (is_control(code)) {
    append_escape(text, code, code > 0xFF);
  } else {
    append_utf8(text, code);
  }
}

}  // namespace

void append_hex(std::string& text, std::uint64_t value, unsigned digits) {
  std::array<char, 16> written{};
  for (unsigned at = digits; at-- > 0; value >>= 4U) written[at] = "0123456789abcdef"[value & 15U];
  text.append(written.data(), digits);
}

void append_json_string(std::string& text, std::string_view name) {
  text += '"';
  for (; !name.empty() && name.front() >= '#' && name.front() < '\\'; name.remove_prefix(1))
    text += name.front();  // digits, mostly
  while (!name.empty()) {
    const char32_t code = take_character(name);
    if (code == '"' || code == '\\') text += '\\';
    is_control(code) ? append_escape(text, code, true) : append_utf8(text, code);
  }
  text += '"';
}

void append_tsv_cell(std::string& text, std::string_view name) {
  if (name.find_first_of("=+-@\"") == 0) text += '\'';
  while (!name.empty()) append_visible(text, take_character(name));
}

void append_dot_text(std::string& text, std::string_view name) {
  for (const char c : printable(name)) {
    if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\'' || c == '[' || c == ']') {
      text += "&#" + std::to_string(int{c}) + ";";
    } else {
      text.append(c == '\\' ? 2 : 1, c);
    }
  }
}

std::string printable(std::string_view message) {
  std::string text;
  while (!message.empty()) append_visible(text, take_character(message));
  return text;
}

std::string percent_escaped(std::string_view name, std::string_view reserved) {
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain =
        byte > ' ' && byte < 0x7F && c != '%' && reserved.find(c) == std::string_view::npos;
    is_plain ? text.push_back(c) : append_hex(text += '%', byte, 2);
  }
  return text;
}

std::string file_name_part(std::string_view name) {
  std::string part(name.substr(0, 60));
  for (char& c : part) {
    if ((c < '0' || c > '9') && (c < 'a' || c > 'z') && (c < 'A' || c > 'Z')) c = '_';
  }
  return part;
}

}  // namespace mfd
