#include "io/formats/byte_source.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "io/input_error.hpp"

namespace Ifpack2RSAI::io {
namespace {

using Block = std::array<char, 16384>;
constexpr std::size_t spoolBytesInMemory = std::size_t{1} << 20;

std::string temporaryFolder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void failToSpool(const std::string& name) {
  const std::string cause = std::strerror(errno);
  throw InputError(name, "reading it needs a temporary file in " + temporaryFolder() + ": " +
                             cause + "; set TMPDIR to another folder");
}

}  // namespace

std::size_t ByteSource::read(char* bytes, std::size_t capacity) {
  if (peeked_.empty()) return produce(bytes, capacity);
  const std::size_t count = peeked_.copy(bytes, capacity);
  peeked_.erase(0, count);
  return count;
}

std::string_view ByteSource::peek(std::size_t count) {
  Block block;
  while (peeked_.size() < count) {
    const std::size_t got = produce(block.data(), std::min(block.size(), count - peeked_.size()));
    if (got == 0) break;
    peeked_.append(block.data(), got);
  }
  return std::string_view(peeked_).substr(0, count);
}

void ByteSource::skipRest() {
  Block block;
  while (read(block.data(), block.size()) > 0) {
  }
}

FileSource::FileSource(const std::string& path)
    : ByteSource(path), file_(std::fopen(path.c_str(), "rb")) {
  struct stat status {};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0) {
    const std::string cause = std::strerror(errno);
    if (path.empty()) throw InputError("the name of an input file is empty");
    throw InputError(path, "cannot be opened: " + cause);
  }
  if (S_ISDIR(status.st_mode)) throw InputError(path, "this is a directory, not a file");
  if (S_ISREG(status.st_mode) && status.st_size > 0) size_ = status.st_size;
}

double FileSource::fractionRead() const {
  return size_ ? std::min(1.0, static_cast<double>(position_) / static_cast<double>(*size_)) : 0;
}

std::size_t FileSource::produce(char* bytes, std::size_t capacity) {
  const std::size_t count = std::fread(bytes, 1, capacity, file_.get());
  if (std::ferror(file_.get()) != 0) {
    throw InputError(name(), std::string("cannot be read: ") + std::strerror(errno));
  }
  position_ += static_cast<std::int64_t>(count);
  return count;
}

void Spool::write(std::string_view bytes) {
  if (tail_.size() >= spoolBytesInMemory) spill();
  tail_.append(bytes);
  size_ += static_cast<std::int64_t>(bytes.size());
}

void Spool::writeAll(ByteSource& source) {
  Block block;
  while (const std::size_t count = source.read(block.data(), block.size())) {
    write({block.data(), count});
  }
}

void Spool::spill() {
  if (!file_) {
    std::string path = temporaryFolder() + "/rsai-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor < 0) failToSpool(name());
    unlink(path.c_str());
    file_.reset(fdopen(descriptor, "w+b"));
  }
  if (!file_ || std::fwrite(tail_.data(), 1, tail_.size(), file_.get()) != tail_.size()) {
    failToSpool(name());
  }
  tail_.clear();
}

std::size_t Spool::produce(char* bytes, std::size_t capacity) {
  const std::int64_t inFile = size_ - static_cast<std::int64_t>(tail_.size());
  std::size_t count = 0;
  if (position_ < inFile) {
    if (position_ == 0 && std::fseek(file_.get(), 0, SEEK_SET) != 0) failToSpool(name());
    count = std::fread(bytes, 1, capacity, file_.get());
    if (count == 0) failToSpool(name());
  } else {
    count = tail_.copy(bytes, capacity, position_ - inFile);
  }
  position_ += static_cast<std::int64_t>(count);
  return count;
}

}  // namespace Ifpack2RSAI::io
