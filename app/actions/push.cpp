#include "app/actions/push.h"

#include "app/project/takes.h"
#include "core/playback/board_filters.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"

#include <QFileInfo>
#include <QLocale>
#include <QObject>

namespace evenseat {
namespace {

/// Whether these filters send bass to a speaker that is too small for it.
bool endangers(const Filters& filters, const Speaker& speaker) {
    constexpr double lowestSmallSpeakerHz = 100;
    if (speaker.safeBand.lowHz < lowestSmallSpeakerHz || speaker.number > filters.outputs())
        return false;
    const std::optional<Crossover>& highPass = filters.channels.at(speaker.number - 1).highPass;
    return (!highPass || highPass->hz < speaker.safeBand.lowHz / 2) &&
           std::ranges::any_of(filters.paths[speaker.number - 1],
                               [](const FilterPath& path) { return path.direct != 0; });
}

} // namespace

QString presetName(const Project& project, const QString& path) {
    const QString name =
        path.isEmpty() ? QObject::tr("Untitled") : QFileInfo(path).completeBaseName();
    // The mark goes in front, since a board cuts long names short.
    return project.isSimulated() ? QObject::tr("Simulated: %1").arg(name) : name;
}

QString unfinishedMeasurementWarning(const Project& project) {
    if (project.positionsToMeasure().empty())
        return {};
    const MeasurePlan plan = project.plan();
    return QObject::tr("The measurement is unfinished, with %L1 of %L2 takes: these filters may "
                       "make the other positions worse.")
        .arg(countFinishedTakes(project, plan))
        .arg(plan.takes.size());
}

QString unprotectedSpeakersWarning(const Project& project) {
    if (!project.measurement || !project.filters)
        return {};
    const Cabin& cabin = project.measurement->cabin;
    QStringList names;
    for (const Speaker& speaker : cabin.speakers)
        if (endangers(*project.filters, speaker))
            names << QString::fromStdString(cabin.speakerLabel(speaker.number));
    if (names.isEmpty())
        return {};
    return QObject::tr("These filters do not keep the bass from %1. Make sure that an amplifier or "
                       "a passive crossover does, or design for the full range.")
        .arg(QLocale().createSeparatedList(names));
}

PushReceipt pushFilters(const Filters& filters, const QString& port, const Progress& progress,
                        const QString& name, std::optional<int> preset,
                        dsp::CrossoverRemoval removal) {
    BoardLink board(port);
    const int rateHz = int(board.info().rateHz);
    const BoardFilters fitted = fitToBoard(filters, rateHz);
    const dsp::BoardStatus status = board.push(fitted.view(), name, progress, preset, removal);
    return {.boardName = toText(board.info().name),
            .rateHz = rateHz,
            .outputs = fitted.layout.outputs,
            .latencyMs = 1000.0 * fitted.layout.latencyFrames() / rateHz,
            .status = status};
}

PushReceipt pushPresets(const std::vector<PresetFilters>& presets, const QString& port,
                        const Progress& progress, dsp::CrossoverRemoval removal) {
    PushReceipt receipt;
    for (const PresetFilters& each : presets)
        receipt = pushFilters(each.filters, port, progress, each.name, each.preset, removal);
    return receipt;
}

BoardCheck checkBoard(const QString& port, const Progress& progress) {
    BoardLink board(port);
    return checkEngine(board, progress);
}

} // namespace evenseat
