#include "gramprobe/read/flex/interpreter.hpp"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <utility>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/flex/effects.hpp"
#include "gramprobe/read/flex/memory.hpp"

namespace gramprobe::flex {
namespace {

using c_code::Node;
using NodeKind = Node::Kind;

constexpr std::size_t kDeepestRun = 400;  ///< Of nodes under way, through all calls; it bounds the stack.
constexpr std::size_t kDeepestCall = 8;   ///< Helpers call helpers, but a recursion must end.
constexpr std::int64_t kMostCounted = 8;  ///< In a loop, a larger count is forgotten, so that states repeat.

bool changes_variable(const Node& node) {
  return node.kind == NodeKind::Assign || node.kind == NodeKind::Postfix ||
         (node.kind == NodeKind::Prefix && c_code::is_among(node.text, {"++", "--", "&"}));
}

ErrorSign error_sign_of(const Node& call) {
  c_code::Words words{call.text, "("};
  std::ignore = has_node(call, [&](const Node& node) {
    words.insert(words.end(), node.kind == NodeKind::String ? 1 : 0, '"' + node.text);
    return false;
  });
  return Arithmetic::is_in_library(call.text) ? ErrorSign::None : error_sign_in(words);
}

class Interpreter {
 public:
  Interpreter(const Program& program, const MatchCase& match, const Variables& given, Path& path,
              Budget& budget, std::set<std::string>& doubts)
      : program_(program),
        arithmetic_(match),
        path_(path),
        budget_(budget),
        memory_(state_, given),
        effects_(program, match, arithmetic_, state_, path, doubts) {}

  RunResult run(const Node& action, const Variables& given) {
    RunResult result;
    try {
      result = execute(action) == Flow::Return ? effects_.returning(returned_) : effects_.going_on();
    } catch (const Effects::Stop& stop) {
      result.outcome.kind = stop.kind;
    }
    for (const auto& [name, first] : result.outcome.kind == Outcome::Kind::Error ? Variables() : given) {
      result.outcome.variables[name] = state_.globals[name];
    }
    return result;
  }

 private:
  enum class Flow : std::uint8_t { Next, Break, Continue, Return };

  class Visit {
   public:
    explicit Visit(Interpreter& run) : depth_(run.depth_) {
      if (++depth_ > kDeepestRun || !run.budget_.spend()) {
        throw TooIntricate();
      }
    }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit() { --depth_; }

   private:
    std::size_t& depth_;
  };

  /// Whether running it can do more than change variables. A `break` in a loop or switch stays inside it.
  bool matters(const Node& code, bool counts_jumps) {
    return has_node(code, [&](const Node& node) {
      budget_.spend();
      if (node.kind == NodeKind::Break || node.kind == NodeKind::Continue) {
        return counts_jumps;
      }
      if (node.kind == NodeKind::Call &&
          (error_sign_of(node) != ErrorSign::None || is_named_like_return(node.text))) {
        return true;
      }
      return node.kind == NodeKind::Return || node.kind == NodeKind::Goto ||
             ((node.kind == NodeKind::Name || node.kind == NodeKind::Call) &&
              (node.text == "return" || program_.matters(node.text)));
    });
  }

  /// Forgets the variables that the code may change.
  void pass_over(const Node& code) {
    std::ignore = has_node(code, [&](const Node& node) {
      if (changes_variable(node)) {
        store(node.items.front(), {});
      } else if (node.kind == NodeKind::Call && !Arithmetic::is_in_library(node.text)) {
        memory_.forget_globals();
        state_.has_text = state_.has_text && !may_change_text(node);
      }
      return false;
    });
  }

  /// As a function that turns `yytext` to lower case does.
  [[nodiscard]] bool may_change_text(const Node& call) const {
    const Program::Function* function = program_.function(call.text);
    const auto writes_through_pointer = [](const Node& node) {
      return node.kind == NodeKind::Assign &&
             (node.items.front().kind == NodeKind::Index || node.items.front().kind == NodeKind::Prefix);
    };
    const bool sees_text =
        std::ranges::any_of(call.items,
                            [&](const Node& item) { return look_up(item).kind == Value::Kind::Text; }) ||
        (function != nullptr && std::ranges::count(function->words, "yytext") > 0);
    return sees_text && (function != nullptr ? has_node(function->body, writes_through_pointer)
                                             : is_named_like_case_change(call.text));
  }

