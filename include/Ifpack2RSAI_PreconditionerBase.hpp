#ifndef IFPACK2RSAI_PRECONDITIONERBASE_HPP
#define IFPACK2RSAI_PRECONDITIONERBASE_HPP

#include <Ifpack2_Details_CanChangeMatrix.hpp>
#include <Ifpack2_Preconditioner.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>

#include <complex>
#include <memory>
#include <string>
#include <type_traits>

#include "Ifpack2RSAI_Statistics.hpp"

namespace Ifpack2RSAI {

/// Whether the preconditioners exist for this scalar type.
template <class Scalar>
inline constexpr bool isSupportedScalar =
    std::is_same_v<Scalar, float> || std::is_same_v<Scalar, std::complex<float>> ||
    std::is_same_v<Scalar, double> || std::is_same_v<Scalar, std::complex<double>>;

struct Parameters;

/// The life cycle that all our preconditioners share. Cast to it to get the statistics from any.
///
/// "M" is the preconditioner: a matrix, FRSAI's product G^H G, or MLRSAI's cycle.
///
/// initialize(), compute() and apply() are collective. For bad input, the first two throw the same
/// exception on every rank. So does a rank's lack of memory while it copies A, builds columns or
/// forms a coarse matrix. Anywhere else on several ranks, that ends in MPI_Abort, after a message
/// with the cause. apply() checks its vectors on each rank alone, unless Tpetra's debug mode is on.
template <class MatrixType>
class PreconditionerBase
    : virtual public Ifpack2::Preconditioner<
          typename MatrixType::scalar_type, typename MatrixType::local_ordinal_type,
          typename MatrixType::global_ordinal_type, typename MatrixType::node_type>,
      virtual public Ifpack2::Details::CanChangeMatrix<MatrixType> {
 public:
  /// The type of the entries of A and M.
  using scalar_type = typename MatrixType::scalar_type;
  /// The type of an index on one rank.
  using local_ordinal_type = typename MatrixType::local_ordinal_type;
  /// The type of an index across ranks.
  using global_ordinal_type = typename MatrixType::global_ordinal_type;
  /// Tpetra's node, which says where the data lives.
  using node_type = typename MatrixType::node_type;
  /// The type of A.
  using row_matrix_type =
      Tpetra::RowMatrix<scalar_type, local_ordinal_type, global_ordinal_type, node_type>;
  /// The type of a sparse M, or of G.
  using crs_matrix_type =
      Tpetra::CrsMatrix<scalar_type, local_ordinal_type, global_ordinal_type, node_type>;
  /// What apply() takes.
  using multivector_type =
      Tpetra::MultiVector<scalar_type, local_ordinal_type, global_ordinal_type, node_type>;
  /// How rows are spread over ranks.
  using map_type = Tpetra::Map<local_ordinal_type, global_ordinal_type, node_type>;

  static_assert(std::is_same<MatrixType, row_matrix_type>::value,
                "MatrixType must be a Tpetra::RowMatrix, as for Ifpack2's own classes.");
  static_assert(isSupportedScalar<scalar_type>,
                "The scalar type must be float, double, or std::complex of either.");

  PreconditionerBase(const PreconditionerBase&) = delete;
  PreconditionerBase& operator=(const PreconditionerBase&) = delete;
  ~PreconditionerBase() override;

  /// Keys that the list lacks keep their values. A bad key or value throws and changes nothing.
  void setParameters(const Teuchos::ParameterList& list) override;
  /// Every key, with its default and its documentation.
  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters() const;

  /// Takes another A, for which compute() is then due. Null frees M.
  void setMatrix(const Teuchos::RCP<const row_matrix_type>& A) override;
  /// A, or null.
  Teuchos::RCP<const row_matrix_type> getMatrix() const override;

  /// Checks the shape of A. The pattern of M depends on values, so the work is in compute().
  void initialize() override;
  /// Builds M, after initialize() if that is due.
  void compute() override;

  /// Y = beta Y + alpha op(M) X. X and Y may share their data.
  void apply(const multivector_type& X, multivector_type& Y,
             Teuchos::ETransp mode = Teuchos::NO_TRANS,
             scalar_type alpha = Teuchos::ScalarTraits<scalar_type>::one(),
             scalar_type beta = Teuchos::ScalarTraits<scalar_type>::zero()) const override;
  /// Whether apply() takes the transposed modes.
  bool hasTransposeApply() const override;

  /// The range map of A.
  Teuchos::RCP<const map_type> getDomainMap() const override;
  /// The domain map of A.
  Teuchos::RCP<const map_type> getRangeMap() const override;

  /// All zero before compute().
  const Statistics& getStatistics() const;

  /// Whether initialize() has succeeded for this A.
  bool isInitialized() const override;
  /// Whether compute() has succeeded, so that apply() may be called.
  bool isComputed() const override;
  /// How often initialize() has run.
  int getNumInitialize() const override;
  /// How often compute() has run.
  int getNumCompute() const override;
  /// How often apply() has run.
  int getNumApply() const override;
  /// This rank's seconds in all calls of initialize().
  double getInitializeTime() const override;
  /// This rank's seconds in all calls of compute().
  double getComputeTime() const override;
  /// This rank's seconds in all calls of apply().
  double getApplyTime() const override;

  /// One line that names the preconditioner and gives its state.
  std::string description() const override;
  /// Prints on rank 0. Low: one line. Medium: the settings and statistics too. High: the counters
  /// and times too. Extreme: the entries of M too, which is collective.
  void describe(Teuchos::FancyOStream& out,
                Teuchos::EVerbosityLevel level = Teuchos::VERB_DEFAULT) const override;

 protected:
  /// A may be null until setMatrix() gives one.
  PreconditionerBase(const Parameters& defaults, const Teuchos::RCP<const row_matrix_type>& A);

  /// M or G. Throws, in the name of that call, unless compute() has been called.
  Teuchos::RCP<const crs_matrix_type> computedMatrix(const char* call) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace Ifpack2RSAI

#endif
