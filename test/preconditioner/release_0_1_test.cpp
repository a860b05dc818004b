// What a program written against release 0.1 may use. Add to it; never take from it.

#include "Ifpack2RSAI_Factory.hpp"
#include "Ifpack2_SparseApproximateInverse.hpp"
#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

TEST(Release01, ClassesAndFunctionsStillWork) {
  using Row = Tpetra::RowMatrix<double>;
  using Base = Ifpack2::SparseApproximateInverse<Row>;
  static_assert(std::is_same_v<Base::crs_matrix_type, Crs> &&
                std::is_same_v<RowMatrixOf<Crs>, Row>);
  static_assert(std::is_base_of_v<Base, Ifpack2::SPAI<Row>> &&
                std::is_base_of_v<Base, Ifpack2::PSAI<Row>>);
  const RCP<const Crs> A = matrixOf(tridiagonal(9, -1, 4, -1), evenMap(9));
  ASSERT_THAT(methods, ::testing::ElementsAre(Method::rsai, Method::spai, Method::psai));
  for (const Method method : methods) {
    EXPECT_EQ(methodNamed(nameOf(method)), method);
    const RCP<Base> M = create(method, A);
    M->setParameters(validParameters(method));
    M->setParameters(paperParameters(method));
    M->compute();
    EXPECT_EQ(M->getApproximateInverse()->getGlobalNumEntries(), M->getStatistics().nnzM);
    EXPECT_NE(dynamic_cast<Base*>(create(nameOf(method), A).get()), nullptr);
    EXPECT_EQ(Base(method, A).getMatrix().get(), A.get());
  }
}

TEST(Release01, KeysAndTheirWordsAreStillTaken) {
  const std::map<std::string, std::vector<std::string>> keys = {
      {"epsilon", {"0.2"}},
      {"c", {"2"}},
      {"lmax", {"7"}},
      {"drop rule", {"adaptive", "fixed", "none"}},
      {"drop tolerance", {"0.01"}},
      {"max column entries", {"50"}},
      {"scaling", {"equilibrate", "none"}},
      {"dense lines", {"auto", "guard", "split", "keep"}},
      {"rescue", {"auto", "on", "off"}},
      {"initial pattern", {"identity", "matrix", "transpose", "previous"}},
      {"side", {"right", "left"}},
      {"kernel", {"fast", "reference"}}};
  const auto A = matrixOf(tridiagonal(9, -1, 4, -1), evenMap(9));
  for (const auto& [key, words] : keys) {
    for (const std::string& word : words)
      EXPECT_EQ(computed(A, {{key, word}})->getStatistics().n_c, 0) << key;
  }
}

TEST(Release01, StatisticsStillHaveTheirFields) {
  const Statistics s = computed(matrixOf(identity(4), evenMap(4)))->getStatistics();
  EXPECT_THAT((std::array{s.n, s.nnzA, s.nnzM, s.residualHistogram[0]}), ::testing::Each(4));
  EXPECT_THAT((std::array{s.n_c, s.loops, s.maxLoops, s.columnsAtLimit, s.qrFallbacks,
                          s.rescuedColumns, s.trialIterations, s.refinements, s.emptyRows.count,
                          s.emptyColumns.count, s.denseRows, s.denseColumns, s.splitLines,
                          s.importRounds, s.plansBuilt, s.bytesFetched.max, s.work.total}),
              ::testing::Each(0));
  EXPECT_THAT((std::array{s.longestColumn, s.scalingSweeps, s.bytesHeld.total}),
              ::testing::Each(::testing::Gt(0)));
  EXPECT_THAT((std::array{s.spar, s.imbalance, 1 + s.frobeniusResidual}), ::testing::Each(1.0));
  EXPECT_GT(s.seconds.read + s.seconds.scale + s.seconds.import + s.seconds.columns +
                s.seconds.assemble + s.seconds.trial,
            0);
  EXPECT_TRUE(s.worstColumns.empty() && s.emptyRows.first.empty() && !s.failedTrial);
}

}  // namespace Ifpack2RSAI::testing
