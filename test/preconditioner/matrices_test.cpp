#include <Tpetra_BlockCrsMatrix.hpp>

#include "support/either_form.hpp"

namespace Ifpack2RSAI::testing {

struct Matrices : EitherForm {
  static constexpr GO n = 30;
  Entries entries = randomEntries(n, 5);

  // ||AM - I||_F for a tight epsilon.
  static double residualOfTightInverse(const Entries& A, GO size) {
    const auto M = computed(matrixOf(A, evenMap(size)), {{"epsilon", "1e-9"}, {"lmax", "50"}});
    return distance(product(A, entriesOf(*M)), identity(size));
  }

  static Entries renamed(const Entries& A, const std::function<GO(GO)>& rename) {
    Entries result;
    for (const auto& [at, value] : A) result[{rename(at.first), rename(at.second)}] = value;
    return result;
  }
};
INSTANTIATE_TEST_SUITE_P(Methods, Matrices, ::testing::Values("RSAI", "FRSAI"));

struct RsaiMatrices : Matrices {};
INSTANTIATE_TEST_SUITE_P(Methods, RsaiMatrices, ::testing::Values("RSAI"));

TEST_P(RsaiMatrices, MayHaveFewerRowsThanThereAreRanks) {
  EXPECT_EQ(entriesOf(*computed(matrixOf({}, evenMap(0)))), Entries());
  EXPECT_LT(residualOfTightInverse({{{0, 0}, 4}}, 1), 1e-14);
  EXPECT_LT(residualOfTightInverse(tridiagonal(2, 1, 3, 2), 2), 1e-14);
}

TEST_P(Matrices, MayLeaveRanksWithoutRows) {
  const bool isLast = world()->getRank() == world()->getSize() - 1;
  const RCP<const Map> map = rcp(new Map(n, isLast ? n : 0, 0, world()));
  EXPECT_EQ(entriesOf(*computed(matrixOf(entries, map))), serialInverse(entries, n));
}

TEST_P(Matrices, MayHaveIndicesThatStartAtOneHaveGapsOrExceed32Bits) {
  const std::function<GO(GO)> namings[] = {[](GO i) { return i + 1; },
                                           [](GO i) { return 7 * i + 3; },
                                           [](GO i) { return 5000000000 + 2 * i; }};
  for (const auto& rename : namings) {
    const auto A = matrixOf(renamed(entries, rename), shuffledMap(n, 1, rename, rename(0)));
    EXPECT_EQ(entriesOf(*computed(A)), renamed(serialInverse(entries, n), rename));
  }
}

TEST_P(RsaiMatrices, MayHaveRowDomainAndRangeMapsThatDiffer) {
  const auto domain = shuffledMap(n, 2), range = shuffledMap(n, 3);
  const auto A = unfilledMatrixOf(entries, shuffledMap(n, 4));
  A->fillComplete(domain, range);
  for (const char* name : {"RSAI", "SPAI", "PSAI"}) {
    for (const char* side : {"right", "left"}) {
      const auto M = testing::computed(A, {{"side", side}}, name);
      const Vectors X = randomVectors(range, 1);
      Vectors Y(domain, 1);
      M->apply(X, Y);
      const Entries expected = testing::serialInverse(entries, n, {{"side", side}}, name);
      EXPECT_EQ(entriesOf(*M), expected);
      EXPECT_LT(distance(entriesOf(Y), product(expected, entriesOf(X))), 1e-10);
    }
  }
}

TEST_P(Matrices, MayStoreZeros) {
  Entries padded = entries;
  for (GO i = 0; i < n; ++i) padded.emplace(std::pair(i, (i + 11) % n), 0.0);
  const auto M = computed(matrixOf(padded, evenMap(n)));
  EXPECT_EQ(entriesOf(*M), serialInverse(entries, n));
  EXPECT_EQ(M->getStatistics().nnzA, entries.size());
}

TEST_P(Matrices, MayHaveUnsortedRows) {
  const auto sorted = matrixOf(entries, evenMap(n));
  const Crs::local_matrix_device_type local("reversed", sorted->getLocalMatrixDevice());
  const auto starts = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), local.graph.row_map);
  const auto reverseRows = [&](const auto& view) {
    const auto host = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
    for (int i = 0; i < local.numRows(); ++i)
      std::reverse(host.data() + starts(i), host.data() + starts(i + 1));
    Kokkos::deep_copy(view, host);
  };
  reverseRows(local.graph.entries);
  reverseRows(local.values);
  const auto unsorted = Teuchos::parameterList();
  unsorted->set("sorted", false);
  const auto A = rcp(new Crs(sorted->getRowMap(), sorted->getColMap(), local, unsorted));
  EXPECT_EQ(entriesOf(*computed(A)), serialInverse(entries, n));
}

