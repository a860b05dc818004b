#ifndef IFPACK2RSAI_STATISTICS_HPP
#define IFPACK2RSAI_STATISTICS_HPP

#include <array>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace Ifpack2RSAI {

/// What the last compute() did; the same on every rank.
///
/// Residuals are those of the matrix that the columns were built for: A after scaling, less any
/// lines that were split off and any entries that the filter hid. With `side` = `left`, read "row
/// of M" for "column". For FRSAI and a symmetric cycle, read "row of G", and G for M. A refresh of
/// G keeps the residuals of the compute() in which G last grew.
struct Statistics {
  /// How many examples the lists below hold at most.
  static constexpr int listLength = 10;
  /// The length of residualHistogram.
  static constexpr int histogramBins = 20;

  /// A column of M, and how well it was solved.
  struct Column {
    std::int64_t index = 0;  ///< Global.
    double residual = 0;     ///< The 2-norm of its column of AM - I.
  };

  /// The rows, or the columns, that have no nonzero entry.
  struct EmptyLines {
    std::int64_t count = 0;           ///< How many there are.
    std::vector<std::int64_t> first;  ///< The lowest global indices.
  };

  /// A count that each rank has for itself.
  struct PerRank {
    std::int64_t max = 0;    ///< On the rank that has most.
    std::int64_t total = 0;  ///< Summed over the ranks.
  };

  /// What one apply() of Ifpack2::MLRSAI costs, for one vector.
  struct Cycle {
    PerRank work;      ///< Multiply-adds.
    PerRank messages;  ///< Those received in its sparse products.
    PerRank values;    ///< The entries of vectors in those messages.
  };

  /// The work of choosing a method, over all ranks, in multiply-adds of a sparse product.
  struct Budget {
    std::int64_t allowed = 0;  ///< No method is begun, and no rescue goes on, beyond this.
    std::int64_t spent = 0;    ///< On columns, products, trials and sparse factors.
  };

  /// One level of Ifpack2::MLRSAI.
  struct Level {
    std::int64_t rows = 0;   ///< Over all ranks.
    std::int64_t nnzA = 0;   ///< Of the level's matrix.
    std::int64_t nnzM = 0;   ///< Of its smoother, M or G; or of its inverse, or its LU factors.
    std::int64_t nnzP = 0;   ///< Of the prolongator from the next level; 0 on the last.
    std::int64_t nnzR = 0;   ///< Of the restriction to it.
    std::int64_t ranks = 0;  ///< Those that own rows.
    bool isDirect = false;   ///< Whether it is solved directly.
    /// The stored entries that one apply() reads for this level, over all its visits.
    std::int64_t entriesRead = 0;
  };

  /// The settings with which the finest M or G was built, which MLRSAI may have chosen itself.
  struct UsedSettings {
    double epsilon = 0;  ///< The residual at which a column was done.
    int c = 0;           ///< The residual entries used in each loop.
    int lmax = 0;        ///< The most loops allowed.
  };

  /// What was taken to be true of A.
  struct Structure {
    bool symmetric = false;            ///< Whether the preconditioner is symmetric and definite.
    std::int64_t blockSize = 1;        ///< The unknowns of a node.
    std::int64_t nearNullVectors = 0;  ///< Those that the coarse levels hold.
    std::int64_t constraintRows = 0;   ///< Of a saddle point, such as those of the pressure.
    std::vector<std::string> given;    ///< What the application said, as "coordinates".
    std::vector<std::string> found;    ///< What was detected in A, as "block size".
    std::string method = {};  ///< For MLRSAI, the one in use, as `mlrsai: method` names it.
    std::vector<std::string> unused = {};  ///< Those of `given` that were of no use to that method.
  };

  /// Each phase on its slowest rank.
  struct Seconds {
    double read = 0;      ///< Copying and transposing A.
    double scale = 0;     ///< Equilibration, and the treatment of dense lines.
    double import = 0;    ///< Fetching from other ranks, and waiting for them.
    double columns = 0;   ///< Growing patterns and solving least-squares problems.
    double assemble = 0;  ///< Making the Tpetra matrix M.
    double trial = 0;     ///< Judging M, and the levels of MLRSAI.
    double coarsen = 0;   ///< Aggregates, transfers and coarse matrices.
  };

