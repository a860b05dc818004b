#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace Ifpack2RSAI::io {

/// Bytes that can be read once, from first to last. Faults are thrown as InputError.
class ByteSource {
 public:
  explicit ByteSource(std::string name) : name_(std::move(name)) {}
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  const std::string& name() const { return name_; }

  /// Returns how many bytes it stored, which is 0 only at the end.
  std::size_t read(char* bytes, std::size_t capacity);

  /// The next bytes, left unread. There are fewer than `count` only at the end.
  std::string_view peek(std::size_t count);

  /// Reads to the end, which is where a compressed stream has its checksum.
  void skipRest();

  /// An upper bound of the total size, where one is known.
  virtual std::optional<std::int64_t> size() const { return std::nullopt; }

 private:
  virtual std::size_t produce(char* bytes, std::size_t capacity) = 0;

  std::string name_;
  std::string peeked_;
};

using Source = std::shared_ptr<ByteSource>;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// A file or a pipe.
class FileSource : public ByteSource {
 public:
  explicit FileSource(const std::string& path);

  std::optional<std::int64_t> size() const override { return size_; }
  double fractionRead() const;

 private:
  std::size_t produce(char* bytes, std::size_t capacity) override;

  std::unique_ptr<std::FILE, CloseFile> file_;
  std::optional<std::int64_t> size_;
  std::int64_t position_ = 0;
};

/// Bytes set aside to be read later, in a nameless temporary file once they are many.
/// All writing comes before any reading.
class Spool : public ByteSource {
 public:
  using ByteSource::ByteSource;

  void write(std::string_view bytes);
  void writeAll(ByteSource& source);
  std::optional<std::int64_t> size() const override { return size_; }

 private:
  std::size_t produce(char* bytes, std::size_t capacity) override;
  void spill();

  std::unique_ptr<std::FILE, CloseFile> file_;  // Holds what comes before tail_.
  std::string tail_;
  std::int64_t size_ = 0;
  std::int64_t position_ = 0;
};

}  // namespace Ifpack2RSAI::io
