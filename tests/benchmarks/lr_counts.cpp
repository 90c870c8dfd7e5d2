// For each grammar file, prints the states, shift/reduce conflicts and reduce/reduce conflicts of its table,
// to compare with `bison --report`.
#include <iostream>
#include <string>
#include <vector>

#include "gramprobe/parse/engines/lr.hpp"
#include "gramprobe/read/language.hpp"

namespace {

void print_counts(const gramprobe::Grammar& grammar) {
  const gramprobe::LrParser parser(grammar);
  const gramprobe::LrTable* table = parser.table();
  if (table == nullptr) {
    std::cout << "too large\n";
    return;
  }
  std::size_t states = 0;
  for (const gramprobe::LrState state : table->automaton().states()) {
    states += table->is_reachable(state) || grammar.lr().keeps_unreachable_states ? 1U : 0U;
  }
  std::cout << states << ' ' << table->counts().shift_reduce << ' ' << table->counts().reduce_reduce << '\n';
}

}  // namespace

int main(int count, char** arguments) {
  try {
    for (const std::string& path : std::vector<std::string>(arguments + 1, arguments + count)) {
      print_counts(gramprobe::load_language(path).grammar());
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
