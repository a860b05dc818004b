#include "io/formats/dumps/variables.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "io/formats/limits.hpp"
#include "io/formats/text.hpp"

namespace Ifpack2RSAI::io {
namespace {

constexpr std::size_t batchSize = 32768;

using Candidates = std::vector<const Variable*>;

bool hasOwnName(const Variable& variable) { return !isDigit(variable.name[0]); }

std::string lastNameOf(const Variable& variable) {
  return lowerCase(variable.name.substr(variable.name.rfind('.') + 1));
}

std::string scopeOf(const Variable& variable) {
  return variable.name.substr(0, variable.name.rfind('.') + 1);
}

bool isSquare(const Variable& variable) { return variable.rows == variable.columns; }

bool isRowOf(const Variable& variable, std::int64_t length) {
  return variable.rows == 1 && variable.columns == length;
}

bool fits(const Variable& variable, std::int64_t length) {
  return variable.rows == length || isRowOf(variable, length);
}

bool isNamedAsRightHandSide(const Variable& variable) {
  const std::string name = lastNameOf(variable);
  return (name == "b" && !(isSquare(variable) && variable.rows > 1)) || name == "rhs";
}

bool isNamedAsSolution(const Variable& variable) {
  const std::string name = lastNameOf(variable);
  return startsWith(name, "x") || name == "u" || name == "u0" || contains(name, "sol") ||
         contains(name, "guess") || contains(name, "exact");
}

template <class Test>
Candidates those(Candidates candidates, const Test& test) {
  const auto fails = [&](const Variable* variable) { return !test(*variable); };
  candidates.erase(std::remove_if(candidates.begin(), candidates.end(), fails), candidates.end());
  return candidates;
}

std::string listed(const Candidates& candidates) {
  constexpr std::size_t mostNamed = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(candidates.size(), mostNamed); ++i) {
    const Variable& variable = *candidates[i];
    text +=
        concat(i > 0 ? ", " : "", variable.name, " (", variable.rows, " x ", variable.columns, ')');
  }
  return candidates.size() > mostNamed ? text + ", ..." : text;
}

class Chooser {
 public:
  Chooser(const std::string& file, const Variables& variables, Remarks& remarks)
      : file_(file), remarks_(remarks) {
    for (const Variable& variable : variables) {
      if (variable.rows != 0 && variable.columns != 0) all_.push_back(&variable);
    }
    if (all_.empty()) fail("it holds no matrix or vector with entries; it may be cut short");
  }

  const Variable& named(const std::string& name) const {
    const Candidates found = those(all_, [&](const Variable& one) { return one.name == name; });
    if (found.empty()) fail("it holds nothing named " + excerpt(name) + ", but " + listed(all_));
    return *found.front();
  }

  const Variable& matrix() const {
    Candidates squares = those(all_, isSquare);
    if (squares.empty()) {
      fail("the matrix is not square, or the file is cut short: it holds " + listed(all_));
    }
    // A scalar is the matrix only where there is nothing larger.
    const auto isLarger = [](const Variable& one) { return one.rows > 1 || one.columns > 1; };
    if (!those(all_, isLarger).empty()) squares = those(squares, isLarger);
    if (squares.empty()) fail("the matrix is not square: it holds " + listed(all_));
    if (squares.size() == 1) return *squares.front();

    const Candidates likely = those(squares, [](auto& one) { return lastNameOf(one) == "a"; });
    if (likely.size() != 1) failWithSeveral("square matrices", squares, "");
    remarks_.note(file_, concat("of the matrices ", listed(squares), ", ", likely[0]->name,
                                " was read; ", file_, ":NAME chooses another"));
    return *likely.front();
  }

  /// For a matrix of any shape, such as a gradient.
  const Variable& oblongMatrix() const {
    if (all_.size() > 1) failWithSeveral("matrices", all_, "");
    return *all_.front();
  }

  /// For a file that was given as the right-hand side.
  const Variable& vectors(std::int64_t length) const {
    if (all_.size() == 1) return *all_.front();
    const Candidates fitting = vectorsOf(length);
    if (fitting.empty())
      fail(concat("it holds no vector of ", length, " rows, but ", listed(all_)));
    const Candidates likely = those(fitting, isNamedAsRightHandSide);
    if (likely.size() == 1) return *likely.front();
    if (fitting.size() > 1) failWithSeveral("vectors", fitting, "--rhs ");
    return *fitting.front();
  }

  const Variable* rightHandSideOf(const Variable& matrix) const {
    const auto isBeside = [&](const Variable& one) {
      return &one != &matrix && scopeOf(one) == scopeOf(matrix);
    };
    const Candidates likely = those(those(all_, isBeside), isNamedAsRightHandSide);
    if (likely.size() == 1 && (likely[0]->rows > 1 || likely[0]->columns > 1 || matrix.rows == 1))
      return likely.front();

    const Candidates fitting = those(vectorsOf(matrix.rows), isBeside);
    if (fitting.empty()) return nullptr;
    const std::string way = concat("; --rhs ", file_, ":NAME chooses");
    if (const Variable* guess = guessAmong(fitting, matrix)) {
      if (fitting.size() > 1 || hasOwnName(*guess)) {
        remarks_.note(file_, concat("of the vectors ", listed(fitting), ", ", guess->name,
                                    " was taken for the right-hand side", way));
      }
      return guess;
    }
    remarks_.note(file_, concat("none of ", listed(fitting), " was taken for b", way));
    return nullptr;
  }

