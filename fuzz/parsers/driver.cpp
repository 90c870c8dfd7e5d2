// The `main` of every example parser. It reads the file that is named, or standard input, and exits with 0 to
// accept; with --batch it speaks the batch protocol of `gramprobe fuzz`.

#include <fstream>
#include <iostream>
#include <iterator>
#include <string>

#include "parser.hpp"

namespace {

void answer_batches() {
  std::size_t size = 0;
  while (std::cin >> size && std::cin.ignore()) {
    std::string text(size, ' ');
    std::cin.read(text.data(), static_cast<std::streamsize>(size));
    // The first line break ends whatever the parser has printed.
    std::cout << (parse(text) ? "\naccept" : "\nreject") << std::endl;
  }
}

bool parse_all(std::istream& in) {
  return parse(std::string(std::istreambuf_iterator<char>(in), {}));
}

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  const std::string argument = argc > 1 ? argv[1] : "";
  if (argument == "--batch") {
    answer_batches();
    return 0;
  }
  std::ifstream file(argument, std::ios::binary);
  return parse_all(argument.empty() ? std::cin : file) ? 0 : 1;
}
