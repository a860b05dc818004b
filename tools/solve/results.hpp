#pragma once

// What a run of rsai-solve found. The reports are made from this alone.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "Ifpack2RSAI_Statistics.hpp"
#include "solve/hints/hint_sources.hpp"
#include "solve/settings/settings.hpp"

namespace Ifpack2RSAI::cli {

/// Of the matrix that is solved, so after any permutation. Dirichlet rows are passed over.
struct Symmetry {
  bool isSymmetric = false;    ///< Hermitian, if it is complex; but for rounding.
  bool looksDefinite = false;  ///< Symmetric, with a diagonal of one sign.
  bool isNegative = false;     ///< It looks definite, and has a negative diagonal entry.
  /// Many entries beside the diagonal have its sign, as finite elements give them and graphs do
  /// not.
  bool hasPositiveCouplings = false;
};

struct SystemSummary {
  std::string name;  ///< The file, or the generated problem.
  std::string comments;
  std::string rhsSource;
  std::int64_t n = 0;
  std::int64_t nnz = 0;
  double norm1 = 0;
  bool isComplex = false;
  std::int64_t rightHandSides = 1;
  std::int64_t zeroDiagonals = 0;    ///< Of A as read.
  Statistics::EmptyLines emptyRows;  ///< Likewise.
  Statistics::EmptyLines emptyColumns;
  std::int64_t rowsPermuted = 0;
  Symmetry symmetry;
  HintSources hints;  ///< With the block size that the coordinates imply.
  int ranks = 1;
  int threads = 1;
  double readSeconds = 0;
};

/// One set-up and solve. Its indices are those of the user's matrix.
struct Trial {
  Settings settings;
  double setupSeconds = 0;
  std::optional<Statistics> statistics;
  SolveResult solve;
  std::optional<double> error;    ///< max |x - 1|, where b was made as A times ones.
  std::string setupFailure = {};  ///< Why there is no preconditioner, or empty.
  bool isOutOfMemory = false;     ///< Whether that is why.

  bool wasSkipped() const { return solve.ending == Ending::skipped; }
  double totalSeconds(int solves = 1) const { return setupSeconds + solves * solve.seconds; }
};

/// A matrix's pattern at the resolution of a picture.
struct Pattern {
  int size = 0;                      ///< Cells along each side; 0 where there is no matrix.
  std::vector<std::int64_t> counts;  ///< The entries in each cell, row by row.
};

struct Results {
  std::string launcher;  ///< The start of a command that runs this program as it was run.
  std::vector<Argument> arguments;
  bool insistsOnMethod = false;  ///< The user named the chosen method, or wants its x, M or tuning.
  SystemSummary system;
  Trial trial;                    ///< Of the chosen method.
  std::vector<Trial> comparison;  ///< The chosen method first. One may come again under CG.
  std::vector<Trial> tuning;      ///< In the order tried.
  int tunedForSolves = 1;
  Pattern patternOfA;
  Pattern patternOfM;
  Notes notes;
};

}  // namespace Ifpack2RSAI::cli
