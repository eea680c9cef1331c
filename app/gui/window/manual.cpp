#include "app/gui/window/manual.h"

#include <QCoreApplication>
#include <QDesktopServices>
#include <QDir>
#include <QMenu>
#include <QUrl>

namespace evenseat {

void addManualAction(QMenu& menu) {
    const QDir programs(QCoreApplication::applicationDirPath());
    for (const char* place : {"manual/README.html", "../share/doc/evenseat/README.md"}) {
        if (!programs.exists(place))
            continue;
        const QUrl page = QUrl::fromLocalFile(QDir::cleanPath(programs.filePath(place)));
        menu.addAction(QCoreApplication::translate("Manual", "&Manual"), &menu,
                       [page] { QDesktopServices::openUrl(page); });
        return;
    }
}

} // namespace evenseat
