#pragma once

#include "multilevel/aggregates.hpp"
#include "multilevel/smooth_vectors.hpp"

namespace Ifpack2RSAI {

/// The graph to aggregate, from diag(left) A diag(right). Collective.
template <class Scalar>
Couplings couplingsOf(const Nodes<Scalar>& nodes, const SmoothVectors& smooth) {
  const auto role = allocate<Role>("roles", nodes.numbering.size());
  const Index denseLength = nodes.survey.lengths().dense;
  forEach("findRoles", nodes.count(), [&](Index i) {
    const Line<Scalar> row = nodes.A.rows.lines[i];
    const double own = magnitude(nodes.diagonal(i)) * smooth.right(i);
    double all = 0;
    for (Index t = 0; t < row.length; ++t)
      all += magnitude(row.value[t]) * smooth.right(row.index[t]);
    // M alone deals with a row that its diagonal dominates so far.
    role(i) = own > 0 && all > 1.2 * own ? Role::member : Role::none;
    if (nodes.isDense(i, denseLength)) role(i) = Role::alone;
  });
  nodes.halo.update(role);

  const auto pull = [&](Index i, Index j, const Scalar& a) {
    return std::max(0.0, -realPart(turn(nodes.diagonal(i)) * a) * smooth.right(j) * smooth.left(i));
  };
  const Lines<double> edges = writtenLines<double>(
      "couplings", nodes.count(),
      [&](Index i) { return nodes.A.rows.lines[i].length + nodes.A.columns.lines[i].length; },
      [&](Index i, const auto& add) {
        if (role(i) != Role::member) return;
        add(i, -2 * (magnitude(nodes.diagonal(i)) * smooth.right(i) * smooth.left(i)));
        nodes.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
          const double both = pull(i, j, out) + pull(j, i, in);
          if (both > 0 && role(j) == Role::member) add(j, both);
        });
      });
  return {{edges, nodes.numbering}, role};
}

}  // namespace Ifpack2RSAI
