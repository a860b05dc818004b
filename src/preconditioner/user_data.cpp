#include "preconditioner/user_data.hpp"

#include <array>

namespace Ifpack2RSAI {
namespace {

struct VectorKey {
  const char* name;
  Teuchos::any UserData::*vector;
  const char* documentation;
};

constexpr std::array<VectorKey, 4> keys = {
    {{"Coordinates", &UserData::coordinates,
      "An RCP to a real Tpetra::MultiVector: a row for each node, a column for each dimension."},
     {"Nullspace", &UserData::nullSpace,
      "An RCP to a Tpetra::MultiVector: a row for each unknown, a column for each near-null "
      "vector."},
     {"BlockNumber", &UserData::blockNumbers,
      "An RCP to a Tpetra::Vector of local ordinals: for each unknown, which quantity it is."},
     {"D0", &UserData::gradient,
      "An RCP to a Tpetra::CrsMatrix, the discrete gradient of edge elements: a row for each "
      "unknown, a column for each node."}}};

// A list may be shared with other packages, which keep things of their own under such names.
void take(const Teuchos::ParameterList& list, const char* name, Teuchos::any& vector) {
  const Teuchos::ParameterEntry* const entry = list.getEntryPtr(name);
  if (entry == nullptr || entry->isDefault()) return;
  if (entry->getAny(false).typeName().find("Tpetra::") != std::string::npos)
    vector = entry->getAny();
}

}  // namespace

UserData withVectorsOf(const Teuchos::ParameterList& list, UserData data) {
  take(list, "partitioner: coordinates", data.coordinates);
  for (const VectorKey& key : keys) {
    take(list, key.name, data.*key.vector);
    const auto* const entry =
        list.isSublist(userDataName) ? list.sublist(userDataName).getEntryPtr(key.name) : nullptr;
    if (entry != nullptr) data.*key.vector = entry->getAny();
  }
  return data;
}

std::vector<std::pair<std::string, std::string>> vectorKeys() {
  std::vector<std::pair<std::string, std::string>> all;
  all.reserve(keys.size());
  for (const VectorKey& key : keys) all.emplace_back(key.name, key.documentation);
  return all;
}

}  // namespace Ifpack2RSAI
