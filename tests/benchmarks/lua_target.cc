// The libFuzzer target of mutator.py. Like a compiler, it does work for each construct of an accepted
// program, and goes wrong on certain nestings. A bug is logged, not fatal, so that one run times them all.

#include <array>
#include <bitset>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string_view>
#include <utility>
#include <vector>

#include "parser.hpp"

#define UNCOVERED __attribute__((no_sanitize("coverage")))

namespace {

constexpr std::string_view kAlternatives[] = {
#include "alternatives.inc"
};
constexpr std::size_t kCount = std::size(kAlternatives);

/// Each alternative, named by how it begins, stands somewhere under the one before.
struct Bug {
  const char* name;
  std::vector<std::string_view> nesting;
  bool is_reached = false;
};

std::vector<Bug> bugs{
    {"`goto`", {"\"goto\""}},
    {"A numeric `for`", {"\"for\" NAME"}},
    {"`break` in `while`", {"\"while\"", "\"break\""}},
    {"`...` in a local function", {"\"local\" \"function\"", "\"...\""}},
    {"A label in `repeat`", {"\"repeat\"", "\"::\""}},
    {"An attribute under `elseif`", {"\"elseif\"", "'<' NAME"}},
    {"A method call in a keyed field in `for … in`", {"\"for\" names", "'[' expression ']' '='", "':' NAME"}},
    {"`goto` in a closure in `repeat`", {"\"repeat\"", "\"function\" function_body", "\"goto\""}},
};

struct Node {
  std::size_t alternative = 0;
  int first_child = 0;
  int next_sibling = 0;
};

std::array<Node, 1U << 16U> nodes;  // Node 0 is a token, or none.
int node_count = 0;
std::bitset<kCount> seen;
volatile std::size_t emitted = 0;

template <std::size_t kAlternative>
void compile() {
  emitted = kAlternative;
}

template <std::size_t... kAlternative>
constexpr auto compilers(std::index_sequence<kAlternative...> /*all*/) {
  return std::array{&compile<kAlternative>...};
}

void compile_tree(int node) {
  static constexpr auto kCompilers = compilers(std::make_index_sequence<kCount>());
  kCompilers[nodes[node].alternative]();
  for (int child = nodes[node].first_child; child != 0; child = nodes[child].next_sibling) {
    compile_tree(child);
  }
}

// What follows only measures, so it gives the fuzzer no hints.

UNCOVERED double cpu_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// For each alternative and bug, a bit for each step of the nesting that it is.
std::array<std::array<std::uint8_t, 8>, kCount> steps{};

UNCOVERED void look_for_bugs(int node, std::array<std::uint8_t, 8> depths) {
  seen[nodes[node].alternative] = true;
  for (std::size_t bug = 0; bug < depths.size(); ++bug) {
    depths[bug] += (steps[nodes[node].alternative][bug] >> depths[bug]) & 1U;
    if (depths[bug] == bugs[bug].nesting.size() && !std::exchange(bugs[bug].is_reached, true)) {
      std::fprintf(stderr, "reached: %s at %f\n", bugs[bug].name, cpu_seconds());
    }
  }
  for (int child = nodes[node].first_child; child != 0; child = nodes[child].next_sibling) {
    look_for_bugs(child, depths);
  }
}

UNCOVERED void stop_in_time() {
  static const double limit = std::atof(std::getenv("CPU_SECONDS"));
  static unsigned runs = 0;
  if (++runs % 1024 == 0 && cpu_seconds() > limit) {
    std::fprintf(stderr, "alternatives: %zu\n", seen.count());
    std::_Exit(0);
  }
}

}  // namespace

extern "C" int add_node(int alternative, const int* children, int count) {
  Node& node = nodes[++node_count] = {static_cast<std::size_t>(alternative)};
  for (int index = 0; index < count; ++index) {
    if (children[index] != 0) {
      nodes[children[index]].next_sibling = std::exchange(node.first_child, children[index]);
    }
  }
  return node_count;
}

extern "C" UNCOVERED int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  for (std::size_t bug = 0; bug < bugs.size(); ++bug) {
    std::fprintf(stderr, "planted: %s\n", bugs[bug].name);
    for (std::size_t step = 0; step < bugs[bug].nesting.size(); ++step) {
      for (std::size_t alternative = 0; alternative < kCount; ++alternative) {
        steps[alternative][bug] |=
            kAlternatives[alternative].starts_with(bugs[bug].nesting[step]) ? 1U << step : 0;
      }
    }
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  stop_in_time();
  node_count = 0;
  if (parse({reinterpret_cast<const char*>(data), size})) {
    compile_tree(node_count);
    look_for_bugs(node_count, {});
  }
  return 0;
}
