#pragma once

#include <memory>
#include <string>
#include <vector>

namespace mfd {

/// Some reads of one file.
class ReadBatch {
 public:
  void add(std::string_view name, std::string_view bases);
  std::size_t size() const { return ends_.size() / 2; }
  std::size_t bytes() const { return text_.size(); }
  std::string_view name(std::size_t read) const { return field(2 * read); }
  std::string_view bases(std::size_t read) const { return field(2 * read + 1); }

 private:
  std::string_view field(std::size_t at) const {
    const std::size_t start = at == 0 ? 0 : ends_[at - 1];
    return {text_.data() + start, ends_[at] - start};
  }

  std::string text_;
  std::vector<std::size_t> ends_;
};

/// A FASTQ or FASTA file, gzipped or not. Throws FileError, whose message names it.
class SequenceFile {
 public:
  /// "-" is stdin. The path is always a file's, and never an address.
  explicit SequenceFile(const std::string& path);
  ~SequenceFile();

  /// Appends the next read, in upper case and with T for U. False at the end.
  bool read(ReadBatch& batch);
  const std::string& name() const { return name_; }
  std::uint64_t reads() const { return reads_; }

 private:
  struct Parser;

  [[noreturn]] void fail(const std::string& cause) const;

  std::string name_;
  std::unique_ptr<Parser> parser_;
  bool is_fastq_ = false;
  std::uint64_t reads_ = 0;
};

}  // namespace mfd
