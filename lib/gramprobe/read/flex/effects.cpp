#include "gramprobe/read/flex/effects.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe::flex {
namespace {

using Cut = TokenRule::Cut;

constexpr std::int64_t kLongestCut = 100;  ///< Each character is a state.

bool is_end_of_run(std::string_view function) {
  return c_code::is_among(function, {"exit", "_exit", "abort", "throw", "longjmp", "YY_FATAL_ERROR",
                                     "yy_fatal_error", "LexerError"});
}

}  // namespace

bool Effects::knows(std::string_view function) {
  return changes_mode(function) ||
         c_code::is_among(function, {"input", "yyinput", "unput", "yyunput", "yyless", "yymore", "YYText",
                                     "YYLeng", "yyget_text", "yyget_leng"});
}

Value Effects::built_in(const c_code::Node& name) const {
  const bool is_whole = state_.has_text && !last_read_ && !outcome_.cut;
  if (c_code::is_among(name.text, {"yytext", "YYText", "yyget_text"})) {
    return state_.has_text ? Value{.kind = Value::Kind::Text} : Value();
  }
  if (c_code::is_among(name.text, {"yyleng", "YYLeng", "yyget_leng"})) {
    return is_whole ? Value{.kind = Value::Kind::Length} : Value();
  }
  const std::optional<std::int64_t> constant = program_.constant(name);
  return constant ? Value::of(*constant) : Value();
}

std::optional<Value> Effects::value_of_word(const std::string& word) const {
  if (word == "REJECT") {
    throw Stop(Outcome::Kind::Decline);
  }
  if (word != "YY_START" && word != "YYSTATE") {
    return std::nullopt;
  }
  if (!state_.mode && state_.has_popped) {
    return Value();
  }
  if (!state_.mode && match_.modes().size() > 1) {
    throw OpenQuestion(OpenQuestion::About::Mode);
  }
  const std::vector<std::string>& modes = program_.modes();
  return Value::of(std::ranges::find(modes, state_.mode.value_or(match_.modes().front())) - modes.begin());
}

Value Effects::call(const c_code::Node& call, const std::vector<Value>& arguments, ErrorSign sign) {
  const std::string& name = call.text;
  const Value first = arguments.empty() ? Value() : arguments.front();
  if (is_end_of_run(name)) {
    throw Stop(Outcome::Kind::Error);
  }
  if (name == "input" || name == "yyinput") {
    return read();
  }
  if (Arithmetic::is_in_library(name)) {
    return arithmetic_.library_call(name, arguments);
  }
  if (changes_mode(name)) {
    change_mode(call, arguments);
  } else if (name == "yyless") {
    keep(first);
  } else if (name == "unput" || name == "yyunput") {
    put_back(first);
  } else if (changes_buffer(name)) {
    doubts_.insert(ticked(name) + " is not followed");
  }
  outcome_.keeps_text = outcome_.keeps_text || name == "yymore";
  complain(sign);
  return name.ends_with("_cast") ? first : built_in(knows(name) ? call : c_code::Node());
}

void Effects::change_mode(const c_code::Node& call, const std::vector<Value>& arguments) {
  using Change = TokenRule::ModeChange::Kind;
  if (call.text.ends_with("yy_pop_state") || arguments.empty()) {
    outcome_.mode_changes.push_back({Change::Pop});
    state_.mode.reset();
    state_.has_popped = true;
    return;
  }
  const Value& number = arguments.front();
  if (number.kind == Value::Kind::Number && number.number >= 0 &&
      number.number < std::ssize(program_.modes())) {
    state_.mode = program_.modes()[static_cast<std::size_t>(number.number)];
  } else {
    const std::vector<std::string> modes = program_.modes_in(call.items.front().text);
    state_.mode = modes[path_.choose(modes.size())];
  }
  outcome_.mode_changes.push_back({call.text == "BEGIN" ? Change::Set : Change::Push, *state_.mode});
}

void Effects::keep(const Value& length) {
  const bool is_count = length.kind == Value::Kind::Number && length.number >= 0;
  const bool is_rest = length.kind == Value::Kind::Length && length.number <= 0;
  if (last_read_) {
    doubts_.insert("`yyless` after `input` is not followed");
  } else if ((is_count || is_rest) && std::abs(length.number) <= kLongestCut) {
    outcome_.cut = {is_count ? Cut::Kind::Keep : Cut::Kind::GiveBack,
                    static_cast<std::uint32_t>(std::abs(length.number))};
  } else {
    outcome_.cut = {Cut::Kind::Unknown};
  }
}

