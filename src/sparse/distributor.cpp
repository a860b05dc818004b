#include "sparse/distributor.hpp"

#include <Kokkos_Core.hpp>
#include <Tpetra_Distributor.hpp>

#include "sparse/collective.hpp"

namespace Ifpack2RSAI {
namespace {

using Out = Kokkos::View<const char*, Kokkos::HostSpace>;
using In = Kokkos::View<char*, Kokkos::HostSpace>;

}  // namespace

Distributor::Distributor(const Comm& comm, const std::vector<int>& ranks)
    : departures_(ranks.size()) {
  if (comm.getSize() == 1) return;
  tpetra_ = std::make_shared<Tpetra::Distributor>(Teuchos::rcpFromRef(comm));
  arrivals_ = tpetra_->createFromSends(Teuchos::ArrayView<const int>(ranks));
}

void Distributor::post(const void* from, void* to, std::size_t bytesOfItem, bool isReverse) const {
  const Out out(static_cast<const char*>(from),
                (isReverse ? arrivals_ : departures_) * bytesOfItem);
  const In in(static_cast<char*>(to), (isReverse ? departures_ : arrivals_) * bytesOfItem);
  if (isReverse) return tpetra_->doReversePostsAndWaits(out, bytesOfItem, in);
  tpetra_->doPostsAndWaits(out, bytesOfItem, in);
}

void Distributor::post(const void* from, Lengths leaving, void* to, Lengths coming,
                       std::size_t bytesOfValue, bool isReverse) const {
  const auto inBytes = [&](Lengths& lengths) {
    std::size_t all = 0;
    for (std::size_t& length : lengths) all += length *= bytesOfValue;
    return all;
  };
  const Out out(static_cast<const char*>(from), inBytes(leaving));
  const In in(static_cast<char*>(to), inBytes(coming));
  const Teuchos::ArrayView<const std::size_t> ofOut(leaving), ofIn(coming);
  if (isReverse) return tpetra_->doReversePostsAndWaits(out, ofOut, in, ofIn);
  tpetra_->doPostsAndWaits(out, ofOut, in, ofIn);
}

}  // namespace Ifpack2RSAI