  void store(const Node& target, const Value& value) {
    memory_.store(variable_of(target), value);
    if (target.kind == NodeKind::Index || target.kind == NodeKind::Prefix) {
      state_.has_text = state_.has_text && look_up(target.items.front()).kind != Value::Kind::Text;
    }
  }

  bool decide(std::optional<bool> truth) { return truth ? *truth : path_.choose(2) == 0; }

  std::optional<bool> test(const Node& condition) { return arithmetic_.truth(evaluate(condition)); }

  Flow execute_all(std::span<const Node> statements) {
    for (const Node& statement : statements) {
      if (const Flow flow = execute(statement); flow != Flow::Next) {
        return flow;
      }
    }
    return Flow::Next;
  }

  Flow execute(const Node& node) {
    const Visit visit(*this);
    switch (node.kind) {
      case NodeKind::Block: {
        const Memory::Scope scope(memory_);
        return execute_all(node.items);
      }
      case NodeKind::Declare:
        for (const Node& assignment : node.items) {
          memory_.declare(assignment.items.front().text);
          evaluate(assignment);
        }
        return Flow::Next;
      case NodeKind::If:
        return execute_if(node.items);
      case NodeKind::Loop:
        return execute_loop(node);
      case NodeKind::Switch:
        return execute_switch(node);
      case NodeKind::Return:
        returned_ = value_to_return(node.items.front());
        return Flow::Return;
      case NodeKind::Break:
        return Flow::Break;
      case NodeKind::Continue:
        return Flow::Continue;
      case NodeKind::Goto:
        throw TooIntricate();
      case NodeKind::Case:
        return Flow::Next;
      default:
        execute_expression(node);
        return Flow::Next;
    }
  }

  void execute_expression(const Node& node) {
    if (node.kind == NodeKind::Opaque && matters(node, true)) {
      throw TooIntricate();
    }
    const bool is_foreign = (node.kind == NodeKind::Call || node.kind == NodeKind::Name) &&
                            program_.function(node.text) == nullptr && !program_.matters(node.text);
    if (is_foreign && node.kind == NodeKind::Call && is_named_like_check(node.text)) {
      if (!decide(node.text == "assert" && !node.items.empty() ? test(node.items.front()) : std::nullopt)) {
        throw Effects::Stop(Outcome::Kind::Error);
      }
      pass_over(node);
    } else if (is_foreign && error_sign_of(node) == ErrorSign::None) {
      const Value token = token_among(node.items, is_named_like_return(node.text));
      effects_.hand_over(node, token);
      memory_.forget_globals();
      state_.has_text = state_.has_text && !may_change_text(node);
    } else if (node.kind == NodeKind::Call && !matters(node, false)) {
      pass_over(node);
    } else {
      evaluate(node);
    }
  }

  Flow execute_if(std::span<const Node> rest) {
    for (; rest.size() > 1; rest = rest.subspan(2)) {
      const std::optional<bool> truth = test(rest.front());
      if (!truth &&
          std::ranges::none_of(rest.subspan(1), [&](const Node& each) { return matters(each, true); })) {
        std::ranges::for_each(rest.subspan(1), [&](const Node& each) { pass_over(each); });
        return Flow::Next;
      }
      if (decide(truth)) {
        return execute(rest[1]);
      }
    }
    return execute_all(rest);
  }

  Flow execute_switch(const Node& node) {
    const Value value = evaluate(node.items.front());
    const Memory::Scope scope(memory_);
    const std::span<const Node> body = std::span(node.items).subspan(1);
    auto entry = std::ranges::find_if(body, [&](const Node& label) {
      return label.kind == NodeKind::Case && !label.items.empty() &&
             decide(arithmetic_.truth(arithmetic_.binary("==", value, evaluate(label.items.front()))));
    });
    if (entry == body.end()) {
      entry = std::ranges::find_if(
          body, [](const Node& label) { return label.kind == NodeKind::Case && label.items.empty(); });
    }
    const Flow flow = execute_all({entry, body.end()});
    return flow == Flow::Break ? Flow::Next : flow;
  }

