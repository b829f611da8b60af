#pragma once

// Records with certificates, and what mfd-check says of them.

#include "check/certificate.hpp"
#include "mfd/core/base/text.hpp"
#include "mfd/exact/certify/certificate.hpp"
#include "mfd/text/stream/record_writer.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {

/// The lines of its stream, without the header.
inline check::Words lines_of_stream(const Record& record) {
  std::string text;
  append_stream(text, record);
  check::Words lines;
  std::string_view rest = text;
  for (take_line(rest); !rest.empty();) lines.emplace_back(take_line(rest));
  return lines;
}

inline std::string verdict_on(const check::Words& lines) try {
  check::judge(lines);
  return "certified";
} catch (const check::CannotJudge&) {
  return "uncertified";
} catch (const check::Wrong&) {
  return "wrong";
}

/// Gives the record a certificate for as many paths as it has, if the prover finds one.
inline void try_to_certify(Record& record) try {
  Budget budget;
  record.annotations.certificate =
      record.own(certificate_of(record.instance, record.answer.paths.value(), budget));
} catch (const Abandoned&) {
  record.annotations.certificate = {};
}

/// False if it is infeasible.
inline bool solve_and_certify(Record& record) {
  Budget budget;
  solve(record.instance, {Engine::search, {}, {}}, record.answer, budget);
  if (record.answer.closed()) try_to_certify(record);
  return record.answer.closed();
}

/// Splits a path in two, and raises the bound to match. False if none is heavy enough.
inline bool claim_one_path_more(Record& record) {
  Decomposition& paths = record.answer.paths.value();
  const auto heavy =
      std::ranges::find_if(paths, [](const WeightedPath& path) { return path.weight > 1; });
  if (heavy == paths.end()) return false;
  --heavy->weight;
  paths.push_back({1, heavy->route});
  record.answer.lower = paths.size();
  return true;
}

}  // namespace mfd::test
