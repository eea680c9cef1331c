#include "app/workflow/push_concerns.h"

#include "app/actions/push.h"
#include "app/workflow/workspace.h"

#include <QLocale>

namespace evenseat {

QString PushConcerns::ofSeats(const std::vector<WorseSeat>& worseSeats, const Cabin& cabin) {
    constexpr std::size_t mostSpelledOut = 2;
    constexpr int mostNamed = 6;
    QStringList sentences;
    QStringList names;
    for (const WorseSeat& worse : worseSeats) {
        sentences << QString::fromStdString(warningText(worse, cabin));
        names << QString::fromStdString(cabin.seatLabel(worse.seat));
    }
    if (worseSeats.size() <= mostSpelledOut)
        return sentences.join(u' ');
    names.removeDuplicates();
    return tr("These filters make the bass worse at %1 than no filters would.")
        .arg(names.size() <= mostNamed ? QLocale().createSeparatedList(names)
                                       : tr("%L1 seats").arg(names.size()));
}

QString PushConcerns::ofDesign(const Assessment& assessment, const Cabin& cabin) {
    QString text = ofSeats(assessment.worseSeats, cabin);
    for (const std::string& warning : assessment.warnings)
        text += u'\n' + QString::fromStdString(warning);
    return text.trimmed();
}

QString PushConcerns::ofTune(const Project& project, const Assessment& assessment) {
    const QString design = ofDesign(assessment, project.requireMeasurement().cabin);
    return (unprotectedSpeakersWarning(project) + u'\n' + design).trimmed();
}

QString PushConcerns::of(const Workspace& workspace) {
    const Session& session = workspace.session;
    if (!session.currentFilters())
        return {};
    const QString tune = ofTune(session.project(), session.design()->assessment);
    return (tune + u' ' + unfinishedMeasurementWarning(session.project())).trimmed();
}

} // namespace evenseat
