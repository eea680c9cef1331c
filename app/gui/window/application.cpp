#include "app/gui/window/application.h"

#include "app/gui/widgets/outlined_style.h"

#include <QFile>
#include <QFont>
#include <QIcon>

namespace evenseat {

Application::Application(int& argc, char** argv) : QApplication(argc, argv) {
    // Wine names its system font by this alias, for which Qt would take any font at all.
    QFont::insertSubstitutions("MS Shell Dlg", {"Tahoma", "DejaVu Sans"});
    setStyle(new OutlinedStyle);
    // The Windows program reads no SVG, and has this instead.
    setWindowIcon(QIcon(QFile::exists(":/evenseat.ico") ? ":/evenseat.ico" : ":/evenseat.svg"));
}

bool Application::notify(QObject* receiver, QEvent* event) {
    try {
        return QApplication::notify(receiver, event);
    } catch (const std::exception& error) {
        emit failed(QString::fromUtf8(error.what()));
    } catch (...) {
        emit failed(tr("The cause is unknown."));
    }
    return true;
}

} // namespace evenseat
