#include "tests/support/registration.h"

#include <QApplication>

#include <cstdio>

int main(int argc, char** argv) {
#ifdef Q_OS_WIN
    qputenv("QT_ENABLE_REGEXP_JIT", "0"); // see cmake/WindowsPrograms.cmake
    qputenv("QT_QPA_PLATFORM", "minimal");
    qputenv("QT_FORCE_STDERR_LOGGING", "1"); // or results would go to a debugger, not to a pipe
#endif
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    QApplication::setAttribute(Qt::AA_Use96Dpi);
    const QApplication application(argc, argv);
    QStringList arguments = QApplication::arguments();
    const auto& tests = evenseat::test::registeredTests();
    if (const auto chosen = tests.find(arguments.value(1)); chosen != tests.end()) {
        arguments.removeAt(1);
        return chosen->second(arguments);
    }
    std::fprintf(stderr, "Name one of these, then any QtTest arguments:\n");
    for (const auto& [name, entry] : tests)
        std::fprintf(stderr, "  %s\n", qPrintable(name));
    return 2;
}
