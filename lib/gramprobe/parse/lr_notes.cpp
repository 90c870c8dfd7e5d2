#include "gramprobe/parse/lr_notes.hpp"

#include <fmt/core.h>

#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {

Note lost_at_conflict_note(const LrParser& parser, const Input& input, const ParseResult& valid) {
  const LrTable& table = *parser.table();
  const Grammar& grammar = table.automaton().grammar();
  Note note{fmt::format("the input is valid: the {} parser lost it at a conflict",
                        name_of(table.automaton().type()))};
  const std::optional<LrStep> step =
      valid.is_ambiguous ? std::nullopt : parser.refused_step(valid.derivation);
  if (!step) {
    return note;
  }
  const auto phrase = [&](LrAction action) {
    return action ? fmt::format("reduce `{}`", abridged(shown_production(grammar, *action)))
                  : std::string("shift");
  };
  const LineColumn place = input.span_of(step->position).start();
  note.rows = {
      {"on", fmt::format("{} at {}:{}", token_phrase(grammar, step->token), place.line, place.column)},
      {"it chose", phrase(table.choice(step->state, step->token).value())},
      {"the input needs", phrase(step->action)}};
  return note;
}

}  // namespace gramprobe
