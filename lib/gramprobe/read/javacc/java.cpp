#include "gramprobe/read/javacc/java.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "gramprobe/read/common/code.hpp"

namespace gramprobe::javacc {
namespace {

using Slice = std::span<const std::string_view>;
using TokenNamer = std::function<std::optional<std::string>(std::string_view)>;

/// Each action looks at each method that it leads to, which is quadratic. Real files take some thousands.
constexpr std::uint64_t kJavaSteps = 20'000'000;

constexpr std::array<std::string_view, 9> kBranchWords{"if",     "else", "for",   "while", "do",
                                                       "switch", "try",  "catch", "?"};
constexpr std::array<std::string_view, 3> kReadingCalls{"getNextToken", "jj_consume_token", "readChar"};

bool is_among(std::string_view word, Slice words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_java_word(std::string_view token) {
  return !token.empty() && (is_ascii_letter(token.front()) || token.front() == '_');
}

std::string_view token_at(Slice tokens, std::size_t index) {
  return index < tokens.size() ? tokens[index] : std::string_view();
}

int nesting_change(std::string_view token) {
  return (token == "(" || token == "{" || token == "[" ? 1 : 0) -
         (token == ")" || token == "}" || token == "]" ? 1 : 0);
}

/// The tokens before the first `stop` outside brackets, or before the bracket that closes around them.
Slice up_to(Slice tokens, Slice stop = {}) {
  int depth = 0;
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    const Slice rest = tokens.subspan(index);
    if (depth == 0 && !stop.empty() && rest.size() >= stop.size() &&
        std::ranges::equal(rest.first(stop.size()), stop)) {
      return tokens.first(index);
    }
    depth += nesting_change(tokens[index]);
    if (depth < 0) {
      return tokens.first(index);
    }
  }
  return tokens;
}

/// `matchedToken`, `t` or `getToken(1)`, and not `jjtThis`: nodes of trees often have a `kind` too.
bool may_be_token(std::string_view owner) {
  return owner == ")" || owner.size() == 1 || owner == "next" || has_part(lower_case(owner), "tok");
}

/// What the token at `index` begins, if that steers anything.
std::optional<Deed> deed_at(Slice tokens, std::size_t index) {
  const auto operand = [&] {
    const Slice found = up_to(tokens.subspan(index + 2), JavaTokens{";"});
    return JavaTokens(found.begin(), found.end());
  };
  const std::string_view word = tokens[index];
  const std::string_view before = token_at(tokens, index - 1);
  const bool is_call = token_at(tokens, index + 1) == "(";
  const bool is_assigned = token_at(tokens, index + 1) == "=" && token_at(tokens, index + 2) != "=";
  if (word == "throw") {
    return Deed{Deed::Kind::Throws};
  }
  if ((is_call && word == "SwitchTo") || (is_assigned && word == "curLexState")) {
    return Deed{Deed::Kind::SwitchesState, operand()};
  }
  if (is_call && word == "backup") {
    return Deed{Deed::Kind::BacksUp, operand()};
  }
  const bool is_of_token = is_assigned && (before == "." || before == ">") &&
                           may_be_token(token_at(tokens, index - (before == "." ? 2 : 3)));
  if (is_of_token && word == "kind") {
    return Deed{Deed::Kind::SetsKind, operand()};
  }
  if (is_of_token && word == "next" && has_part(lower_case(token_at(tokens, index - 2)), "tok")) {
    return Deed{};
  }
  const bool moves_on = is_assigned && (word == "jjmatchedKind" || word == "matchedToken" ||
                                        (word == "token" && before != "." && !is_java_word(before)));
  return moves_on || (is_call && is_among(word, kReadingCalls)) ? std::optional(Deed{}) : std::nullopt;
}

/// `getToken(1).kind == NAME`, or with `!=`. The name may be qualified.
TokenCondition read_comparison(Slice tokens, const TokenNamer& token_named) {
  constexpr std::size_t kNameIndex = 8;
  constexpr std::size_t kMostDigits = 3;
  const bool has_shape = (tokens.size() == kNameIndex + 1 ||
                          (tokens.size() == kNameIndex + 3 && tokens[kNameIndex + 1] == ".")) &&
                         std::ranges::equal(tokens.first(2), JavaTokens{"getToken", "("}) &&
                         tokens[2].size() <= kMostDigits && std::ranges::all_of(tokens[2], is_digit<char>) &&
                         std::ranges::equal(tokens.subspan(3, 3), JavaTokens{")", ".", "kind"}) &&
                         (tokens[6] == "=" || tokens[6] == "!") && tokens[7] == "=";
  const std::optional<std::string> token = has_shape ? token_named(tokens.back()) : std::nullopt;
  if (!token) {
    return {};
  }
  const TokenCondition is{.kind = TokenCondition::Kind::Is,
                          .distance = static_cast<std::uint32_t>(std::stoul(std::string(tokens[2]))),
                          .token = *token};
  return tokens[6] == "=" ? is : TokenCondition{.kind = TokenCondition::Kind::Not, .items = {is}};
}

TokenCondition read_boolean(Slice tokens, const TokenNamer& token_named, std::size_t depth) {
  using Kind = TokenCondition::Kind;
  if (tokens.empty() || depth > kMaxNesting || up_to(tokens, JavaTokens{"?"}).size() < tokens.size()) {
    return {};
  }
  for (const auto& [sign, kind] : {std::pair("|", Kind::Any), std::pair("&", Kind::All)}) {
    const JavaTokens joint{sign, sign};
    if (up_to(tokens, joint).size() == tokens.size()) {
      continue;
    }
    TokenCondition list{.kind = kind};
    for (std::size_t begin = 0; begin <= tokens.size();) {
      const Slice part = up_to(tokens.subspan(begin), joint);
      list.items.push_back(read_boolean(part, token_named, depth + 1));
      begin += part.size() + joint.size();
    }
    return list;
  }
  if (tokens.front() == "!") {
    return {.kind = Kind::Not, .items = {read_boolean(tokens.subspan(1), token_named, depth + 1)}};
  }
  if (tokens.front() == "(" && up_to(tokens.subspan(1)).size() + 2 == tokens.size()) {
    return read_boolean(up_to(tokens.subspan(1)), token_named, depth + 1);
  }
  if (tokens.size() == 1 && (tokens.front() == "true" || tokens.front() == "false")) {
    return {.kind = tokens.front() == "true" ? Kind::All : Kind::Any};
  }
  return read_comparison(tokens, token_named);
}

}  // namespace

JavaCode::JavaCode(std::span<const Span> classes, std::set<std::string_view> productions)
    : productions_(std::move(productions)), budget_(kJavaSteps) {
  for (const Span& members : classes) {
    place_ = members;
    add_methods(code_tokens(members));
  }
}

/// A method is `name(...) {` or `name(...) throws A, B {`.
void JavaCode::add_methods(const JavaTokens& tokens) {
  const Slice all = tokens;
  for (std::size_t index = 0; index + 1 < tokens.size(); ++index) {
    if (tokens[index + 1] != "(" || !is_java_word(tokens[index]) || is_among(tokens[index], kBranchWords)) {
      continue;
    }
    const std::string_view name = tokens[index];
    index += up_to(all.subspan(index + 2)).size() + 2;
    std::size_t open = index + 1;
    while (is_java_word(token_at(all, open)) || token_at(all, open) == "," || token_at(all, open) == ".") {
      ++open;
    }
    if (token_at(all, open) == "{") {
      const Slice body = up_to(all.subspan(open + 1));
      study(body, methods_[name]);
      index = open + body.size();
    }
  }
}

void JavaCode::study(Slice tokens, Body& body) {
  int depth = 0;
  bool is_in_branch = false;
  bool may_have_left = false;
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    const std::string_view token = tokens[index];
    if (std::optional<Deed> deed = deed_at(tokens, index)) {
      deed->is_certain = depth == 0 && !is_in_branch && !may_have_left;
      if (!budget_.spend(deed->operand.size())) {
        throw LimitError(place_, "following this code passes the limit on steps");
      }
      body.deeds.push_back(std::move(*deed));
    } else if (token_at(tokens, index + 1) == "(" && token_at(tokens, index - 1) != "new") {
      body.calls.insert(token);
      if (productions_.contains(token) && token_at(tokens, index - 1) != ".") {
        body.deeds.emplace_back();
      }
    }
    depth += nesting_change(token);
    may_have_left = may_have_left || token == "return" || (token == "break" && depth == 0);
    const bool ends_statement = depth == 0 && (token == ";" || token == "}");
    is_in_branch = (is_in_branch && !ends_statement) || is_among(token, kBranchWords);
  }
}

