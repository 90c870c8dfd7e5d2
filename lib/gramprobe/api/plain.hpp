/// From the library's own types to the plain ones of the installed headers.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/analysis/ll/table.hpp"
#include "gramprobe/findings/review.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/gramprobe.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe::api {

[[nodiscard]] std::string text_of(const Diagnostics& diagnostics);
[[nodiscard]] std::string text_of(Review review);

/// Every `InputError` stops here, since its header is not installed.
template <class Work>
auto with_public_errors(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw ProbeError(text_of(error.diagnostics()));
  }
}

[[nodiscard]] ProbeAnswer answer(bool is_yes, bool is_no, std::string explanation);

[[nodiscard]] ProbePlace plain(const Span& span);
[[nodiscard]] std::vector<ProbeFinding> plain(const Diagnostics& diagnostics);
[[nodiscard]] std::vector<std::string> plain(const Assumptions& assumptions);
[[nodiscard]] ProbeCell plain(const Grammar& grammar, const Cell& cell);

/// With its text, if it has one.
[[nodiscard]] ProbeSentence plain_sentence(const Language& language, Tokens tokens);

/// `input` has the derivation's tokens. If it is null, the nodes have no places.
[[nodiscard]] ProbeTree plain_tree(const Grammar& grammar, DerivationView derivation, Constructs constructs,
                                   const Input* input);

}  // namespace gramprobe::api
