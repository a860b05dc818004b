#pragma once

// Small systems that every rank knows whole, and their Tpetra forms.

#include <gmock/gmock.h>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <map>
#include <random>

#include "Ifpack2RSAI_Factory.hpp"
#include "sparse/collective.hpp"
#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI::testing {

using Teuchos::RCP;
using Teuchos::rcp;
using Map = Tpetra::Map<>;
using GO = Map::global_ordinal_type;
using Crs = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;
using Rsai = Ifpack2::RSAI<Tpetra::RowMatrix<double>>;
using Mlrsai = Ifpack2::MLRSAI<Tpetra::RowMatrix<double>>;
using Preconditioner = PreconditionerBase<Tpetra::RowMatrix<double>>;

using Entries = std::map<std::pair<GO, GO>, double>;
using Options = std::vector<std::pair<std::string, std::string>>;

/// Whether the library runs its kernels for GPUs, on a real one or in its simulation.
inline bool onAGpu() {
  return !std::is_same_v<Kokkos::DefaultExecutionSpace, Kokkos::DefaultHostExecutionSpace> ||
         std::getenv("RSAI_SIMULATED_GPU") != nullptr;
}

inline RCP<const Comm> world() { return Tpetra::getDefaultComm(); }
inline RCP<const Comm> alone() { return rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF)); }

inline RCP<const Map> evenMap(GO n, const RCP<const Comm>& comm = world()) {
  return rcp(new Map(n, 0, comm));
}

inline RCP<const Map> mapOf(const std::vector<GO>& own, GO base = 0) {
  return rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                     Teuchos::ArrayView<const GO>(own), base, world()));
}

/// Deals the indices out to the ranks in a random order.
inline RCP<const Map> shuffledMap(GO n, unsigned seed, const std::function<GO(GO)>& rename = {},
                                  GO base = 0) {
  std::mt19937 random(seed);
  std::vector<GO> own;
  for (GO i = 0; i < n; ++i) {
    const bool isOwn = static_cast<int>(random() % world()->getSize()) == world()->getRank();
    if (isOwn) own.push_back(rename ? rename(i) : i);
  }
  std::shuffle(own.begin(), own.end(), random);
  return mapOf(own, base);
}

/// Badly scaled, and far enough from diagonal dominance that columns take several loops.
inline Entries randomEntries(GO n, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> value(-1, 1);
  Entries A;
  for (GO i = 0; i < n; ++i) {
    const double scale = std::exp(value(random));
    for (int t = 0; t < 3; ++t) A[{i, random() % n}] = scale * value(random);
    A[{i, i}] = scale * (1.5 + value(random));
  }
  return A;
}

inline Entries tridiagonal(GO n, double below, double diagonal, double above) {
  Entries A;
  for (GO i = 0; i < n; ++i) {
    A[{i, i}] = diagonal;
    if (i > 0) A[{i, i - 1}] = below;
    if (i + 1 < n) A[{i, i + 1}] = above;
  }
  return A;
}

/// Five points on a square: diffusion where the diagonal is 4, plus upwind transport along the
/// rows.
inline Entries grid(GO side, double diagonal, double wind = 0) {
  Entries A;
  for (GO i = 0; i < side * side; ++i) {
    A[{i, i}] = diagonal + wind;
    if (i % side > 0) {
      A[{i, i - 1}] = -1 - wind;
      A[{i - 1, i}] = -1;
    }
    if (i >= side) A[{i, i - side}] = A[{i - side, i}] = -1;
  }
  return A;
}

/// Adds an edge to a graph Laplacian.
inline void join(Entries& A, GO i, GO j, double weight) {
  A[{i, j}] -= weight;
  A[{j, i}] -= weight;
  A[{i, i}] += weight;
  A[{j, j}] += weight;
}

/// It has many eigenvalues on either side of zero.
inline Entries helmholtz(GO side) { return grid(side, 2.7); }

