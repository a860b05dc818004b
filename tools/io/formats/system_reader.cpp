#include "io/formats/system_reader.hpp"

#include <utility>

#include "io/formats/dumps/dumps.hpp"
#include "io/formats/dumps/tpetra_map.hpp"
#include "io/formats/input_name.hpp"
#include "io/formats/limits.hpp"
#include "io/formats/text.hpp"
#include "io/input_error.hpp"

namespace Ifpack2RSAI::io {
namespace {

/// SuiteSparse packs NAME/NAME.mtx, with NAME/NAME_b.mtx, NAME/NAME_x.mtx and so on beside it.
struct MemberName {
  explicit MemberName(const std::string& path) {
    const std::string lower = lowerCase(path);
    const std::size_t slash = lower.rfind('/');
    name = lower.substr(slash + 1);
    if (slash != std::string::npos) folder = lower.substr(0, slash);
    folder.erase(0, folder.rfind('/') + 1);
    stem = stemOf(name);
  }

  bool isHidden() const { return startsWith(name, "."); }
  bool isCompanion() const { return !folder.empty() && startsWith(stem, folder + '_'); }
  bool isDescription() const { return stem == folder && endsWith(name, ".txt"); }

  bool mayBeRightHandSide() const {
    return stem != folder && (stem == "b" || stem == "rhs" || endsWith(stem, "_b") ||
                              endsWith(stem, "_rhs") || endsWith(stem, "_rhs1"));
  }

  bool isRightHandSideOf(const MemberName& matrix) const {
    return mayBeRightHandSide() && folder == matrix.folder &&
           (!contains(stem, "_") || stem.substr(0, stem.rfind('_')) == matrix.stem);
  }

