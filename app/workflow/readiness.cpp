#include "app/workflow/readiness.h"

#include "app/formats/export/export_formats.h"
#include "app/workflow/workspace.h"
#include "core/playback/board_filters.h"
#include "dsp_target/link/board_text.h"

namespace evenseat {
namespace {

bool isUndescribed(const Speaker& speaker) {
    return !speaker.role && speaker.safeBand == fullRange;
}

} // namespace

Readiness Readiness::ofDevices(const MeasureControl& measuring) {
    const MeasureSetup& setup = measuring.setup();
    const DeviceInfo output = measuring.devices().named(setup.plan.outputDevice);
    const DeviceInfo input = measuring.devices().named(setup.plan.inputDevice);
    if (output.outputs == 0 || input.inputs == 0)
        return Readiness(
            tr("“%1” was not found, or is busy. Plug it in, close any other program that uses "
               "it, and rescan, or choose another device.")
                .arg(QString::fromStdString(output.outputs == 0 ? output.name : input.name)));
    if (setup.throughBoard && setup.plan.boardPort.empty())
        return Readiness(tr("Choose the board's serial port."));
    if (setup.inputs.empty())
        return Readiness(tr("Tick each input that has a microphone."));
    return {};
}

Readiness Readiness::ofSpeakers(const MeasureControl& measuring) {
    const MeasurePlan& plan = measuring.plan();
    if (plan.cabin.speakers.empty())
        return Readiness(tr("Tick each output that has a speaker."));
    const DeviceInfo output = measuring.devices().named(plan.outputDevice);
    for (const Speaker& speaker : plan.cabin.speakers) {
        if (speaker.safeBand.lowHz >= speaker.safeBand.highHz)
            return Readiness(tr("The safe band of speaker %1 is empty.").arg(speaker.number));
        if (plan.boardPort.empty() && !plan.outputDevice.empty() && output.outputs > 0 &&
            speaker.number > output.outputs)
            return Readiness(tr("The device has no output %1: untick it.").arg(speaker.number));
    }
    return {};
}

Readiness Readiness::ofProtection(const MeasureControl& measuring, std::optional<int> output) {
    if (measuring.devices().named(measuring.plan().outputDevice).simulated)
        return {};
    for (const Speaker& speaker : measuring.plan().cabin.speakers)
        if (output.value_or(speaker.number) == speaker.number && isUndescribed(speaker))
            return Readiness(tr("Give output %1 a role or a safe band first, under Speakers: a "
                                "full-range signal can destroy a tweeter.")
                                 .arg(speaker.number));
    return {};
}

Readiness Readiness::toUseSetup(const Workspace& workspace) {
    if (workspace.measuring.isMeasuring() || workspace.verifying.isVerifying())
        return Readiness(tr("A measurement is running. Press Esc to stop it."));
    if (workspace.analyzer.isRunning())
        return Readiness(tr("The analyzer is running. Press Esc to stop it."));
    if (workspace.measuring.activity() == MeasureControl::Activity::FindingDevices)
        return Readiness(tr("Looking for sound cards…"));
    if (workspace.board.activity() == BoardControl::Activity::Pushing)
        return Readiness(tr("Wait for the push to finish."));
    const Readiness devices = ofDevices(workspace.measuring);
    return devices ? ofSpeakers(workspace.measuring) : devices;
}

Readiness Readiness::toPlay(const Workspace& workspace, std::optional<int> output) {
    if (workspace.measuring.setup().usesFiles())
        return Readiness(tr("Nothing plays from here when you measure through files."));
    const Readiness protection = ofProtection(workspace.measuring, output);
    return protection ? toUseSetup(workspace) : protection;
}

Readiness Readiness::toMeasure(const Workspace& workspace) {
    const Readiness protection = ofProtection(workspace.measuring);
    return protection ? toLoadRecording(workspace) : protection;
}

Readiness Readiness::toLoadRecording(const Workspace& workspace) {
    if (Readiness setup = toUseSetup(workspace); !setup)
        return setup;
    if (const QString problem = workspace.measuring.problem(); !problem.isEmpty())
        return Readiness(problem);
    if (workspace.measuring.mismatch())
        return Readiness(tr("Keep or discard the earlier takes first."));
    return {};
}

Readiness Readiness::toUseMeasurement(const Session& session) {
    return session.measurement() ? Readiness()
                                 : Readiness(tr("Measure, or open responses, first."));
}

Readiness Readiness::toUseFilters(const Session& session) {
    if (!session.measurement())
        return toUseMeasurement(session);
    switch (session.designStatus().state) {
    case StepStatus::State::Waiting:
        return Readiness(tr("The analysis failed: see step 2."));
    case StepStatus::State::Working:
        return Readiness(tr("The filters are being designed…"));
    case StepStatus::State::Failed:
        return Readiness(tr("The design failed: see step 3."));
    case StepStatus::State::Cancelled:
        return Readiness(tr("The design was cancelled: resume it."));
    case StepStatus::State::Current:
        break;
    }
    return {};
}

Readiness Readiness::toExport(const Session& session, const ExportFormat& format) {
    if (format.channelsOnly && toUseFilters(session) && session.currentFilters()->hasMatrix())
        return Readiness(tr("Choose the parametric method in step 3."));
    return format.needsFilters ? toUseFilters(session) : toUseMeasurement(session);
}

Readiness Readiness::toChangeBoard(const BoardControl& board) {
    switch (board.activity()) {
    case BoardControl::Activity::Connecting:
        return Readiness(tr("Connecting to the board…"));
    case BoardControl::Activity::Pushing:
        return Readiness(tr("Pushing…"));
    case BoardControl::Activity::Switching:
        return Readiness(tr("Waiting for the board…"));
    case BoardControl::Activity::Checking:
        return Readiness(tr("Checking the board…"));
    case BoardControl::Activity::Idle:
        break;
    }
    return {};
}

Readiness Readiness::toAskBoard(const Workspace& workspace) {
    if (Readiness idle = toChangeBoard(workspace.board); !idle)
        return idle;
    if (!workspace.board.state())
        return Readiness(workspace.player.current() == Player::Board
                             ? tr("Connect a board first.")
                             : tr("Connect a board only if it is to play the filters."));
    if (workspace.measuring.isMeasuring() || workspace.verifying.isVerifying())
        return Readiness(tr("Wait for the measurement to finish."));
    return {};
}

Readiness Readiness::toPush(const Workspace& workspace) {
    if (Readiness filters = toUseFilters(workspace.session); !filters)
        return filters;
    const std::optional<BoardState>& state = workspace.board.state();
    if (state && !state->info.playsChannels() && needsChannels(*workspace.session.currentFilters()))
        return Readiness(tr("“%1” cannot play this design's channels. Update the board.")
                             .arg(toText(state->info.name)));
    return toAskBoard(workspace);
}

Readiness Readiness::toSetMode(const Workspace& workspace, dsp::BoardMode mode) {
    const std::optional<BoardState>& state = workspace.board.state();
    // Muting is always allowed.
    if (state && mode == dsp::BoardMode::Muted)
        return {};
    if (Readiness board = toAskBoard(workspace); !board)
        return board;
    if (state->status.playing().empty())
        return Readiness(tr("The board stays muted until it has filters."));
    return {};
}

Readiness Readiness::toCheckSound(const Workspace& workspace) {
    if (Readiness filters = toUseFilters(workspace.session); !filters)
        return filters;
    if (workspace.verifying.isVerifying())
        return Readiness(tr("Verifying. Press Esc to stop."));
    if (workspace.analyzer.isRunning())
        return Readiness(tr("The analyzer is running. Press Esc to stop it."));
    if (workspace.measuring.activity() != MeasureControl::Activity::Idle)
        return Readiness(tr("Step 1 is using the sound cards."));
    return {};
}

Readiness Readiness::ofProtectionBehindFilters(const Workspace& workspace,
                                               const VerifySetup& setup) {
    if (workspace.measuring.devices().named(setup.plan.outputDevice).simulated)
        return {};
    for (const Speaker& speaker : workspace.session.measurement()->cabin.speakers)
        if (isUndescribed(speaker))
            return Readiness(tr("Give output %1 a role or a safe band first, under Speakers in "
                                "step 3: a full-range signal can destroy a tweeter.")
                                 .arg(speaker.number));
    return {};
}

Readiness Readiness::toVerify(const Workspace& workspace, const VerifySetup& setup) {
    if (Readiness idle = toCheckSound(workspace); !idle)
        return idle;
    if (setup.plan.outputDevice.empty() || setup.plan.inputDevice.empty())
        return Readiness(tr("Choose the output and the input."));
    const Readiness protection = ofProtectionBehindFilters(workspace, setup);
    return protection ? toChangeBoard(workspace.board) : protection;
}

Readiness Readiness::toAnalyze(const Workspace& workspace, const AnalyzerSetup& setup) {
    if (setup.playsNoise)
        return toVerify(workspace, setup.route);
    if (Readiness idle = toCheckSound(workspace); !idle)
        return idle;
    const std::string& input = setup.route.plan.inputDevice;
    if (workspace.measuring.devices().named(input).simulated)
        return Readiness(tr("A simulated cabin has no head unit. Choose a real input."));
    return input.empty() ? Readiness(tr("Choose the input.")) : Readiness();
}

Readiness Readiness::toSaveNoise(const Workspace& workspace, const VerifySetup& setup) {
    const Readiness filters = toUseFilters(workspace.session);
    return filters ? ofProtectionBehindFilters(workspace, setup) : filters;
}

} // namespace evenseat
