#include "app/gui/window/application.h"
#include "app/gui/window/main_window.h"
#include "app/gui/window/remembered_devices.h"
#include "app/workflow/workspace.h"

#include <QCommandLineParser>
#include <QLibraryInfo>
#include <QMessageBox>
#include <QTranslator>

#include <cstdio>

namespace {

constexpr int usageExit = 2;

int refuse(const QString& cause, int exitCode) {
    const bool hasNoConsole = fileno(stderr) < 0; // as is usual on Windows
    if (hasNoConsole)
        QMessageBox(QMessageBox::Critical, "EvenSeat", "<p>" + cause.toHtmlEscaped()).exec();
    else
        std::fprintf(stderr, "evenseat: %s\n", qPrintable(cause));
    return exitCode;
}

bool hasDisplay() {
#ifdef Q_OS_LINUX
    return !qEnvironmentVariableIsEmpty("DISPLAY") ||
           !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return true;
#endif
}

/// For the user's language, where there is one.
void loadTranslation(const QString& name, const QString& folder) {
    auto* translator = new QTranslator(QCoreApplication::instance());
    if (translator->load(QLocale(), name, "_", folder))
        QCoreApplication::installTranslator(translator);
}

} // namespace

int main(int argc, char** argv) {
    // Without a display QApplication aborts, and --help should work even there.
    const std::unique_ptr<QCoreApplication> application =
        hasDisplay() ? std::make_unique<evenseat::Application>(argc, argv)
                     : std::make_unique<QCoreApplication>(argc, argv);
    QCoreApplication::setOrganizationName("EvenSeat");
    QCoreApplication::setApplicationName("EvenSeat");
    QCoreApplication::setApplicationVersion(EVENSEAT_VERSION);

    loadTranslation("qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath));
    loadTranslation("evenseat",
                    QCoreApplication::applicationDirPath() + "/../share/evenseat/translations");

    QCommandLineParser parser;
    parser.setApplicationDescription(QObject::tr("Gives every seat the same flat bass."));
    const QCommandLineOption help({"h", "help"}, QObject::tr("Show this help."));
    const QCommandLineOption demo("demo", QObject::tr("Measure the simulated car and show it."));
    const QCommandLineOption theme("theme", QObject::tr("For this run: system, light or dark."),
                                   "NAME");
    parser.addOptions({help, demo, theme});
    const QCommandLineOption version = parser.addVersionOption();
    parser.addPositionalArgument(
        "PROJECT", QObject::tr("A project (*.evenseat) or a folder of responses to open."),
        "[PROJECT]");

    if (!parser.parse(QCoreApplication::arguments()))
        return refuse(QObject::tr("%1 See evenseat --help.").arg(parser.errorText()), usageExit);
    if (parser.isSet(help))
        parser.showHelp();
    if (parser.isSet(version))
        parser.showVersion();
    const QStringList inputs = parser.positionalArguments();
    if (inputs.size() + (parser.isSet(demo) ? 1 : 0) > 1)
        return refuse(QObject::tr("Give one project or --demo, not more."), usageExit);
    if (parser.isSet(theme) &&
        !QStringList{"system", "light", "dark"}.contains(parser.value(theme)))
        return refuse(QObject::tr("--theme takes system, light or dark."), usageExit);
    if (!hasDisplay())
        return refuse(QObject::tr("There is no display. Use evenseat-cli, or set DISPLAY."), 1);

    evenseat::Workspace workspace;
    evenseat::MainWindow window(workspace);
    window.restoreLook(parser.value(theme));
    if (parser.isSet(demo))
        window.openDemo();
    else if (!inputs.isEmpty())
        window.open(inputs.front());
    if (parser.isSet(demo) || !inputs.isEmpty())
        window.mentionAbandonedWork();
    else
        window.start();
    evenseat::findRememberedDevices(workspace.measuring);
    window.show();
    return QApplication::exec();
}
