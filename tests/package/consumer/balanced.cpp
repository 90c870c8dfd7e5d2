// A parser of standard input that is only a call of the library.

#include <iostream>
#include <iterator>

#include <gramprobe/gramprobe.hpp>

int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  return gramprobe::Probe::from_file("balanced.bnf").accepts(text) ? 0 : 1;
}
