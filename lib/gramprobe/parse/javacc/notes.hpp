/// What `parse` says where JavaCC's parser and the rules part, or code that is not followed has a say.
#pragma once

#include "gramprobe/parse/input_parser.hpp"
#include "gramprobe/parse/javacc/javacc_parser.hpp"

namespace gramprobe {

/// For input that the parser can accept: a note on the code that this rests on, if it does.
[[nodiscard]] Diagnostics javacc_doubts(const DescentResult& run);

/// The rejection of an input that the rules derive.
[[nodiscard]] Diagnostic javacc_loss_finding(const JavaccParser& parser, const Input& input,
                                             const DescentResult& run, const std::optional<WrongTurn>& turn);

/// Says if the parser returns before the error, and withdraws the rejection if code may prevent it.
void qualify_javacc_rejection(const Input& input, const DescentResult& run, ParseOutcome& outcome);

}  // namespace gramprobe