  Flow execute_loop(const Node& loop) {
    const Node& condition = loop.items.front();
    const bool runs_once = loop.number == 1 && condition.items.size() == 1 &&
                           condition.items.front().kind == NodeKind::Number &&
                           condition.items.front().number == 0;
    if (!runs_once && !matters(loop, false)) {
      pass_over(loop);
      return Flow::Next;
    }
    const bool was_in_loop = arithmetic_.is_in_loop();
    arithmetic_.set_in_loop(was_in_loop || !runs_once);
    std::set<std::pair<Effects::Progress, RunState>> seen;
    Flow flow = Flow::Next;
    for (bool must_run = loop.number == 1; flow != Flow::Break && flow != Flow::Return; must_run = false) {
      const std::optional<bool> truth = must_run ? std::optional(true) : test(condition);
      if (!truth) {
        pass_over(loop);
      }
      if (truth != false && !seen.emplace(effects_.progress(), state_).second) {
        throw RunRepeats();
      }
      flow = decide(truth) ? execute(loop.items[1]) : Flow::Break;
      if (flow == Flow::Next || flow == Flow::Continue) {
        evaluate(loop.items[2]);
      }
    }
    arithmetic_.set_in_loop(was_in_loop);
    return flow == Flow::Return ? flow : Flow::Next;
  }

  /// `make_symbol(NUM, place)` and `check_keyword(yytext, NAME)` are taken to give the token that they are
  /// given.
  Value value_to_return(const Node& node) {
    const bool is_foreign_call = node.kind == NodeKind::Call && program_.function(node.text) == nullptr &&
                                 !program_.constant(node) && !Arithmetic::is_in_library(node.text) &&
                                 !Effects::knows(node.text) && !node.text.ends_with("_cast");
    if (is_foreign_call && node.text.ends_with("yylex")) {
      return Effects::kScanAgain;
    }
    const bool is_unknown_name = node.kind == NodeKind::Name
                                     ? !program_.is_variable(node.text) && state_.frames.size() == 1
                                     : is_foreign_call && node.text.starts_with("make_");
    Value value =
        is_foreign_call || node.kind == NodeKind::Opaque ? token_among(node.items, true) : evaluate(node);
    if (value.kind == Value::Kind::Unknown && is_unknown_name) {
      return effects_.no_token(node.text);
    }
    const auto is_text = [&](const Node& item) { return look_up(item).kind == Value::Kind::Text; };
    const bool may_look_up =
        is_foreign_call && !is_named_like_return(node.text) && std::ranges::any_of(node.items, is_text);
    return may_look_up && decide(std::nullopt) ? Value() : value;
  }

  Value token_among(const std::vector<Node>& arguments, bool may_be_character) {
    Value found;
    for (const Node& argument : arguments) {
      if (!may_be_character && !matters(argument, false)) {
        pass_over(argument);
        continue;
      }
      const Value value = evaluate(argument);
      const bool is_token = value.kind == Value::Kind::Number && value.number >= Program::kFirstToken;
      const bool is_character =
          value.kind == Value::Kind::Matched || (value.kind == Value::Kind::Number && value.number > ' ');
      if (is_token || (may_be_character && is_character && found.kind == Value::Kind::Unknown)) {
        found = value;
      }
    }
    return found;
  }

  /// Of a name, with no question asked.
  [[nodiscard]] Value look_up(const Node& node) const {
    const std::string name = variable_of(node);
    if (const Value* known = memory_.find(name)) {
      return known->kind == Value::Kind::Text && !state_.has_text ? Value() : *known;
    }
    return name.empty() ? Value() : effects_.built_in(node);
  }

  Value evaluate(const Node& node) {
    const Visit visit(*this);
    switch (node.kind) {
      case NodeKind::Number:
        return Value::of(node.number);
      case NodeKind::String:
        return {.kind = Value::Kind::String, .text = node.text};
      case NodeKind::Name:
        return effects_.value_of_word(node.text).value_or(look_up(node));
      case NodeKind::Member:
        return look_up(node);
      case NodeKind::Prefix:
      case NodeKind::Postfix:
        return evaluate_unary(node);
      case NodeKind::Binary:
        return evaluate_binary(node);
      case NodeKind::Assign:
        return assign(node);
      case NodeKind::Conditional:
        return evaluate(node.items[decide(test(node.items.front())) ? 1 : 2]);
      case NodeKind::Index: {
        const Value array = evaluate(node.items.front());
        return arithmetic_.element(array, evaluate(node.items.back()));
      }
      case NodeKind::Call:
        return call(node);
      default:
        return {};
    }
  }

  [[nodiscard]] Value widened(const Value& count) const {
    return arithmetic_.is_in_loop() && std::abs(count.number) > kMostCounted ? Value() : count;
  }

  Value count(const Node& variable, std::string_view sign, const Value& amount) {
    Value value = widened(arithmetic_.binary(sign, evaluate(variable), amount));
    store(variable, value);
    return value;
  }