std::vector<Deed> JavaCode::with_calls(Body body) {
  std::vector<std::string_view> pending(body.calls.begin(), body.calls.end());
  while (!pending.empty()) {
    const auto method = methods_.find(pending.back());
    pending.pop_back();
    if (method == methods_.end()) {
      continue;
    }
    for (Deed deed : method->second.deeds) {
      budget_.spend(1 + deed.operand.size());
      deed.is_certain = false;
      body.deeds.push_back(std::move(deed));
    }
    std::ranges::copy_if(method->second.calls, std::back_inserter(pending),
                         [&](std::string_view call) { return body.calls.insert(call).second; });
    if (!budget_.spend(method->second.calls.size())) {
      throw LimitError(place_, "following this code passes the limit on steps");
    }
  }
  return std::move(body.deeds);
}

std::vector<Deed> JavaCode::deeds_of(const Span& block) {
  place_ = block;
  const JavaTokens tokens = code_tokens(block);
  Body body;
  study(tokens.empty() ? Slice() : up_to(Slice(tokens).subspan(1)), body);
  return with_calls(std::move(body));
}

std::vector<Deed> JavaCode::deeds_of_method(std::string_view name) {
  return with_calls({.calls = {name}});
}

std::vector<Deed> JavaCode::deeds_within(const Span& members) {
  place_ = members;
  Body body;
  study(code_tokens(members), body);
  return std::move(body.deeds);
}

TokenCondition read_condition(const Span& block, const TokenNamer& token_named) {
  const JavaTokens tokens = code_tokens(block);
  return read_boolean(up_to(Slice(tokens).subspan(1)), token_named, 0);
}

bool is_followed(const TokenCondition& condition) {
  return condition.kind != TokenCondition::Kind::Unknown && std::ranges::all_of(condition.items, is_followed);
}

}  // namespace gramprobe::javacc
