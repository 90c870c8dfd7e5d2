#include <iostream>
#include <regex>

#include <gramprobe/gramprobe.hpp>

int main() {
  const auto list = gramprobe::Probe::from_text("List -> item | item , List");

  const gramprobe::ProbeCrosscheck engines = list.crosscheck();
  std::cout << (engines.agree ? "agree" : "differ") << " on " << engines.checked << " inputs\n";

  for (const gramprobe::ProbeConflict& conflict : list.conflicts()) {
    for (const auto& choice : conflict.choices) {
      std::cout << conflict.cause << ": production " << choice.production << " reads "
                << choice.sentence.value().text.value() << '\n';
    }
  }

  const auto parser = [](const std::string& text) {
    return std::regex_match(text, std::regex("item( *, *item)* *,?"));
  };
  for (const gramprobe::ProbeBug& bug : list.fuzz(parser).bugs) {
    std::cout << bug.code << ": `" << bug.text << "`\n";
  }
}
