#pragma once

// The names under which the JSON report and the Python package show the statistics. Each
// forEachField() calls field(name, value) for the members of one struct.

#include <type_traits>

#include "Ifpack2RSAI_Statistics.hpp"

namespace Ifpack2RSAI {

/// Whether a value is a list, as against a number, a text or one of the structs below.
template <class T, class = void>
inline constexpr bool isListOfValues = false;
template <class T>
inline constexpr bool isListOfValues<T, std::void_t<typename T::value_type>> =
    !std::is_same_v<T, std::string>;

template <class T>
inline constexpr bool isPlainValue = std::is_arithmetic_v<T> || std::is_same_v<T, std::string>;

template <class Field>
void forEachField(const Statistics::Column& s, const Field& field) {
  field("index", s.index);
  field("residual", s.residual);
}

template <class Field>
void forEachField(const Statistics::EmptyLines& s, const Field& field) {
  field("count", s.count);
  field("first", s.first);
}

template <class Field>
void forEachField(const Statistics::PerRank& s, const Field& field) {
  field("max", s.max);
  field("total", s.total);
}

template <class Field>
void forEachField(const Statistics::Cycle& s, const Field& field) {
  field("work", s.work);
  field("messages", s.messages);
  field("values", s.values);
}

template <class Field>
void forEachField(const Statistics::Budget& s, const Field& field) {
  field("allowed", s.allowed);
  field("spent", s.spent);
}

template <class Field>
void forEachField(const Statistics::Level& s, const Field& field) {
  field("rows", s.rows);
  field("nnz_a", s.nnzA);
  field("nnz_m", s.nnzM);
  field("nnz_p", s.nnzP);
  field("nnz_r", s.nnzR);
  field("ranks", s.ranks);
  field("is_direct", s.isDirect);
  field("entries_read", s.entriesRead);
}

template <class Field>
void forEachField(const Statistics::UsedSettings& s, const Field& field) {
  field("epsilon", s.epsilon);
  field("c", s.c);
  field("lmax", s.lmax);
}

template <class Field>
void forEachField(const Statistics::Structure& s, const Field& field) {
  field("method", s.method);
  field("symmetric", s.symmetric);
  field("block_size", s.blockSize);
  field("near_null_vectors", s.nearNullVectors);
  field("constraint_rows", s.constraintRows);
  field("given", s.given);
  field("found", s.found);
  field("unused", s.unused);
}

template <class Field>
void forEachField(const Statistics::Seconds& s, const Field& field) {
  field("read", s.read);
  field("scale", s.scale);
  field("import", s.import);
  field("columns", s.columns);
  field("assemble", s.assemble);
  field("trial", s.trial);
  field("coarsen", s.coarsen);
}

template <class Field>
void forEachField(const Statistics& s, const Field& field) {
  field("n", s.n);
  field("nnz_a", s.nnzA);
  field("nnz_m", s.nnzM);
  field("spar", s.spar);
  field("n_c", s.n_c);
  field("frobenius_residual", s.frobeniusResidual);
  field("loops", s.loops);
  field("max_loops", s.maxLoops);
  field("longest_column", s.longestColumn);
  field("columns_at_limit", s.columnsAtLimit);
  field("qr_fallbacks", s.qrFallbacks);
  field("host_columns", s.hostColumns);
  field("rescued_columns", s.rescuedColumns);
  field("trial_iterations", s.trialIterations);
  field("refinements", s.refinements);
  field("failed_trial", s.failedTrial);
  field("worst_columns", s.worstColumns);
  field("residual_histogram", s.residualHistogram);
  field("empty_rows", s.emptyRows);
  field("empty_columns", s.emptyColumns);
  field("scaling_sweeps", s.scalingSweeps);
  field("dense_rows", s.denseRows);
  field("dense_columns", s.denseColumns);
  field("split_lines", s.splitLines);
  field("import_rounds", s.importRounds);
  field("plans_built", s.plansBuilt);
  field("bytes_fetched", s.bytesFetched);
  field("bytes_held", s.bytesHeld);
  field("work", s.work);
  field("imbalance", s.imbalance);
  field("seconds", s.seconds);
  field("product_work", s.productWork);
  field("set_up_work", s.setUpWork);
  field("cycle", s.cycle);
  field("budget", s.budget);
  field("used", s.used);
  field("structure", s.structure);
  field("levels", s.levels);
  field("fallbacks", s.fallbacks);
  field("suspect_keys", s.suspectKeys);
}

}  // namespace Ifpack2RSAI
