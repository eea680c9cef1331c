#include "tests/support/registration.h"

#include <QApplication>

#include <cstdio>

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) // our Qt for Windows has only the second
        qputenv("QT_QPA_PLATFORM", "offscreen;minimal");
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