 private:
  Candidates vectorsOf(std::int64_t length) const {
    const Candidates fitting = those(all_, [&](const Variable& one) {
      return fits(one, length) && (!isSquare(one) || length == 1);
    });
    const Candidates likelier =
        those(fitting, [](auto& one) { return !one.isRange || isNamedAsRightHandSide(one); });
    return likelier.size() > those(likelier, isNamedAsSolution).size() ? likelier : fitting;
  }

  /// Programs that give no names write A, then b, then x.
  static const Variable* guessAmong(const Candidates& fitting, const Variable& matrix) {
    const Candidates possible = those(fitting, [](const Variable& one) {
      return !isNamedAsSolution(one) && (std::min(one.rows, one.columns) == 1 || !hasOwnName(one));
    });
    if (possible.size() == 1) return possible.front();
    const Candidates following =
        those(possible, [&](const Variable& one) { return !hasOwnName(one) && &one > &matrix; });
    return following.empty() ? nullptr : following.front();
  }

  [[noreturn]] void failWithSeveral(const char* what, const Candidates& candidates,
                                    const char* option) const {
    fail(concat("it holds several ", what, ": ", listed(candidates), "; choose one by name, as in ",
                option, file_, ':', candidates.front()->name));
  }
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_, cause); }

  const std::string& file_;
  Remarks& remarks_;
  Candidates all_;
};

class VariableParser : public Parser {
 public:
  VariableParser(const std::string& file, const Variable& first,
                 std::optional<Variable> rightHandSide)
      : file_(file), rightHandSide_(std::move(rightHandSide)) {
    load(first);
  }

  Findings read(const EntrySink& sink) override {
    entries_->replay(sink);
    return {0, 0};
  }

  bool advanceToRightHandSide() override {
    if (!rightHandSide_) return false;
    load(*rightHandSide_);
    rightHandSide_.reset();
    return true;
  }

 private:
  void load(const Variable& variable) {
    checkSizes({file_, 0, variable.rows, variable.columns});
    entries_ = variable.load();
    header_ = entries_->header();
    if (header_.rows > variable.rows || header_.columns > variable.columns) {
      throw InputError(file_, concat("an index is out of range: the entries of ", variable.name,
                                     " need ", header_.rows, " x ", header_.columns, ", but it is ",
                                     variable.rows, " x ", variable.columns));
    }
    header_.rows = variable.rows;
    header_.columns = variable.columns;
    checkSizes(header_);
  }

  std::string file_;
  std::optional<Variable> rightHandSide_;
  Stored entries_;
};

}  // namespace

StoredEntries::StoredEntries(const std::string& file, const Request& request)
    : header_{file}, memory_(request.memory), spool_(file) {}

void StoredEntries::add(std::int64_t row, std::int64_t column, std::complex<double> value) {
  if (std::min(row, column) < 0 || std::max(row, column) >= limits::rows) {
    throw InputError(header_.file, concat("an index is out of range, in the entry (", row, ", ",
                                          column, "), counting from 0"));
  }
  header_.rows = std::max(header_.rows, row + 1);
  header_.columns = std::max(header_.columns, column + 1);
  if (value == 0.0) return;
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
    throw InputError(header_.file, concat("the value in row ", row + 1, " and column ", column + 1,
                                          " is not a finite number"));
  }
  // A complex build of a tool writes its real matrices with imaginary parts of 0.
  header_.isComplex = header_.isComplex || value.imag() != 0;
  ++header_.entries;
  batch_.push_back({static_cast<std::int32_t>(row), static_cast<std::int32_t>(column), value});
  if (batch_.size() == batchSize) flush();
}

void StoredEntries::flush() {
  limits::checkEntries(header_, memory_);
  spool_.write({reinterpret_cast<const char*>(batch_.data()), batch_.size() * sizeof(Entry)});
  batch_.clear();
}

void StoredEntries::replay(const EntrySink& sink) {
  std::vector<Entry> batch;
  // The spool holds whole batches only, and so gives back no less than one at a time.
  for (std::int64_t left = spool_.size().value_or(0); left > 0;) {
    batch.resize(batchSize);
    left -= static_cast<std::int64_t>(
        spool_.read(reinterpret_cast<char*>(batch.data()), batchSize * sizeof(Entry)));
    sink(batch);
  }
  sink(batch_);
}

Variable variableOf(const std::string& name, const Stored& entries) {
  return {name, entries->header().rows, entries->header().columns, [entries] { return entries; }};
}

void addVariable(Variables& variables, Variable variable, const std::string& file) {
  if (variables.size() == limits::variables) {
    throw InputError(file, concat("its variables are over the limit of ", limits::variables));
  }
  variables.push_back(std::move(variable));
}

std::unique_ptr<Parser> openVariables(const std::string& file, Variables variables,
                                      const Request& request, Remarks& remarks) {
  // One that has no name of its own goes by its place in the file.
  std::set<std::string> names;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    std::string& name = variables[i].name;
    name = printable(name);
    if (name.empty()) name = concat(i + 1);
    if (!names.insert(name).second) name = concat(i + 1, '-', name);
  }
  const Chooser chooser(file, variables, remarks);
  const bool wantsMatrix = request.vectorLength == 0;
  const Variable& first = !request.variable.empty() ? chooser.named(request.variable)
                          : request.mayBeOblong     ? chooser.oblongMatrix()
                          : wantsMatrix             ? chooser.matrix()
                                                    : chooser.vectors(request.vectorLength);
  const Variable* b =
      wantsMatrix && !request.mayBeOblong ? chooser.rightHandSideOf(first) : nullptr;
  return std::make_unique<VariableParser>(file, first,
                                          b != nullptr ? std::optional(*b) : std::nullopt);
}

}  // namespace Ifpack2RSAI::io