TEST_P(RsaiMatrices, MayBeBlockMatrices) {
  const GO blocks = n / 2;
  const auto mesh = matrixOf(tridiagonal(blocks, 1, 1, 1), evenMap(blocks));
  const auto A = rcp(new Tpetra::BlockCrsMatrix<double>(*mesh->getCrsGraph(), 2));
  for (const auto& [at, one] : entriesOf(*mesh)) {
    const int row = mesh->getRowMap()->getLocalElement(at.first);
    const int column = mesh->getColMap()->getLocalElement(at.second);
    const double block[] = {at.first == at.second ? 4 : one, 0.5, -1.5, one + 0.1 * column};
    if (row >= 0) A->replaceLocalValues(row, &column, block, 1);
  }
  // Its own product says what the entries are.
  Vectors unit(A->getDomainMap(), n), dense(A->getRangeMap(), n);
  for (GO i = 0; i < n; ++i) {
    if (unit.getMap()->isNodeGlobalElement(i)) unit.replaceGlobalValue(i, i, 1);
  }
  A->apply(unit, dense);
  EXPECT_EQ(entriesOf(*computed(A)), serialInverse(entriesOf(dense), n));
}

TEST_P(RsaiMatrices, MayBePermutations) {
  Entries permutation;
  for (GO i = 0; i < n; ++i) permutation[{i, (7 * i + 1) % n}] = 1;
  EXPECT_EQ(entriesOf(*computed(matrixOf(permutation, evenMap(n)))), transposeOf(permutation));
}

TEST_P(RsaiMatrices, MayBeSaddlePoints) {
  Entries A = tridiagonal(20, -1, 3, -1);
  for (GO i = 0; i < 10; ++i) {
    A[{20 + i, 2 * i}] = A[{2 * i, 20 + i}] = 1;
    A[{20 + i, 2 * i + 1}] = A[{2 * i + 1, 20 + i}] = -1;
  }
  EXPECT_LT(residualOfTightInverse(A, 30), 1e-7);
}

TEST_P(RsaiMatrices, WithEmptyLinesGiveAFiniteMAndAreDiagnosed) {
  Entries A = tridiagonal(n, -1, 9, -1);
  for (GO i = 0; i < n; ++i) A[{4, i}] = A[{i, 21}] = 0;
  const auto M = computed(matrixOf(A, evenMap(n)));
  const Statistics& statistics = M->getStatistics();
  EXPECT_TRUE(std::isfinite(distance(entriesOf(*M), {})));
  EXPECT_THAT(statistics.emptyRows.first, ::testing::ElementsAre(4));
  EXPECT_THAT(statistics.emptyColumns.first, ::testing::ElementsAre(21));
  EXPECT_GE(statistics.n_c, 1);
  EXPECT_EQ(statistics.worstColumns.at(0).index, 4);
}

TEST_P(RsaiMatrices, ThatAreSingularGiveAFiniteMAndMissEpsilon) {
  for (const double value : {1.0, 0.0}) {
    const auto M = computed(matrixOf(tridiagonal(2, value, value, value), evenMap(2)));
    EXPECT_LT(distance(entriesOf(*M), {}), 10);
    EXPECT_EQ(M->getStatistics().n_c, 2);
  }
}

TEST_P(RsaiMatrices, MayHaveEntriesNearTheLimitsOfDouble) {
  for (const char* scaling : {"equilibrate", "none"}) {
    for (const int exponent : {-996, 996}) {
      Entries A = entries;
      for (auto& entry : A) entry.second = std::ldexp(entry.second, exponent);
      const auto M = computed(matrixOf(A, evenMap(n)), {{"scaling", scaling}});
      const double plain = distance(
          product(entries, serialInverse(entries, n, {{"scaling", scaling}})), identity(n));
      EXPECT_NEAR(distance(product(A, entriesOf(*M)), identity(n)), plain, 0.1 * plain);
    }
  }
}

TEST_P(Matrices, WithNaNOrInfOnOneRankAreRefusedOnAll) {
  entries[{n - 1, 3}] = NAN;
  EXPECT_THAT([&] { computed(matrixOf(entries, evenMap(n))); },
              throwsWith("NaN", "row 29", "column 3"));
  entries[{n - 1, 3}] = -HUGE_VAL;
  EXPECT_THAT([&] { computed(matrixOf(entries, evenMap(n))); },
              throwsWith("Inf", "row 29", "column 3"));
}

TEST_P(Matrices, ThatAreNotSquareOrNotFillCompleteAreRefused) {
  const auto A = unfilledMatrixOf(entries, evenMap(n));
  EXPECT_THAT([&] { computed(A); }, throwsWith("not fill-complete"));
  A->fillComplete(evenMap(n + 2), evenMap(n));
  EXPECT_THAT([&] { computed(A); }, throwsWith("not square", "30 rows", "32 columns"));
}

TEST_P(Matrices, OnALocallyReplicatedMapAreRefused) {
  if (world()->getSize() == 1) GTEST_SKIP() << "one rank replicates nothing";
  const auto A = matrixOf(entries, rcp(new Map(n, 0, world(), Tpetra::LocallyReplicated)));
  EXPECT_THAT([&] { computed(A); }, throwsWith("replicated", "one-to-one"));
}

}  // namespace Ifpack2RSAI::testing
