#include "app/gui/results/export_question.h"

#include "app/workflow/session.h"

#include <QFileDialog>
#include <QInputDialog>

namespace evenseat {
namespace {

std::optional<int> askForRate(QWidget* parent, int usualHz) {
    const QList<int> ratesHz{44100, 48000, 88200, 96000, 176400, 192000};
    QStringList names;
    for (const int hz : ratesHz)
        names << QInputDialog::tr("%L1 kHz").arg(hz / 1000.0);
    bool accepted = false;
    const QString chosen = QInputDialog::getItem(
        parent, QInputDialog::tr("Export"),
        QInputDialog::tr("The filters suit one sample rate. At which does your DSP run?"), names,
        int(ratesHz.indexOf(usualHz)), false, &accepted);
    return accepted ? std::optional(ratesHz.value(names.indexOf(chosen), usualHz)) : std::nullopt;
}

} // namespace

std::optional<ExportAnswer> askAboutExport(QWidget* parent, const Session& session,
                                           const ExportFormat& format) {
    ExportAnswer answer;
    if (const auto usualHz = filterRateHz(session.project(), format, {})) {
        answer.options.rateHz = askForRate(parent, *usualHz);
        if (!answer.options.rateHz)
            return std::nullopt;
    }
    answer.folder = QFileDialog::getExistingDirectory(
        parent, QFileDialog::tr("Export into a folder"), QFileInfo(session.path()).path());
    return answer.folder.isEmpty() ? std::nullopt : std::optional(answer);
}

QString exportedText(const ExportAnswer& answer, const ExportFormat& format) {
    return QFileDialog::tr("Exported to %1.\n%2")
        .arg(QDir::toNativeSeparators(answer.folder), QString::fromUtf8(format.summary));
}

} // namespace evenseat