Value Effects::read() {
  // Flex gave `EOF` at the end before version 2.6.1, and 0 since. Code that names `EOF` hopes for that.
  const Value end = Value::of(program_.mentions("EOF") ? -1 : 0);
  if (is_at_end_) {
    return end;
  }
  if (last_read_ && outcome_.cut) {
    outcome_.cut.reset();
    return *last_read_;
  }
  const std::optional<CharSet> characters = path_.read(state_, std::exchange(outcome_, {}));
  ++characters_read_;
  is_at_end_ = !characters;
  last_read_ = is_at_end_ ? end : Value{.kind = Value::Kind::Read, .characters = *characters};
  return *last_read_;
}

void Effects::put_back(const Value& character) {
  const auto are_equal = [&](const Value& left, const Value& right) {
    return arithmetic_.binary("==", left, right) == Value::of(1);
  };
  if (last_read_) {
    if (outcome_.cut || (character != *last_read_ && !are_equal(*last_read_, character))) {
      doubts_.insert("`unput` of other text than was read is not followed");
    } else if (!is_at_end_) {
      outcome_.cut = {Cut::Kind::GiveBack, 1};
    }
    return;
  }
  const bool gives_back = !outcome_.cut || outcome_.cut->kind == Cut::Kind::GiveBack;
  const std::uint32_t count = outcome_.cut ? outcome_.cut->characters + 1 : 1;
  const Value place{.kind = Value::Kind::Length, .number = -std::int64_t{count}};
  const bool is_matched = character.kind == Value::Kind::Matched;
  if (gives_back &&
      (is_matched ? character.number == place.number || are_equal(place, Value::of(character.number))
                  : are_equal(arithmetic_.element({.kind = Value::Kind::Text}, place), character))) {
    outcome_.cut = {Cut::Kind::GiveBack, count};
  } else if (character.kind == Value::Kind::Number) {
    doubts_.insert("`unput` of other text than was read is not followed");
  } else {
    outcome_.cut = {Cut::Kind::Unknown};
  }
}

void Effects::hand_over(const c_code::Node& call, const Value& token) {
  const bool is_macro = std::ranges::none_of(call.text, is_small_letter<char>);

  if (token.kind != Value::Kind::Unknown) {
    state_.handed = token;
  } else if (is_macro && is_named_like_return(call.text)) {
    state_.handed = {.kind = Value::Kind::NotZero};
  } else {
    return;
  }
  state_.handed.text = call.text;
}

void Effects::complain(ErrorSign sign) {
  state_.sign = std::max(state_.sign, sign);
}

Value Effects::no_token(const std::string& name) {
  doubts_.insert(ticked(name) + std::string(kIsNoToken));
  return Value::of(kInvalidCodePoint);
}

RunResult Effects::returning(const Value& returned) {
  if (returned == kScanAgain) {
    return going_on();
  }
  const RunResult error{{.kind = Outcome::Kind::Error}};
  const TokenNames& names = program_.names();
  const Value value = arithmetic_.exact_among(returned, names.characters());
  RunResult result{outcome_, state_.sign != ErrorSign::None};
  result.outcome.kind = Outcome::Kind::Token;
  result.outcome.keeps_text = false;
  if (value.kind == Value::Kind::Matched || value.kind == Value::Kind::Read) {
    return error;
  }
  if (value.kind != Value::Kind::Number) {
    result.outcome.token = {std::string(kUnknownToken)};
  } else if (value.number <= 0) {
    return result.has_complained ? error : RunResult{{.kind = Outcome::Kind::End}};
  } else if (value.number >= Program::kFirstToken) {
    result.outcome.token =
        names.tokens().at(static_cast<std::size_t>(value.number - Program::kFirstToken)).reference;
  } else if (value.number <= kLastCodePoint &&
             names.characters().contains(static_cast<char32_t>(value.number))) {
    result.outcome.token.is_literal = true;
    append_utf8(static_cast<char32_t>(value.number), result.outcome.token.text);
  } else {
    return error;
  }
  // A token that no rule uses is the scanner's way to report an error.
  const GrammarToken* token = names.find(result.outcome.token);
  result.is_useless = token != nullptr && !token->is_used;
  return result;
}

RunResult Effects::going_on() {
  if (state_.handed.kind != Value::Kind::Unknown) {
    doubts_.insert(ticked(state_.handed.text) + " is not defined here, and is taken to return a token");
    return returning(std::exchange(state_.handed, {}));
  }
  if (state_.sign == ErrorSign::Likely) {
    doubts_.insert("it seems to report an error, so such text is taken to be invalid");
  }
  return {state_.sign == ErrorSign::None ? outcome_ : Outcome{.kind = Outcome::Kind::Error}};
}

}  // namespace gramprobe::flex
