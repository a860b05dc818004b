// A block preconditioner with an explicit Schur complement S = C - B M Bt. M is RSAI's inverse of
// the velocity block F, or the inverse of its diagonal as in SIMPLE. Try schur.xml.

#include <Ifpack2RSAI_Factory.hpp>
#include <Teuchos_Time.hpp>
#include <TpetraExt_MatrixMatrix.hpp>

#include "oseen.hpp"

namespace {

using example::Matrix;
using example::Operator;
using example::Oseen;
using example::Vectors;
using Teuchos::RCP;

RCP<const Matrix> sparseInverse(const RCP<const Matrix>& F, const Teuchos::ParameterList& list) {
  const auto rsai = Ifpack2RSAI::create(Ifpack2RSAI::Method::rsai, F);
  rsai->setParameters(list);
  rsai->compute();
  return rsai->getApproximateInverse();
}

RCP<const Matrix> diagonalInverse(const Matrix& F) {
  const auto map = F.getRowMap();
  Tpetra::Vector<double> diagonal(map);
  F.getLocalDiagCopy(diagonal);
  const auto values = diagonal.getData();
  const auto M = Teuchos::rcp(new Matrix(map, map, 1));
  for (auto row = map->getMinLocalIndex(); row <= map->getMaxLocalIndex(); ++row) {
    const double value = 1 / values[row];
    M->insertLocalValues(row, 1, &value, &row);
  }
  M->fillComplete();
  return M;
}

RCP<const Matrix> product(const Matrix& left, const Matrix& right) {
  const auto result = Teuchos::rcp(new Matrix(left.getRowMap(), 0));
  Tpetra::MatrixMatrix::Multiply(left, false, right, false, *result);
  return result;
}

RCP<const Operator> cycleFor(const RCP<const Matrix>& block, const Teuchos::ParameterList& list) {
  const auto cycle = Ifpack2RSAI::create("MLRSAI", block);
  cycle->setParameters(list);
  cycle->compute();
  return cycle;
}

/// SIMPLE's steps for any M: predict the velocity, find the pressure, and correct the velocity.
class BlockPreconditioner : public Operator {
 public:
  BlockPreconditioner(const Oseen& system, const Matrix& M, const Teuchos::ParameterList& list)
      : system_(system) {
    MBt_ = product(M, *system.Bt);
    S_ = Tpetra::MatrixMatrix::add(1.0, false, *system.C, -1.0, false, *product(*system.B, *MBt_));
    cycleF_ = cycleFor(system.F, list);
    cycleS_ = cycleFor(S_, list);
  }

  const Matrix& schurComplement() const { return *S_; }

  void apply(const Vectors& X, Vectors& Y, Teuchos::ETransp mode, double alpha,
             double beta) const override {
    if (mode != Teuchos::NO_TRANS) throw std::invalid_argument("there is no transposed apply()");
    Vectors given(X, Teuchos::Copy);
    Vectors result(X.getMap(), X.getNumVectors());
    const auto f = system_.velocityOf(given);
    const auto g = system_.pressureOf(given);
    const auto u = system_.velocityOf(result);
    const auto p = system_.pressureOf(result);

    cycleF_->apply(*f, *u);
    system_.B->apply(*u, *g, Teuchos::NO_TRANS, -1, 1);
    cycleS_->apply(*g, *p);
    MBt_->apply(*p, *u, Teuchos::NO_TRANS, -1, 1);
    Y.update(alpha, result, beta);
  }

  RCP<const Oseen::Map> getDomainMap() const override { return system_.A->getRangeMap(); }
  RCP<const Oseen::Map> getRangeMap() const override { return system_.A->getDomainMap(); }

 private:
  const Oseen& system_;
  RCP<const Matrix> MBt_, S_;
  RCP<const Operator> cycleF_, cycleS_;
};

bool solve(const Oseen& system, const std::string& label, const Teuchos::ParameterList& inverse,
           Teuchos::ParameterList& list) {
  const double start = Teuchos::Time::wallTime();
  const auto M = inverse.get<std::string>("Type") == "Diagonal" ? diagonalInverse(*system.F)
                                                                : sparseInverse(system.F, inverse);
  const auto P = Teuchos::rcp(new BlockPreconditioner(system, *M, list.sublist("MLRSAI")));
  const double ready = Teuchos::Time::wallTime();
  const bool converged = example::solveWithBelos(label, system.A, P, system.rightHandSide(), list);
  example::print("  S has ", P->schurComplement().getGlobalNumEntries(), " entries. Set-up ",
                 ready - start, " s, solve ", Teuchos::Time::wallTime() - ready, " s");
  return converged;
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, [](Teuchos::ParameterList& list) {
    bool converged = true;
    const Teuchos::ParameterList& inverses = list.sublist("Inverses");
    for (const int n : list.get<Teuchos::Array<int>>("Grid Sizes")) {
      const Oseen system(n);
      for (auto item = inverses.begin(); item != inverses.end(); ++item) {
        const std::string& name = inverses.name(item);
        converged &= solve(system, std::to_string(n) + ", " + name, inverses.sublist(name), list);
      }
    }
    return converged;
  });
}
