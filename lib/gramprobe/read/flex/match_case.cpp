#include "gramprobe/read/flex/match_case.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe::flex {
namespace {

Expression any_text(std::int64_t least, std::uint32_t most) {
  return make_repeat(make_characters(CharSet::any(), {}), static_cast<std::uint32_t>(least), most, {});
}

Expression texts_unlike(const Shape& shape) {
  std::vector<Expression> ways{any_text(0, shape.least - 1)};
  if (shape.most != kUnbounded) {
    ways.push_back(any_text(shape.most + 1, kUnbounded));
  }
  for (const auto& [position, characters] : shape.characters) {
    const auto distance = static_cast<std::uint32_t>(position < 0 ? -position - 1 : position);
    std::vector parts{any_text(distance, distance), make_characters(characters.complement(), {}),
                      any_text(0, kUnbounded)};
    if (position < 0) {
      std::ranges::reverse(parts);
    }
    ways.push_back(make_sequence(std::move(parts), {}));
  }
  return make_choice(std::move(ways), {});
}

/// The set at each position, if the language is just that.
std::optional<std::vector<CharSet>> as_chain(const Automaton& automaton) {
  std::vector<CharSet> sets;
  Automaton::State state = Automaton::kStart;
  for (; !automaton.accepts(state) && automaton.edges(state).size() == 1;
       state = automaton.edges(state).front().target) {
    sets.push_back(automaton.edges(state).front().characters);
  }
  return automaton.edges(state).empty() ? std::optional(std::move(sets)) : std::nullopt;
}

Expression pattern_of_chain(const std::vector<CharSet>& sets, const Span& span) {
  Expression literal{.kind = Expression::Kind::Literal, .span = span};
  std::vector<Expression> items;
  for (const CharSet& characters : sets) {
    append_utf8(characters.ranges().front().first, literal.text);
    items.push_back(make_characters(characters, span));
  }
  const bool is_literal = std::ranges::all_of(sets, [](const CharSet& each) { return each.size() == 1; });
  return is_literal ? literal : make_sequence(std::move(items), span);
}

void narrow(Shape& shape, Shape::Position position, const CharSet& characters) {
  CharSet& known = shape.characters.try_emplace(position, characters).first->second;
  known = known.intersection(characters);
}

}  // namespace

MatchCase::MatchCase(std::vector<std::string> modes, const Expression* pattern)
    : modes_(std::move(modes)), whole_(pattern) {}

CharSet MatchCase::characters_at(Shape::Position position) const {
  const auto found = shape_.characters.find(position);
  return found == shape_.characters.end() ? CharSet::any() : found->second;
}

std::optional<bool> MatchCase::has(const Shape& test) const {
  if (test.least > shape_.most || test.most < shape_.least || std::ranges::count(failed_, test) > 0) {
    return false;
  }
  bool holds = test.least <= shape_.least && test.most >= shape_.most;
  for (const auto& [position, wanted] : test.characters) {
    const CharSet known = characters_at(position);
    if (known.intersection(wanted).empty()) {
      return false;
    }
    holds = holds && known.without(wanted).empty();
  }
  return holds ? std::optional(true) : std::nullopt;
}

std::vector<MatchCase> MatchCase::split(const Shape& test) const {
  std::vector<MatchCase> parts(is_tight_ ? 2 : 1, *this);
  if (is_tight_) {
    Shape& passing = parts.front().shape_;
    passing.least = std::max(passing.least, test.least);
    passing.most = std::min(passing.most, test.most);
    for (const auto& [position, wanted] : test.characters) {
      narrow(passing, position, wanted);
    }
    Shape& failing = parts.back().shape_;
    const bool tests_length = passing.least != failing.least || passing.most != failing.most;
    if (test.characters.size() == 1 && !tests_length) {
      narrow(failing, test.characters.begin()->first, test.characters.begin()->second.complement());
    } else if (test.characters.empty() && passing.most == failing.most) {
      failing.most = passing.least - 1;
    } else {
      parts.back().failed_.push_back(test);
    }
  }
  std::vector<MatchCase> kept;
  for (MatchCase& part : parts) {
    if ((is_tight_ && part.shape_ == shape_) || part.tighten()) {
      kept.push_back(std::move(part));
    }
  }
  return kept;
}

std::vector<MatchCase> MatchCase::split_by_mode() const {
  std::vector<MatchCase> parts;
  for (const std::string& mode : modes_) {
    parts.emplace_back(*this).modes_ = {mode};
  }
  return parts;
}

bool MatchCase::tighten() {
  if (shape_.least > shape_.most) {
    return false;
  }
  Expression pattern = make_except(*whole_, texts_unlike(shape_), whole_->span);
  const Automaton automaton(pattern);
  CharSet first;
  CharSet last;
  for (const Automaton::State state : automaton.states()) {
    for (const Automaton::Edge& edge : automaton.edges(state)) {
      first.add(state == Automaton::kStart ? edge.characters : CharSet());
      last.add(automaton.accepts(edge.target) ? edge.characters : CharSet());
    }
  }
  if (first.empty()) {
    return false;
  }
  shape_.characters[0] = first;
  shape_.characters[-1] = last;
  if (const std::optional<std::vector<CharSet>> chain = as_chain(automaton)) {
    shape_.least = shape_.most = static_cast<std::uint32_t>(chain->size());
    for (Shape::Position position = 0; position < std::ssize(*chain); ++position) {
      shape_.characters[position] = (*chain)[static_cast<std::size_t>(position)];
    }
    pattern = pattern_of_chain(*chain, whole_->span);
  }
  if (std::exchange(is_tight_, true)) {
    narrowed_ = std::move(pattern);
  }
  return true;
}

}  // namespace gramprobe::flex
