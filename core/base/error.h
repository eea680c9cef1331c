#pragma once

#include <stdexcept>
#include <string>

namespace evenseat {

/// A failure that the user can act on. Cause and remedy are each a whole sentence, in UTF-8.
class Error : public std::runtime_error {
public:
    Error(const std::string& cause, const std::string& remedy)
        : std::runtime_error(cause + " " + remedy) {}
};

/// A number for a message: at most `decimals` places, no trailing zeros, the same in every locale.
std::string numberText(double value, int decimals = 1);

} // namespace evenseat
