#include "app/cli/output/console.h"

#include <unistd.h>

namespace evenseat::cli {

bool isTerminal(std::FILE* stream) {
    return isatty(fileno(stream)) != 0;
}

void writeText(std::FILE* stream, const QString& text) {
    std::fputs(qUtf8Printable(text), stream);
}

} // namespace evenseat::cli