/// A band with two full rows and two full columns.
inline Entries arrow(GO n) {
  Entries A = tridiagonal(n, -1, 3, -1.5);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> value(0.1, 0.3);
  for (GO i = 0; i < n; ++i) {
    for (const GO line : {n / 3, n - 1}) {
      A[{line, i}] += value(random);
      A[{i, line}] -= value(random);
    }
  }
  return A;
}

inline Entries transposeOf(const Entries& A) {
  Entries transpose;
  for (const auto& [at, value] : A) transpose[{at.second, at.first}] = value;
  return transpose;
}

inline RCP<Crs> unfilledMatrixOf(const Entries& entries, const RCP<const Map>& rows) {
  // With room to spare, fillComplete() of 13.2 throws in Tpetra's debug mode.
  std::vector<std::size_t> lengths(compat::localSize(*rows));
  for (const auto& [at, value] : entries) {
    if (rows->isNodeGlobalElement(at.first)) ++lengths[rows->getLocalElement(at.first)];
  }
  auto A = rcp(new Crs(rows, Teuchos::ArrayView<const std::size_t>(lengths)));
  for (const auto& [at, value] : entries) {
    if (rows->isNodeGlobalElement(at.first)) A->insertGlobalValues(at.first, 1, &value, &at.second);
  }
  return A;
}

inline RCP<Crs> matrixOf(const Entries& entries, const RCP<const Map>& rows) {
  RCP<Crs> A = unfilledMatrixOf(entries, rows);
  A->fillComplete();
  return A;
}

struct Entry {
  GO row, column;
  double value;
};

inline Entries gathered(const Comm& comm, const std::vector<Entry>& own) {
  Entries all;
  for (const Entry& entry : gatherAll(comm, own)) all[{entry.row, entry.column}] += entry.value;
  return all;
}

inline Entries entriesOf(const Crs& A) {
  std::vector<Entry> own;
  const auto local = A.getLocalMatrixHost();
  for (int i = 0; i < local.numRows(); ++i) {
    const auto row = local.rowConst(i);
    for (int t = 0; t < row.length; ++t) {
      own.push_back({A.getRowMap()->getGlobalElement(i),
                     A.getColMap()->getGlobalElement(row.colidx(t)), row.value(t)});
    }
  }
  return gathered(*A.getComm(), own);
}

inline Entries entriesOf(const Vectors& X) {
  std::vector<Entry> own;
  for (std::size_t column = 0; column < X.getNumVectors(); ++column) {
    const auto values = X.getData(column);
    for (int i = 0; i < values.size(); ++i) {
      own.push_back({X.getMap()->getGlobalElement(i), static_cast<GO>(column), values[i]});
    }
  }
  return gathered(*X.getMap()->getComm(), own);
}

/// M, or FRSAI's G.
inline RCP<const Crs> storedMatrixOf(const Preconditioner& M) {
  const auto* const factored = dynamic_cast<const Ifpack2::FRSAI<Tpetra::RowMatrix<double>>*>(&M);
  return factored != nullptr ? factored->getFactor()
                             : dynamic_cast<const ApproximateInverse<Tpetra::RowMatrix<double>>&>(M)
                                   .getApproximateInverse();
}

inline Entries entriesOf(const Preconditioner& M) { return entriesOf(*storedMatrixOf(M)); }

/// alpha A B + beta C.
inline Entries product(const Entries& A, const Entries& B, double alpha = 1, double beta = 0,
                       Entries C = {}) {
  for (auto& entry : C) entry.second *= beta;
  for (const auto& [at, a] : A) {
    auto b = B.lower_bound({at.second, std::numeric_limits<GO>::min()});
    for (; b != B.end() && b->first.first == at.second; ++b) {
      C[{at.first, b->first.second}] += alpha * a * b->second;
    }
  }
  return C;
}

/// The Frobenius norm of A - B.
inline double distance(Entries A, const Entries& B) {
  for (const auto& [at, value] : B) A[at] -= value;
  double squares = 0;
  for (const auto& entry : A) squares += entry.second * entry.second;
  return std::sqrt(squares);
}

inline Entries identity(GO n) { return tridiagonal(n, 0, 1, 0); }