  Value evaluate_unary(const Node& node) {
    const Node& operand = node.items.front();
    if (node.text == "++" || node.text == "--") {
      const Value before = look_up(operand);
      const Value after = count(operand, node.text.substr(1), Value::of(1));
      return node.kind == NodeKind::Postfix ? before : after;
    }
    if (node.text == "!" || node.text == "-") {
      return arithmetic_.binary(node.text == "!" ? "==" : "-", Value::of(0), evaluate(operand));
    }
    if (node.text == "*") {
      return arithmetic_.element(evaluate(operand), Value::of(0));
    }
    pass_over(node);
    return {};
  }

  Value evaluate_binary(const Node& node) {
    Value left = evaluate(node.items.front());
    if (node.text == ",") {
      std::for_each(node.items.begin() + 1, node.items.end(),
                    [&](const Node& item) { left = evaluate(item); });
      return left;
    }
    const Node& right = node.items.back();
    if (node.text != "&&" && node.text != "||") {
      return arithmetic_.binary(node.text, left, evaluate(right));
    }
    const bool decisive = node.text == "||";
    std::optional<bool> first = arithmetic_.truth(left);
    if (!first && (matters(right, false) || has_node(right, changes_variable))) {
      first = decide(first);
    }
    const std::optional<bool> second = first == decisive ? first : test(right);
    return Value::of_truth(first || second == decisive ? second : std::nullopt);
  }

  Value assign(const Node& node) {
    const Node& target = node.items.front();
    const Node& source = node.items.back();
    if (node.text != "=") {
      return count(target, node.text.substr(0, node.text.size() - 1), evaluate(source));
    }
    const auto is_semantic_value = [](const Node& part) {
      return part.text == "yylval" || part.text == "yylloc";
    };
    if (has_node(target, is_semantic_value) && !matters(source, false)) {
      pass_over(source);
      return {};
    }
    // With its old value gone, `c = input()` is one wait whatever came before.
    if (!has_node(source, [&](const Node& part) { return variable_of(part) == variable_of(target); })) {
      memory_.store(variable_of(target), {});
    }
    Value value = source.kind == NodeKind::Binary ? widened(evaluate(source)) : evaluate(source);
    pass_over(target);
    store(target, value);
    return value;
  }

  Value call(const Node& node) {
    if (const std::optional<std::int64_t> token = program_.constant(node);
        token && node.text.starts_with("make_")) {
      return Value::of(*token);
    }
    const Program::Function* function = program_.function(node.text);
    const bool is_known = function != nullptr || Effects::knows(node.text) ||
                          Arithmetic::is_in_library(node.text) || node.text.ends_with("_cast");
    std::vector<Value> arguments;
    for (const Node& argument : node.items) {
      if (is_known || matters(argument, false)) {
        arguments.push_back(evaluate(argument));
      } else {
        pass_over(argument);
      }
    }
    const ErrorSign sign = error_sign_of(node);
    if (function == nullptr || sign == ErrorSign::Sure) {
      if (!is_known) {
        memory_.forget_globals();
      }
      state_.places.push_back(&node);
      Value result = effects_.call(node, arguments, sign);
      state_.places.pop_back();
      return result;
    }
    Value result = enter(node, *function, arguments);
    effects_.complain(program_.matters(node.text) ? ErrorSign::None : error_sign_in({node.text, "("}));
    return result;
  }

  Value enter(const Node& site, const Program::Function& function, const std::vector<Value>& arguments) {
    if (state_.frames.size() > kDeepestCall) {
      memory_.forget_globals();
      return {};
    }
    Variables locals;
    for (std::size_t index = 0; index < function.parameters.size(); ++index) {
      locals[function.parameters[index]] = index < arguments.size() ? arguments[index] : Value();
    }
    memory_.forget_members();
    state_.places.push_back(&site);
    state_.frames.push_back(std::move(locals));
    const Flow flow = execute(function.body);
    state_.frames.pop_back();
    state_.places.pop_back();
    memory_.forget_members();
    return flow == Flow::Return ? returned_ : Value();
  }

  const Program& program_;
  Arithmetic arithmetic_;
  Path& path_;
  Budget& budget_;
  RunState state_;
  Memory memory_;
  Effects effects_;
  Value returned_;
  std::size_t depth_ = 0;
};

}  // namespace

RunResult run_action(const Program& program, const Node& action, const MatchCase& match,
                     const Variables& given, Path& path, Budget& budget, std::set<std::string>& doubts) {
  return Interpreter(program, match, given, path, budget, doubts).run(action, given);
}

}  // namespace gramprobe::flex