  std::int64_t n = 0;            ///< The rows of A.
  std::int64_t nnzA = 0;         ///< Stored zeros are not counted.
  std::int64_t nnzM = 0;         ///< The entries of M.
  double spar = 0;               ///< nnz(M) / nnz(A).
  std::int64_t n_c = 0;          ///< Columns whose last solve left a residual above epsilon.
  double frobeniusResidual = 0;  ///< ||AM - I||_F, after dropping.

  std::int64_t loops = 0;           ///< Summed over the columns.
  std::int64_t maxLoops = 0;        ///< Of the column that took most.
  std::int64_t longestColumn = 0;   ///< The most entries in a column of M.
  std::int64_t columnsAtLimit = 0;  ///< Columns that `max column entries` stopped.
  std::int64_t qrFallbacks = 0;     ///< Solves too ill-conditioned for the normal equations.

  std::int64_t rescuedColumns = 0;   ///< Slow columns, which went on by the best indices.
  std::int64_t trialIterations = 0;  ///< Of all trial solves; 0 if M was not in doubt.
  std::int64_t refinements = 0;      ///< How often M failed its trial, and a denser one was built.
  bool failedTrial = false;          ///< Whether the M, or the cycle, that was kept failed too.

  std::vector<Column> worstColumns;  ///< Of those that missed epsilon, the worst first.
  /// Bin b counts the residuals in [b, b + 1) / histogramBins; the last one also counts 1.
  std::array<std::int64_t, histogramBins> residualHistogram{};
  EmptyLines emptyRows;     ///< Of A.
  EmptyLines emptyColumns;  ///< Of A.

  std::int64_t scalingSweeps = 0;  ///< Of the equilibration.
  std::int64_t denseRows = 0;      ///< Rows of A over ten times the mean length.
  std::int64_t denseColumns = 0;   ///< Likewise.
  std::int64_t splitLines = 0;     ///< Dense lines that apply() joins back to M.

  std::int64_t importRounds = 0;  ///< How often lines of A were fetched from other ranks.
  std::int64_t plansBuilt = 0;    ///< Tpetra::Import objects made, rather than kept from before.
  PerRank bytesFetched;           ///< Rows and columns of A received from other ranks.
  PerRank bytesHeld;              ///< Rows and columns of A in memory, own and fetched.
  PerRank work;                   ///< Estimated multiply-adds of the least-squares solves.
  double imbalance = 1;           ///< The largest work of a rank over the mean.

  Seconds seconds;      ///< Where the time went.
  UsedSettings used;    ///< How the finest M or G was built.
  Structure structure;  ///< Symmetry, nodes and constraints.

  /// For MLRSAI, the finest first. The fields above describe the M of the finest, but the seconds,
  /// sweeps, rounds, bytes fetched, total bytes held and work are those of all levels.
  std::vector<Level> levels;
  /// For MLRSAI: each time that it gave up levels, symmetry or reuse, what it did and why.
  std::vector<std::string> fallbacks;
  /// Parameters that were ignored, but look like misspellings of ours, each with the likely one.
  std::vector<std::string> suspectKeys;

  /// On a GPU, the columns of all levels that the host had to build. Always 0 on a CPU.
  std::int64_t hostColumns = 0;

  /// For MLRSAI, the multiply-adds of the sparse products that form P and the coarse matrices.
  PerRank productWork;
  PerRank setUpWork;  ///< `work` plus `productWork`.
  Cycle cycle;        ///< For MLRSAI.
  Budget budget;      ///< For MLRSAI, where it chose a method; else zeros.
};

/// A few readable lines.
std::ostream& operator<<(std::ostream& out, const Statistics& statistics);

}  // namespace Ifpack2RSAI

#endif
