#include "tests/support/programs.h"

namespace evenseat::test {

ProgramRun runHostProgram(const QString& program, const QStringList& arguments) {
    return runProgram(program, arguments);
}

} // namespace evenseat::test