  std::string folder;
  std::string name;
  std::string stem;
};

/// NumPy's zip archives hold the parts of one matrix, and not files.
bool holdsFiles(ByteSource& content) {
  return isArchive(content) && !npzDump.recognises(content.peek(binaryDumpMarkBytes));
}

void requireSquare(const Header& header) {
  if (header.rows == header.columns) return;
  throw InputError(header.file, header.line,
                   concat("the matrix is not square: it has ", header.rows, " rows and ",
                          header.columns, " columns"));
}

}  // namespace

SystemReader::SystemReader(const Source& file, Request request)
    : file_(file), request_(std::move(request)), isAtMatrix_(request_.vectorLength == 0) {
  isAtMatrix_ ? openMatrix() : openVectors();
}

void SystemReader::openMatrix() {
  const Source content = decompressed(file_);
  if (holdsFiles(*content)) {
    archive_.emplace(content);
    openMatrixInArchive();
  } else {
    parser_ = openParser(content, request_, remarks_);
  }
  header_ = parser_->header();
  if (!request_.mayBeOblong) requireSquare(header_);
  limits::checkMatrix(header_, request_.memory);
}

void SystemReader::openVectors() {
  const std::int64_t length = request_.vectorLength;
  Source content = decompressed(file_);
  if (holdsFiles(*content)) {
    Archive& archive = archive_.emplace(content);
    do {
      content = archive.next();
      if (!content) throw InputError(file_->name(), "the archive holds no file named NAME_b or b");
    } while (MemberName(archive.path()).isHidden() ||
             !MemberName(archive.path()).mayBeRightHandSide());
    content = decompressed(content);
  }
  openRightHandSide(content, length);
  if (header_.rows != length) {
    throw InputError(header_.file, header_.line,
                     concat("the right-hand side has the wrong length: it has ", header_.rows,
                            " rows, but the matrix has ", length));
  }
  limits::checkRightHandSide(header_, request_.memory);
}

/// Takes the first square matrix. If there is none, the first file's fault is the likely cause.
void SystemReader::openMatrixInArchive() {
  std::string firstFault;
  while (const Source member = archive_->next()) {
    const MemberName name(archive_->path());
    if (name.isHidden()) continue;
    if (name.mayBeRightHandSide() && !earlyRightHandSide_) {
      const auto spool = std::make_shared<Spool>(member->name());
      spool->writeAll(*member);
      earlyRightHandSide_ = spool;
      earlyRightHandSidePath_ = archive_->path();
      continue;
    }
    if (name.isCompanion() || name.isDescription()) continue;
    try {
      parser_ = openParser(decompressed(member), request_, remarks_);
      if (!request_.mayBeOblong) requireSquare(parser_->header());
      matrixPath_ = archive_->path();
      return;
    } catch (const InputError& fault) {
      if (name.stem == name.folder) throw;
      if (firstFault.empty()) firstFault = fault.what();
      remarks_ = {};
      passOver(archive_->path());
    }
  }
  if (!firstFault.empty()) throw InputError(firstFault);
  if (!earlyRightHandSide_) throw InputError(file_->name(), "the archive holds no matrix");
  // The only candidate merely has a name like that of a right-hand side.
  parser_ =
      openParser(decompressed(std::exchange(earlyRightHandSide_, nullptr)), request_, remarks_);
  matrixPath_ = earlyRightHandSidePath_;
}

void SystemReader::openRightHandSide(const Source& text, std::int64_t length) {
  const std::string matrixComments = remarks_.comments;
  parser_ = openParser(text,
                       {length, request_.memory, request_.vectorLength > 0 ? request_.variable : "",
                        false, false, request_.mostVectorsAsRows},
                       remarks_);
  remarks_.comments = matrixComments;
  takeRightHandSideHeader(length);
}

void SystemReader::takeRightHandSideHeader(std::int64_t length) {
  header_ = parser_->header();
  isTransposed_ = header_.rows > 0 && header_.rows <= request_.mostVectorsAsRows &&
                  header_.columns == length && length > request_.mostVectorsAsRows;
  if (isTransposed_) {
    std::swap(header_.rows, header_.columns);
    remarks_.note(header_.file, header_.columns == 1 ? "its one row was read as a column"
                                                     : concat("its ", header_.columns,
                                                              " rows were read as columns"));
  }
}

Findings SystemReader::read(const EntrySink& sink, const std::function<void()>& startOver) {
  if (!isAtMatrix_) return readVectors(sink);
  try {
    RowOrder order(header_);
    const Findings findings = parser_->read([&](const std::vector<Entry>& batch) {
      order.add(batch);
      sink(batch);
    });
    mapFile_ = order.findMap(remarks_);
    return findings;
  } catch (const IndexBeyondSize&) {
    if (!reopenWithGlobalIndices()) throw;
  }
  startOver();
  return parser_->read(sink);
}

Findings SystemReader::readVectors(const EntrySink& sink) {
  std::vector<std::int32_t> rows;
  if (!mapFile_.empty()) rows = rowsByMap(mapFile_, header_, request_.memory, remarks_);
  return parser_->read([&](std::vector<Entry> batch) {
    for (Entry& entry : batch) {
      if (isTransposed_) std::swap(entry.row, entry.column);
      if (!rows.empty()) entry.row = rows[entry.row - 1] + 1;  // An array counts from 1.
    }
    sink(batch);
  });
}

/// Tpetra's files look like any other until an index exceeds the size, and only they pay for that.
bool SystemReader::reopenWithGlobalIndices() {
  if (header_.symmetry != Symmetry::general || !file_->rewind()) return false;
  request_.hasGlobalIndices = true;
  remarks_ = {};
  earlyRightHandSide_ = nullptr;
  unreadPaths_.clear();
  const std::string matrixPath = matrixPath_;
  try {
    openMatrix();
  } catch (const IndexBeyondSize&) {
    return false;
  } catch (const InputError&) {
    if (archive_) return false;  // The fault may be that of any file in it.
    throw;
  }
  return matrixPath_ == matrixPath;
}

bool SystemReader::advanceToRightHandSide() {
  const Header matrix = header_;
  isAtMatrix_ = false;
  if (parser_->advanceToRightHandSide()) {
    takeRightHandSideHeader(matrix.rows);
  } else if (const Source text = findRightHandSideInArchive()) {
    openRightHandSide(decompressed(text), matrix.rows);
  } else {
    return false;
  }
  // The user cannot mend a download, and may have a right-hand side of their own.
  if (header_.rows != matrix.rows || (header_.isComplex && !matrix.isComplex)) {
    remarks_.note(
        header_.file,
        concat("this ", header_.isComplex ? "complex " : "", header_.rows, " x ", header_.columns,
               " right-hand side does not fit the matrix; it was not used"));
    return false;
  }
  limits::checkRightHandSide(header_, request_.memory);
  return true;
}

Source SystemReader::findRightHandSideInArchive() {
  if (!archive_) return nullptr;
  const MemberName matrix(matrixPath_);
  if (earlyRightHandSide_ && MemberName(earlyRightHandSidePath_).isRightHandSideOf(matrix)) {
    return std::exchange(earlyRightHandSide_, nullptr);
  }
  while (Source member = archive_->next()) {
    if (MemberName(archive_->path()).isRightHandSideOf(matrix)) return member;
    passOver(archive_->path());
  }
  return nullptr;
}

void SystemReader::passOver(const std::string& path) {
  constexpr std::size_t mostNamed = 5;
  const MemberName name(path);
  if (name.isHidden() || name.isCompanion() || name.isDescription()) return;
  if (unreadPaths_.size() < mostNamed) unreadPaths_.push_back(path);
}

void SystemReader::finish() {
  if (!archive_) return;
  if (earlyRightHandSide_) passOver(earlyRightHandSidePath_);
  while (archive_->next()) passOver(archive_->path());
  if (unreadPaths_.empty() || matrixPath_.empty()) return;
  std::string others;
  for (const std::string& path : unreadPaths_) others += (others.empty() ? "" : ", ") + path;
  remarks_.note(file_->name(), concat("the matrix is ", matrixPath_,
                                      "; the archive also holds files such as ", others));
}

double SystemReader::fractionRead() const {
  const auto* file = dynamic_cast<const FileSource*>(file_.get());
  return file != nullptr ? file->fractionRead() : 0;
}

}  // namespace Ifpack2RSAI::io