inline Vectors randomVectors(const RCP<const Map>& map, std::size_t count) {
  Vectors X(map, count);
  X.randomize();
  return X;
}

/// The options are keys without their prefix.
inline Teuchos::ParameterList listOf(const Options& options, const std::string& method = "RSAI") {
  Teuchos::ParameterList list;
  for (const auto& [key, value] : options) list.set((method + ": ").append(key), value);
  return list;
}

inline RCP<Preconditioner> created(const std::string& method,
                                   const RCP<const Tpetra::RowMatrix<double>>& A) {
  return Teuchos::rcp_dynamic_cast<Preconditioner>(createIfOurs(method, A));
}

inline RCP<Preconditioner> computed(const RCP<const Tpetra::RowMatrix<double>>& A,
                                    const Options& options = {},
                                    const std::string& method = "RSAI") {
  auto M = created(method, A);
  M->setParameters(listOf(options, method));
  M->initialize();
  M->compute();
  return M;
}

/// The keys have their prefixes.
inline RCP<Mlrsai> multilevel(const RCP<const Tpetra::RowMatrix<double>>& A,
                              const Options& options = {}) {
  Teuchos::ParameterList list;
  for (const auto& [key, value] : options) list.set(key, value);
  auto M = rcp(new Mlrsai(A));
  M->setParameters(list);
  M->compute();
  return M;
}

/// The iterations of a minimal residual method (GCR) on A M, to 1e-8 for a b in the range of A; 200
/// if it needs more.
inline int iterationsWith(const Tpetra::Operator<double>& M, const Crs& A) {
  const auto dot = [](const Vectors& x, const Vectors& y) {
    return x.getVector(0)->dot(*y.getVector(0));
  };
  Vectors z(A.getDomainMap(), 1), r(A.getRangeMap(), 1);
  for (std::size_t l = 0; l < z.getLocalLength(); ++l) {
    const auto i = static_cast<double>(A.getDomainMap()->getGlobalElement(static_cast<int>(l)));
    z.replaceLocalValue(static_cast<int>(l), 0, 1 + std::sin(i * i));
  }
  A.apply(z, r);
  const double goal = 1e-16 * dot(r, r);
  std::vector<Vectors> basis;
  while (basis.size() < 200 && !(dot(r, r) <= goal)) {
    Vectors w(A.getRangeMap(), 1);
    M.apply(r, z);
    A.apply(z, w);
    for (const Vectors& v : basis) w.update(-dot(v, w), v, 1);
    w.scale(1 / std::sqrt(dot(w, w)));
    r.update(-dot(w, r), w, 1);
    basis.push_back(w);
  }
  return static_cast<int>(basis.size());
}

/// |y . M x - x . M^T y|, over the size of either.
inline double transposeGap(const Preconditioner& M) {
  const Vectors both = randomVectors(M.getDomainMap(), 2);
  const auto x = both.getVector(0), y = both.getVector(1);
  Tpetra::Vector<double> Mx(M.getRangeMap()), Mty(M.getRangeMap());
  M.apply(*x, Mx);
  M.apply(*y, Mty, Teuchos::TRANS);
  return std::abs(y->dot(Mx) - x->dot(Mty)) / (y->norm2() * Mx.norm2());
}

/// Two solves that both reach their cap do not count as alike.
inline void expectToSolveAsANewOneDoes(const Preconditioner& M, const RCP<const Crs>& A) {
  const int fresh = iterationsWith(*multilevel(A), *A);
  EXPECT_LT(fresh, 60);
  EXPECT_LE(iterationsWith(M, *A), fresh + 2);
}

/// M from one rank that has all of A.
inline Entries serialInverse(const Entries& A, GO n, const Options& options = {},
                             const std::string& method = "RSAI") {
  return entriesOf(*computed(matrixOf(A, evenMap(n, alone())), options, method));
}

template <class... Parts>
auto throwsWith(const Parts&... parts) {
  return ::testing::ThrowsMessage<std::exception>(::testing::AllOf(::testing::HasSubstr(parts)...));
}

}  // namespace Ifpack2RSAI::testing
