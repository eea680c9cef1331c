#include "app/actions/input.h"
#include "app/formats/io/files.h"
#include "app/report/project_report.h"

#include <QApplication>
#include <QFont>
#include <QPalette>

#include <cstdio>

namespace {

/// Read apart from QApplication, which would take a title such as "-style" for itself.
QStringList wordsOf(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    return QCoreApplication::arguments().mid(1);
}

/// Paper looks the same whatever the desktop's theme and scale, and needs no display.
void ignoreTheDesktop() {
#ifdef Q_OS_WIN // where only the native platform finds fonts
    qputenv("QT_QPA_PLATFORM", "windows");
    qputenv("QT_ENABLE_HIGHDPI_SCALING", "0");
    QApplication::setAttribute(Qt::AA_Use96Dpi);
    qunsetenv("QT_FONT_DPI");
#else
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_FONT_DPI", "96");
#endif
    qunsetenv("QT_SCALE_FACTOR");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    qunsetenv("QT_SCREEN_SCALE_FACTORS");
    QApplication::setDesktopSettingsAware(false);
}

} // namespace

/// Takes the project, the title and the PDF to write.
int main(int argc, char** argv) {
    const QStringList words = wordsOf(argc, argv);
    if (words.size() != 3) {
        std::fputs("This program serves EvenSeat. Use: evenseat-cli report PROJECT -o FILE.pdf\n",
                   stderr);
        return 2;
    }
    ignoreTheDesktop();
    int qtArguments = 1;
    const QApplication application(qtArguments, argv);
    QApplication::setApplicationVersion(EVENSEAT_VERSION);
    QApplication::setStyle("Fusion");
#ifdef Q_OS_WIN // or Qt would ask for Helvetica
    QApplication::setFont(QFont(QStringList{"Segoe UI", "Tahoma", "DejaVu Sans"}, 9));
#endif
    QApplication::setPalette(QPalette(Qt::white, Qt::white));
    try {
        evenseat::replaceFile(words[2],
                              evenseat::reportPdf(evenseat::openInput(words[0]), words[1]));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "\n%s\n", error.what());
        return 1;
    }
}
