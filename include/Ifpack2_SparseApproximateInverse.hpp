#ifndef IFPACK2_SPARSEAPPROXIMATEINVERSE_HPP
#define IFPACK2_SPARSEAPPROXIMATEINVERSE_HPP

#include <Ifpack2_Details_CanChangeMatrix.hpp>
#include <Ifpack2_Preconditioner.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>

#include <memory>
#include <string>
#include <type_traits>

#include "Ifpack2RSAI_Parameters.hpp"
#include "Ifpack2RSAI_Statistics.hpp"

namespace Ifpack2 {

/// A sparse M that minimises ||AM - I||_F column by column, over patterns that grow as needed.
///
/// This is all that RSAI, SPAI and PSAI share: they differ only in how a pattern grows. Cast to it
/// to get M or the statistics from any of the three. initialize(), compute() and apply() are
/// collective, and throw the same exception on every rank.
template <class MatrixType>
class SparseApproximateInverse
    : virtual public Preconditioner<
          typename MatrixType::scalar_type, typename MatrixType::local_ordinal_type,
          typename MatrixType::global_ordinal_type, typename MatrixType::node_type>,
      virtual public Details::CanChangeMatrix<MatrixType> {
 public:
  using scalar_type = typename MatrixType::scalar_type;
  using local_ordinal_type = typename MatrixType::local_ordinal_type;
  using global_ordinal_type = typename MatrixType::global_ordinal_type;
  using node_type = typename MatrixType::node_type;
  using row_matrix_type =
      Tpetra::RowMatrix<scalar_type, local_ordinal_type, global_ordinal_type, node_type>;
  using crs_matrix_type =
      Tpetra::CrsMatrix<scalar_type, local_ordinal_type, global_ordinal_type, node_type>;
  using multivector_type =
      Tpetra::MultiVector<scalar_type, local_ordinal_type, global_ordinal_type, node_type>;
  using map_type = Tpetra::Map<local_ordinal_type, global_ordinal_type, node_type>;

  static_assert(std::is_same<MatrixType, row_matrix_type>::value,
                "MatrixType must be a Tpetra::RowMatrix, as for Ifpack2's own classes.");

  /// A may be null until setMatrix() gives one.
  SparseApproximateInverse(Ifpack2RSAI::Method method,
                           const Teuchos::RCP<const row_matrix_type>& A);
  SparseApproximateInverse(const SparseApproximateInverse&) = delete;
  SparseApproximateInverse& operator=(const SparseApproximateInverse&) = delete;
  ~SparseApproximateInverse() override;

  /// Keys that the list lacks keep their values. A bad key or value throws and changes nothing.
  void setParameters(const Teuchos::ParameterList& list) override;
  /// Every key, with its default and its documentation.
  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters() const;

  void setMatrix(const Teuchos::RCP<const row_matrix_type>& A) override;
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
  bool hasTransposeApply() const override;

  /// The range map of A.
  Teuchos::RCP<const map_type> getDomainMap() const override;
  /// The domain map of A.
  Teuchos::RCP<const map_type> getRangeMap() const override;

  /// M, for the caller's unscaled A. Where getStatistics().splitLines is not 0, it inverts only
  /// the regular part of A, and apply() adds a correction of that rank.
  Teuchos::RCP<const crs_matrix_type> getApproximateInverse() const;
  /// All zero before compute().
  const Ifpack2RSAI::Statistics& getStatistics() const;

  bool isInitialized() const override;
  bool isComputed() const override;
  int getNumInitialize() const override;
  int getNumCompute() const override;
  int getNumApply() const override;
  double getInitializeTime() const override;
  double getComputeTime() const override;
  double getApplyTime() const override;

  std::string description() const override;
  /// Prints on rank 0. Low: one line. Medium: the settings and statistics too. High: the counters
  /// and times too. Extreme: the entries of M too, which is collective.
  void describe(Teuchos::FancyOStream& out,
                Teuchos::EVerbosityLevel level = Teuchos::VERB_DEFAULT) const override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace Ifpack2

#endif
