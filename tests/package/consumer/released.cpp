// A program for the first release, which uses all that its gramprobe.hpp declared. It must never be changed.

#include <gramprobe/gramprobe.hpp>

using gramprobe::Probe;
using gramprobe::ProbeAnswer;

namespace {

bool refuses_a_missing_file() {
  try {
    return Probe::from_file("missing.bnf").name().empty();
  } catch (const gramprobe::ProbeError& error) {
    return std::string(static_cast<const std::runtime_error&>(error).what()).find("missing.bnf") !=
           std::string::npos;
  }
}

bool answers() {
  const gramprobe::ProbeOptions in_order{"", {"List"}, "textbook", 0.5};
  const Probe list = Probe::from_text("Other -> x\nList -> item | item , List", in_order);
  const auto [kind, explanation] = list.is_ll();
  // A second overload would make these ambiguous.
  const auto is_unambiguous = &Probe::is_unambiguous;
  const auto passes_check = &Probe::passes_check;
  return in_order.lexer.empty() && in_order.starts.size() == 1 && in_order.notation == "textbook" &&
         in_order.effort < 1 && list.name() == "<text>" && kind == ProbeAnswer::Kind::No &&
         !explanation.empty() && list.is_ll(2).kind == ProbeAnswer::Kind::Yes &&
         ProbeAnswer().kind == ProbeAnswer::Kind::Unknown && (list.*is_unambiguous)() &&
         !(list.*passes_check)() && list.tree("item, item") == "[List item , [List item]]";
}

bool draws_inputs() {
  const Probe balanced = Probe::from_file("balanced.bnf");
  const std::vector<std::string> smaller = balanced.smaller("(())()");
  return balanced.accepts(balanced.valid(1)) && balanced.accepts(balanced.valid(2, Probe::kUsualSize)) &&
         !balanced.accepts(balanced.invalid(1)) && !balanced.accepts(balanced.invalid(2, 5)) &&
         !smaller.empty() && balanced.accepts(smaller.front());
}

}  // namespace

int main() {
  return refuses_a_missing_file() && answers() && draws_inputs() ? 0 : 1;
}
