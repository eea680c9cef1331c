#include "app/actions/push.h"

#include "app/project/takes.h"
#include "app/project/tunes.h"
#include "core/base/error.h"
#include "core/playback/board_filters.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"
#include "dsp_target/protocol/peak_gain.h"

#include <QFileInfo>
#include <QLocale>
#include <QObject>

namespace evenseat {
namespace {

static_assert(maxTunes == dsp::presetCount);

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

PushReceipt receiptOf(const dsp::BoardInfo& board, const BoardFilters& fitted,
                      const dsp::BoardStatus& status) {
    return {.boardName = toText(board.name),
            .rateHz = int(board.rateHz),
            .outputs = fitted.layout.outputs,
            .latencyMs = 1000.0 * fitted.layout.latencyFrames() / board.rateHz,
            .status = status};
}

/// Makes the checks that the board would, so that it refuses none after taking another.
BoardFilters fitToPreset(const PresetFilters& each, const dsp::BoardInfo& board) {
    if (each.preset < 0 || each.preset >= std::min(board.presets, dsp::presetCount))
        throw Error("It is for preset " + numberText(each.preset + 1.0) + ", and the board has " +
                        std::to_string(board.presets) + ".",
                    "Choose another preset for it.");
    BoardFilters fitted = fitToBoard(each.filters, int(board.rateHz));
    requirePlayable(fitted.view(), board);
    if (const dsp::LoadResult fit = dsp::checkFilters(fitted.view(), board.capacity());
        fit != dsp::LoadResult::Ok)
        throw Error(std::string("It does not fit the board, as ") + dsp::describe(fit) + ".",
                    "Make the design again.");
    if (const float gainDb = dsp::peakGainDb(fitted.view()); !(gainDb <= board.gainLimitDb))
        throw Error("It amplifies by " + numberText(gainDb) + " dB, and the board's limit is " +
                        numberText(board.gainLimitDb) + " dB.",
                    "Design it with less boost.");
    return fitted;
}

std::vector<BoardFilters> fitToPresets(const std::vector<PresetFilters>& presets,
                                       const dsp::BoardInfo& board) {
    std::vector<BoardFilters> fitted;
    for (const PresetFilters& each : presets) {
        if (std::ranges::count(presets, each.preset, &PresetFilters::preset) > 1)
            throw Error("Two tunes are for preset " + numberText(each.preset + 1.0) + ".",
                        "Give each tune a different one.");
        try {
            fitted.push_back(fitToPreset(each, board));
        } catch (const Error& error) {
            throw Error("Nothing was sent, because of \"" + each.name.toStdString() + "\".",
                        error.what());
        }
    }
    return fitted;
}

/// The order does not count, since any preset can be played after any other.
QString describeLostCrossovers(const std::vector<PresetFilters>& presets,
                               const std::vector<BoardFilters>& fitted,
                               const dsp::BoardStatus& status) {
    dsp::Protection anywhere = status.playing().protection;
    for (const BoardFilters& each : fitted)
        anywhere.protectedOutputs |= dsp::Protection::of(each.view()).protectedOutputs;
    QStringList sentences;
    for (std::size_t index = 0; index < fitted.size(); ++index)
        if (const std::uint32_t lost = anywhere.lostWith(dsp::Protection::of(fitted[index].view())))
            sentences << QObject::tr("\"%1\" has no crossover on %2, where the board or another "
                                     "tune has one.")
                             .arg(presets[index].name, outputsText(lost));
    if (!sentences.isEmpty())
        sentences << QObject::tr("The full range can destroy a tweeter or midrange.");
    return sentences.join(u' ');
}

/// Asks the board, and falls back on what it said `before`.
QString describeHoldings(BoardLink& board, const dsp::BoardStatus& before) {
    dsp::BoardStatus status = before;
    QString lead = QObject::tr("The board now holds %1.");
    try {
        status = board.status();
    } catch (const Error&) {
        lead = QObject::tr("When it last answered, the board held %1.");
    }
    QStringList held;
    for (int preset = 0; preset < dsp::presetCount; ++preset)
        if (!status.presets[preset].empty())
            held << (preset == status.activePreset ? QObject::tr("\"%1\" in preset %2 (selected)")
                                                   : QObject::tr("\"%1\" in preset %2"))
                        .arg(toText(status.presets[preset].name), QString::number(preset + 1));
    return lead.arg(held.isEmpty() ? QObject::tr("no filters") : held.join(", "));
}

} // namespace

QString presetName(const Project& project, const QString& path) {
    QString name = path.isEmpty() ? QObject::tr("Untitled") : QFileInfo(path).completeBaseName();
    if (hasNamedTunes(project))
        name = path.isEmpty() ? tuneName(project.tune)
                              : QObject::tr("%1 (%2)").arg(tuneName(project.tune), name);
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
    const BoardFilters fitted = fitToBoard(filters, int(board.info().rateHz));
    const dsp::BoardStatus status = board.push(fitted.view(), name, progress, preset, removal);
    return receiptOf(board.info(), fitted, status);
}

std::vector<PresetFilters> presetsOf(const Project& project, const QString& path) {
    std::vector<PresetFilters> presets;
    const auto add = [&](const Project& own) {
        if (!own.tune.preset)
            throw Error("The tune \"" + own.tune.name + "\" has no preset.", "Choose one for it.");
        presets.push_back({*own.tune.preset, presetName(own, path), own.requireFilters()});
    };
    for (const auto& other : project.otherTunes)
        add(withTune(project, other->label.id));
    add(project);
    return presets;
}

QString lostCrossoversWarning(const std::vector<PresetFilters>& presets,
                              const dsp::BoardInfo& board, const dsp::BoardStatus& status) {
    return describeLostCrossovers(presets, fitToPresets(presets, board), status);
}

PushReceipt pushPresets(const std::vector<PresetFilters>& presets, const QString& port,
                        const Progress& progress, dsp::CrossoverRemoval removal) {
    if (presets.empty())
        throw Error("There is no tune to push.", "Design one first.");
    BoardLink board(port);
    const std::vector<BoardFilters> fitted = fitToPresets(presets, board.info());
    dsp::BoardStatus status = board.status();
    if (const QString lost = describeLostCrossovers(presets, fitted, status);
        !lost.isEmpty() && removal != dsp::CrossoverRemoval::Allowed)
        throw Error("Nothing was sent: " + lost.toStdString(),
                    "Design every tune for the full range. If something else protects those "
                    "speakers, confirm that with --remove-crossovers.");

    const double share = 1 / double(presets.size());
    for (std::size_t index = 0; index < presets.size(); ++index) {
        const PresetFilters& each = presets[index];
        const dsp::PresetSummary& held = status.presets[each.preset];
        if (&each != &presets.back() && held.digest == dsp::digestOf(fitted[index].view()) &&
            held.name.text() == dsp::Name::from(each.name.toStdString()).text())
            continue;
        try {
            status = board.push(fitted[index].view(), each.name,
                                progress.part(share * double(index), share * double(index + 1)),
                                each.preset, removal);
        } catch (const Error& error) {
            throw Error("The push stopped at \"" + each.name.toStdString() + "\". " + error.what(),
                        describeHoldings(board, status).toStdString());
        }
    }
    return receiptOf(board.info(), fitted.back(), status);
}

BoardCheck checkBoard(const QString& port, const Progress& progress) {
    BoardLink board(port);
    return checkEngine(board, progress);
}

} // namespace evenseat
